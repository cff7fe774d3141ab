import * as Plot from '@observablehq/plot';
import { max } from 'd3-array';
import type { SolvedPolicy } from '../../study/solve-results.js';
import { stacked, type Chart, type Drawing } from './chart.js';
import { PIXELS, plot } from './plot.js';
import { MAX_NODE_ROWS } from './policies.js';
import type { PolicyStyles } from './styles.js';
import { ellipsised, textWidth } from './text.js';

const MAX_CONTENTS = 60;
const [SMALLEST_CELL, LARGEST_CELL] = [15, 24];
const LONGEST_LABEL = 90;

/** For each policy a grid of nodes and contents; none where there are too many to read. */
export function placementGrids(policies: readonly SolvedPolicy[], styles: PolicyStyles): Chart[] {
  const held = new Set(policies.flatMap(({ placement }) => Object.values(placement).flat()));
  const nodes = policies[0].nodes.map(({ id }) => id);
  if (held.size === 0 || held.size > MAX_CONTENTS || nodes.length > MAX_NODE_ROWS) return [];
  const contents = [...held].sort(new Intl.Collator('en', { numeric: true }).compare);
  const left = longest(nodes) + 10;

  return policies.map(({ name, placement }, index) => {
    const grid = (columns: readonly string[], width: number): Drawing => {
      const top = longest(columns) + 10;
      const cell = Math.max(
        SMALLEST_CELL,
        Math.min(LARGEST_CELL, (width - left - 2) / contents.length),
      );
      const xOf = (column: number): number => left + cell * (column + 0.5);
      const yOf = (row: number): number => top + cell * (row + 0.5);
      const cells = nodes.flatMap((node, row) =>
        columns.map((content, column) => ({
          x: xOf(column),
          y: yOf(row),
          fill: placement[node].includes(content) ? styles(name).colour : '#eef1f5',
        })),
      );
      const text = (id: string): string => ellipsised(id, LONGEST_LABEL);
      const marks = [
        Plot.dot(cells, { x: 'x', y: 'y', fill: 'fill', symbol: 'square', r: cell / 2 }),
        Plot.text(nodes, { text, x: left - 5, y: (_, row) => yOf(row), textAnchor: 'end' }),
        Plot.text(columns, {
          text,
          x: (_, column) => xOf(column),
          y: top - 4,
          rotate: -90,
          textAnchor: 'start',
          fontSize: 12,
        }),
      ];
      return plot({
        width,
        height: Math.ceil(top + cell * nodes.length) + 8,
        x: PIXELS,
        y: PIXELS,
        marks,
      });
    };
    return {
      name: `placement-${index + 1}`,
      title: 'Contents held by each node',
      subject: name,
      draw: (width) => {
        const bandCount = Math.ceil(
          contents.length / Math.floor((width - left - 2) / SMALLEST_CELL),
        );
        const perBand = Math.ceil(contents.length / bandCount);
        const bands = Array.from({ length: bandCount }, (_, band) =>
          grid(contents.slice(band * perBand, (band + 1) * perBand), width),
        );
        return stacked(...bands);
      },
    };
  });
}

function longest(ids: readonly string[]): number {
  return Math.ceil(Math.min(LONGEST_LABEL, max(ids, textWidth) ?? 0));
}

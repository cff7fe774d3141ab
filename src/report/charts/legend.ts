import * as Plot from '@observablehq/plot';
import { markup, type Markup } from '../markup.js';
import type { Drawing } from './chart.js';
import { PIXELS, plot } from './plot.js';
import { line, markers, type Position, type Style } from './styles.js';
import { ellipsised, textWidth } from './text.js';

/** Draws an entry's symbol around a point. */
type LegendSymbol = (at: Position) => Plot.Markish;

export interface LegendEntry {
  readonly name: string;
  readonly symbol: LegendSymbol;
}

const SYMBOL_WIDTH = 26;
const LINE_HEIGHT = 19;
const PADDING = 4;

export function markerSymbol(style: Style): LegendSymbol {
  return (at) => markers([at], style);
}

export function lineSymbol(style: Style): LegendSymbol {
  return ({ x, y }) => [
    line(
      [-12, 12].map((offset) => ({ x: x + offset, y })),
      style,
    ),
    markers([{ x, y }], style),
  ];
}

export function areaSymbol(fill: string): LegendSymbol {
  return ({ x, y }) => Plot.rect([0], { x1: x - 2, x2: x + 12, y1: y - 6, y2: y + 6, fill });
}

export function ruleSymbol(appearance: Plot.MarkOptions): LegendSymbol {
  return ({ x, y }) => Plot.ruleX([x + 8], { y1: y - 7, y2: y + 7, ...appearance });
}

/** Entries from left to right, on as many lines as they need. */
export function legend(entries: readonly LegendEntry[], width: number): Drawing {
  if (entries.length === 0) return { height: 0, body: markup`` };
  let [x, y] = [PADDING, LINE_HEIGHT / 2];
  const marks = entries.map(({ name, symbol }) => {
    const text = ellipsised(name, width - SYMBOL_WIDTH - 4 * PADDING);
    const length = SYMBOL_WIDTH + PADDING + textWidth(text);
    if (x > PADDING && x + length > width) [x, y] = [PADDING, y + LINE_HEIGHT];
    const entry = [
      symbol({ x: x + SYMBOL_WIDTH / 2, y }),
      Plot.text([text], { x: x + SYMBOL_WIDTH + PADDING, y, textAnchor: 'start' }),
    ];
    x += length + 10;
    return entry;
  });
  return plot({ width, height: y + LINE_HEIGHT / 2 + PADDING, x: PIXELS, y: PIXELS, marks });
}

/** A policy's marker, to stand beside its name in the page. */
export function swatch(style: Style): Markup {
  const marks = [markers([{ x: 6, y: 6 }], style)];
  const { body } = plot({ width: 12, height: 12, x: PIXELS, y: PIXELS, marks });
  return markup`<svg class="swatch" viewBox="0 0 13 13" aria-hidden="true">${body}</svg>`;
}

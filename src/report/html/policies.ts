/* What the reports of runs and of solved placements have in common. */
import { sort } from 'd3-array';
import { range } from '../../core/arrays.js';
import { swatch } from '../charts/legend.js';
import { nodeChart, type PolicyFigures, type PolicyNodes } from '../charts/policies.js';
import type { PolicyStyles } from '../charts/styles.js';
import { conditionColumns, type Conditions } from '../fairness.js';
import { markup, type Markup } from '../markup.js';
import { meanOf, measures, formatValue, DisplayUnit, type FigureValue } from '../measures.js';
import { collapsible, shortList, strong } from './blocks.js';
import type { Section } from './page.js';
import { numberColumn, table, textColumn, type Column } from './table.js';

/** Gives a policy's name behind its marker. */
export function policyLabels(styles: PolicyStyles): (name: string) => Markup {
  const labels = new Map<string, Markup>();
  return (name) => {
    const label = labels.get(name) ?? markup`${swatch(styles(name))}${name}`;
    labels.set(name, label);
    return label;
  };
}

export function policyColumn(styles: PolicyStyles): Column<{ readonly name: string }> {
  const labelOf = policyLabels(styles);
  return textColumn('Policy', ({ name }) => labelOf(name));
}

/** One column for them all, since tables of policies are wide already. */
export function conditionColumn(rows: readonly Conditions[]): Column<Conditions> | false {
  const [first, second] = conditionColumns(rows);
  if (!first) return false;
  return textColumn(first.label, (row) => {
    const mark = second?.text(row);
    return mark ? markup`${first.text(row)}<br>${strong(mark)}` : first.text(row);
  });
}

/** A column for each policy, all in one unit. */
export function columnPerPolicy<Policy extends { readonly name: string }, Row>(
  policies: readonly Policy[],
  rows: readonly Row[],
  styles: PolicyStyles,
  kind: 'delay' | 'share',
  valueOf: (policy: Policy, row: Row) => FigureValue,
): Column<Row>[] {
  const values = policies.flatMap((policy) => rows.map((row) => valueOf(policy, row)));
  const unit = new DisplayUnit(kind, values);
  return policies.map((policy) =>
    numberColumn({ label: policy.name, kind }, (row: Row) => valueOf(policy, row), {
      unit,
      heading: markup`<span>${swatch(styles(policy.name))}${policy.name}</span>`,
    }),
  );
}

/** The policies that have a mean delay, the lowest first. */
export function ranked(
  policies: readonly PolicyFigures<'meanDelay'>[],
): { name: string; delay: number; meanDelay: FigureValue }[] {
  const known = policies.flatMap(({ name, meanDelay }) => {
    const delay = meanOf(meanDelay);
    return delay === null ? [] : { name, delay, meanDelay };
  });
  return sort(known, ({ delay }) => delay);
}

/** Delays that differ by less than this share differ by rounding alone. */
const TIE = 1e-9;

export function isTie(delay: number, other: number): boolean {
  return Math.abs(delay - other) <= TIE * Math.max(delay, other);
}

/**
 * Which policy has the lowest mean delay, and by how much.
 * @param which Completes "Among the policies", where these are not all.
 */
export function lowestDelaySentence(
  policies: readonly PolicyFigures<'meanDelay'>[],
  which?: string,
): Markup {
  if (which && policies.length === 0)
    return markup`Every policy has an advantage, so none is named as the best.`;
  const order = ranked(policies);
  const among = amongPolicies(which);
  if (order.length === 0) return markup`There were no requests, so there is no delay to compare.`;
  const [best, worst] = [order[0], order[order.length - 1]];
  const delay = strong(formatValue('delay', best.meanDelay));
  if (order.length === 1) return markup`${among}${strong(best.name)} has a mean delay of ${delay}.`;
  const tied = order.filter((other) => isTie(other.delay, best.delay)).map(({ name }) => name);
  if (tied.length === order.length)
    return markup`All policies${which && ` ${which}`} have a mean delay of ${delay}.`;
  const saving = formatValue('share', 1 - best.delay / worst.delay);
  const highest = order.length > 2 && ', the slowest';
  return markup`${among}${strong(shortList(tied))} ${tied.length > 1 ? 'share' : 'has'} the lowest mean delay, ${delay}: ${saving} below ${worst.name}${highest}.`;
}

export function amongPolicies(which?: string): string {
  return which ? `Among the policies ${which}, ` : '';
}

/** Nothing for a lone base station, whose figures are the network's. */
export function nodeSections(
  policies: readonly PolicyNodes<'meanDelay' | 'hitRate'>[],
  styles: PolicyStyles,
): Section[] {
  const [{ nodes }] = policies;
  if (nodes.length === 1) return [];
  const rows = range(nodes.length);
  const figures = ['meanDelay', 'hitRate'] as const;
  const tables = figures.map((figure) => {
    const { label, kind } = measures[figure];
    const columns = columnPerPolicy(
      policies,
      rows,
      styles,
      kind,
      (policy, node) => policy.nodes[node][figure],
    );
    const ids = textColumn('Node', (node: number) => nodes[node].id);
    return collapsible(`${label} by node, as a table`, table(rows, [ids, ...columns]));
  });
  const charts = figures.map((figure) => nodeChart(policies, figure, styles));
  return [{ title: 'Nodes', blocks: [charts, ...tables] }];
}

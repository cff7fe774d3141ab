/* What a table must say for its policies to be compared fairly, in the terminal and on pages alike. */
import type { Advantage } from '../study/fairness.js';
import type { SweepRow } from '../study/sweep-results.js';
import { deliveryText } from './delivery-text.js';

export type Conditions = Pick<SweepRow, 'delivery' | 'hops' | 'association' | 'advantage'>;

const ADVANTAGES: Readonly<Record<Advantage, { label: string; note: string }>> = {
  'head-start': {
    label: 'head start',
    note: 'A head start is a first placement made with the demand known; initial: empty removes it.',
  },
  'sees-future': {
    label: 'sees future',
    note: 'A policy that sees the future is a reference, and cannot be built.',
  },
};

interface ConditionColumn {
  readonly label: string;
  readonly text: (row: Conditions) => string;
}

/** The delivery rule if the rows differ in it, and the advantage if any has one. */
export function conditionColumns(rows: readonly Conditions[]): ConditionColumn[] {
  const ruleOf = ({ delivery = '', ...reach }: Conditions): string =>
    deliveryText({ ...reach, delivery });
  const markOf = ({ advantage }: Conditions): string =>
    advantage ? (ADVANTAGES[advantage]?.label ?? advantage) : '';
  return [
    ...(new Set(rows.map(ruleOf)).size > 1 ? [{ label: 'Delivery', text: ruleOf }] : []),
    ...(rows.some(markOf) ? [{ label: 'Advantage', text: markOf }] : []),
  ];
}

export function advantageNotes(rows: readonly Conditions[]): string[] {
  return Object.entries(ADVANTAGES)
    .filter(([name]) => rows.some(({ advantage }) => advantage === name))
    .map(([, { note }]) => note);
}

export interface Contenders<Row> {
  /** Those that may be named as the best. */
  readonly rows: readonly Row[];
  /** Where that needs saying, which these are: it completes "Among the policies". */
  readonly which?: string;
}

/**
 * The policies without an advantage. Where none of those caches anything, there is nobody for a head
 * start to be unfair to, so the policies that have one are compared, and said to have it.
 */
export function contendersOf<Row extends Pick<Conditions, 'advantage'>>(
  all: readonly Row[],
  hasHits: (row: Row) => boolean,
): Contenders<Row> {
  const plain = all.filter(({ advantage }) => !advantage);
  if (plain.length === all.length || all.length === 1) return { rows: all };
  const started = all.filter(({ advantage }) => advantage === 'head-start');
  return started.length > 1 && !plain.some(hasHits)
    ? { rows: started, which: 'with a head start' }
    : { rows: plain, which: 'without an advantage' };
}

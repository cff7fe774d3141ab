import { formatNumber, formatShare } from '../core/units.js';
import type { StoredRun } from '../study/run-results.js';

type Policy = StoredRun['policies'][number];

const CHOICES = [
  ['Memory in periods', 'memory', formatNumber],
  ['From all cells', 'pooling', (share: number) => formatShare(share, 0)],
  ['By home', 'byHome', (share: number) => formatShare(share, 0)],
  ['Reserve', 'reserve', (share: number) => formatShare(share, 0)],
] as const;

export const LEARNT_NOTE = 'What the last epoch went by, in the first replication.';

/** The policies whose epochs choose something, and a column for each thing chosen. */
export function learntTable(policies: readonly Policy[]): {
  rows: Policy[];
  columns: { label: string; text: (policy: Policy) => string | undefined }[];
} {
  const columns = CHOICES.map(([label, field, format]) => ({
    label,
    text: ({ epochs }: Policy) => {
      const value = epochs.findLast((epoch) => epoch[field] !== undefined)?.[field];
      return value === undefined ? undefined : format(value);
    },
  })).filter(({ text }) => policies.some(text));
  return { rows: policies.filter((policy) => columns.some(({ text }) => text(policy))), columns };
}

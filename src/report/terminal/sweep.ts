import { printable } from '../../core/printable.js';
import type { SweepResults } from '../../study/sweep-results.js';
import { advantageNotes, conditionColumns } from '../fairness.js';
import { keyLabel } from '../key-labels.js';
import { countText, delayFormat, regretText, shareFormat, sizeText, table } from './table.js';

const LONGEST_VALUE = 40;

/** What `jocad sweep` prints. */
export function sweepText({ title, mode, parameters, rows }: SweepResults): string {
  const delay = delayFormat(rows.map(({ figures }) => figures.meanDelay.mean));
  const all = [
    ['mean delay', 'meanDelay', delay],
    ['p95 delay', 'p95Delay', delay],
    ['local hits', 'localHitRate', shareFormat],
    ['all hits', 'hitRate', shareFormat],
  ] as const;
  const shown = all.filter(([, figure]) => mode === 'simulated' || figure !== 'p95Delay');
  const conditions = conditionColumns(rows);
  const amounts = mode === 'simulated' ? amountColumns(rows) : [];
  const lines = table(
    [
      ...parameters.map(({ path }) =>
        keyLabel(path).replace(/^(?!Zipf)./, (first) => first.toLowerCase()),
      ),
      'policy',
      ...conditions.map(({ label }) => label.toLowerCase()),
      'n',
      ...[...shown, ...amounts].map(([label]) => label),
    ],
    rows.map(({ point, policy, replications, figures, ...row }) => [
      ...parameters.map(({ values }, parameter) => shortened(values[point[parameter]].text)),
      policy,
      ...conditions.map(({ text }) => text(row)),
      String(replications),
      ...shown.map(([, figure, scale]) => scale.estimate(figures[figure])),
      ...amounts.map(([, figure, text]) => text(figures[figure]?.mean ?? null)),
    ]),
    parameters.length + 1 + conditions.length,
  );
  const over = mode === 'static' ? 'seeds of the static model' : 'replications';
  const hasIntervals = rows.some(({ replications }) => replications > 1);
  const note = `Means over n ${over}.${hasIntervals ? ' ± is a 95% interval.' : ''}`;
  return [title && printable(title), lines, [note, ...advantageNotes(rows)].join('\n')]
    .filter(Boolean)
    .join('\n\n');
}

const AMOUNTS = [
  ['first-time misses', 'firstTimeMisses', countText],
  ['total backhaul', 'totalBackhaulBytes', sizeText],
  ['of it fills', 'fillBackhaulBytes', sizeText],
  ['regret', 'regret', regretText],
] as const;

/** Only those of which there is any. */
function amountColumns(rows: SweepResults['rows']): (typeof AMOUNTS)[number][] {
  return AMOUNTS.filter(([, figure]) => rows.some(({ figures }) => figures[figure]?.mean));
}

function shortened(text: string): string {
  return text.length > LONGEST_VALUE ? `${text.slice(0, LONGEST_VALUE - 3)}...` : text;
}

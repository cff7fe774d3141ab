import { printable } from '../../core/printable.js';
import type { SweepResults } from '../../study/sweep-results.js';
import { keyLabel } from '../key-labels.js';
import { delayFormat, shareFormat, table } from './table.js';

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
  const lines = table(
    [
      ...parameters.map(({ path }) =>
        keyLabel(path).replace(/^(?!Zipf)./, (first) => first.toLowerCase()),
      ),
      'policy',
      'n',
      ...shown.map(([label]) => label),
    ],
    rows.map(({ point, policy, replications, figures }) => [
      ...parameters.map(({ values }, parameter) => shortened(values[point[parameter]].text)),
      policy,
      String(replications),
      ...shown.map(([, figure, scale]) => scale.estimate(figures[figure])),
    ]),
    parameters.length + 1,
  );
  const over = mode === 'static' ? 'seeds of the static model' : 'replications';
  const hasIntervals = rows.some(({ replications }) => replications > 1);
  const note = `Means over n ${over}.${hasIntervals ? ' ± is a 95% interval.' : ''}`;
  return [title && printable(title), lines, note].filter(Boolean).join('\n\n');
}

function shortened(text: string): string {
  return text.length > LONGEST_VALUE ? `${text.slice(0, LONGEST_VALUE - 3)}...` : text;
}

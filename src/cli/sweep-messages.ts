/* What `sweep`, `merge` and `search` say on standard error after their results. */
import { counted } from '../core/units.js';
import type { SweepResults } from '../study/sweep-results.js';
import { FAILED } from './exit-status.js';
import { tell, warn } from './terminal.js';

const MAX_FAILURES_SHOWN = 20;

/** One line for each kind of warning, with its first case. */
export function warnOfRows({ rows, parameters }: SweepResults): void {
  const cases = rows.flatMap((row) => row.warnings.map((warning) => ({ row, ...warning })));
  for (const kind of new Set(cases.map((one) => one.kind))) {
    const [{ row, message }, ...others] = cases.filter((one) => one.kind === kind);
    const values = parameters.map(
      ({ path, values }, at) => `${path}=${values[row.point[at]].text}`,
    );
    const more = others.length > 0 ? ` (and ${counted(others.length, 'more row')})` : '';
    warn(`${[...values, row.policy].join(', ')}${more}: ${message}`);
  }
}

/** Names the units that failed, and sets the exit status if there are any. */
export function reportFailures(failures: SweepResults['failures']): void {
  if (failures.length === 0) return;
  const seen = new Set<string>();
  for (const { unit, message } of failures.slice(0, MAX_FAILURES_SHOWN)) {
    const [heading, ...lines] = message.split('\n');
    const traceback = lines.join('\n');
    tell(`error: ${unit}: ${traceback && seen.has(traceback) ? `${heading} as above.` : message}`);
    seen.add(traceback);
  }
  const cut = failures.length > MAX_FAILURES_SHOWN;
  tell(
    `${counted(failures.length, 'unit')} failed${cut ? ' (--json lists them all)' : ''}. ` +
      'The others are kept, and the same command tries these again.',
  );
  process.exitCode = FAILED;
}

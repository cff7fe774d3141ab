/* What `sweep` and `merge` share. */
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../core/errors.js';
import { counted } from '../core/units.js';
import { RESULTS_FILE } from '../report/stored.js';
import { sweepText } from '../report/terminal/sweep.js';
import type { Document } from '../scenario/document.js';
import type { SweepResults } from '../study/sweep-results.js';
import { parametersOf } from '../study/sweep/points.js';
import { runSweep, type SweepOptions } from '../study/sweep/sweep.js';
import { openDocument } from './open-scenario.js';
import { checkOutput, present, type OutputFlags } from './present.js';
import type { ScenarioFlags } from './scenario-flags.js';
import { tell, warn } from './terminal.js';

export interface SharedSweepFlags extends ScenarioFlags, OutputFlags {
  readonly out: string;
  readonly static?: boolean;
}

const MAX_FAILURES_SHOWN = 20;

/** The scenario with the flags' changes, none of which its sweep may undo. */
export async function openSweep(file: string, flags: SharedSweepFlags): Promise<Document> {
  const document = await openDocument(file, flags);
  const changes = [
    ...(flags.set ?? []).map((text) => ['--set', text.split('=')[0]]),
    ...(flags.policy ? [['--policy', 'policies']] : []),
    ...(flags.delivery ? [['--delivery', 'policies.*.delivery']] : []),
  ];
  for (const { path } of parametersOf(document)) {
    const [key] = changes.find(([, changed]) => `${changed}.`.startsWith(`${path}.`)) ?? [];
    if (key === undefined) continue;
    throw new InputError(`The sweep varies ${path}, which would undo this. Change the sweep.`, {
      key,
    });
  }
  return document;
}

export async function sweepAndPresent(
  document: Document,
  options: SweepOptions,
  flags: SharedSweepFlags,
): Promise<void> {
  let inputs: readonly string[] = [];
  const onPlanned: SweepOptions['onPlanned'] = (files) => {
    inputs = files;
    return checkOutput(flags, { format: 'jocad-sweep', inputs });
  };
  const results = await runSweep(document, { ...options, onPlanned });
  const keepsEarlier = results.rows.length === 0 && existsSync(join(flags.out, RESULTS_FILE));
  const output = keepsEarlier ? { json: flags.json } : flags;
  await present(results, () => sweepText(results), output, { inputs });
  if (keepsEarlier)
    tell(`There is no row to write, so the results in ${flags.out} stay as they were.`);
  warnOfRows(results);
  reportFailures(results.failures);
}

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
  process.exitCode = 1;
}

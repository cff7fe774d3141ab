/* What `sweep` and `merge` share. */
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../core/errors.js';
import { RESULTS_FILE } from '../report/stored.js';
import { sweepText } from '../report/terminal/sweep.js';
import type { Document } from '../scenario/document.js';
import { parametersOf } from '../study/sweep/points.js';
import { runSweep, type SweepOptions } from '../study/sweep/sweep.js';
import { openDocument } from './open-scenario.js';
import { checkOutput, present, type OutputFlags } from './present.js';
import type { ScenarioFlags } from './scenario-flags.js';
import { reportFailures, warnOfRows } from './sweep-messages.js';
import { tell } from './terminal.js';

export interface SharedSweepFlags extends ScenarioFlags, OutputFlags {
  readonly out: string;
  readonly static?: boolean;
}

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

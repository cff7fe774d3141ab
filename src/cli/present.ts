import { join } from 'node:path';
import type { StoredResults } from '../report/stored.js';
import type { RunWarning } from '../simulation/metrics/figures.js';
import { print, printJson, tell, warn } from './terminal.js';

export interface OutputFlags {
  readonly out?: string;
  readonly json?: boolean;
}

/** Fails before the work if its results could not be saved. */
export async function prepareOutput({ out }: OutputFlags): Promise<void> {
  if (out !== undefined) (await import('../report/save.js')).checkWritable(out);
}

/** Prints results as the flags ask, and saves them if they name a folder. */
export async function present(
  results: StoredResults,
  text: () => string,
  { out, json }: OutputFlags,
): Promise<void> {
  if (json) printJson(results);
  else print(text());
  if (out === undefined) return;
  await (await import('../report/save.js')).saveResults(out, results);
  tell(`Wrote ${join(out, 'report.html')} and the files beside it.`);
}

/** A warning that several policies share is given once, with all their names. */
export function warnOf(
  policies: readonly { name: string; warnings: readonly RunWarning[] }[],
): void {
  const namesByMessage = new Map<string, string[]>();
  for (const { name, warnings } of policies) {
    for (const { message } of warnings)
      namesByMessage.set(message, [...(namesByMessage.get(message) ?? []), name]);
  }
  for (const [message, names] of namesByMessage) warn(`${names.join(', ')}: ${message}`);
}

import { join } from 'node:path';
import type { Warning } from '../core/warnings.js';
import type { AtomicFile } from '../formats/output.js';
import type { SavePlan } from '../report/save.js';
import type { StoredResults } from '../report/stored.js';
import { print, printJson, tell, warn } from './terminal.js';

export interface OutputFlags {
  readonly out?: string;
  readonly json?: boolean;
}

/** Fails before the work if its results could not be saved, or would destroy a file. */
export async function checkOutput({ out }: OutputFlags, plan: SavePlan): Promise<void> {
  if (out !== undefined) (await import('../report/save.js')).checkSave(out, plan);
}

/**
 * Saves results if the flags name a folder, and then prints them, even if saving has failed.
 * @param files What the command has read, and its log.
 */
export async function present(
  results: StoredResults,
  text: () => string,
  { out, json }: OutputFlags,
  files: { readonly inputs?: readonly string[]; readonly log?: AtomicFile } = {},
): Promise<void> {
  const errors: unknown[] = [];
  try {
    if (out !== undefined) {
      const { saveResults } = await import('../report/save.js');
      await saveResults(out, results, files.inputs, files.log);
    }
    files.log?.commit();
  } catch (error) {
    errors.push(error);
  }
  try {
    if (json) printJson(results);
    else print(text());
  } catch (error) {
    errors.push(error);
  }
  if (errors.length > 0) throw errors[0];
  if (out !== undefined) tell(`Wrote ${join(out, 'report.html')} and the files beside it.`);
}

/** A warning that several policies share is given once, with all their names. */
export function warnOf(policies: readonly { name: string; warnings: readonly Warning[] }[]): void {
  const namesByMessage = new Map<string, string[]>();
  for (const { name, warnings } of policies) {
    for (const { message } of warnings)
      namesByMessage.set(message, [...(namesByMessage.get(message) ?? []), name]);
  }
  for (const [message, names] of namesByMessage) warn(`${names.join(', ')}: ${message}`);
}

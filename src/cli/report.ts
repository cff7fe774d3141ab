import { existsSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { InputError } from '../core/errors.js';
import { REPORT_FILE } from '../report/file-sets.js';
import { writeReport } from '../report/html/write.js';
import { loadResults } from '../report/load.js';
import { RESULTS_FILE } from '../report/stored.js';
import { print } from './terminal.js';

/** @param dir A results folder, or the results.json in it. */
export async function run(dir: string): Promise<void> {
  const isFile = basename(dir) === RESULTS_FILE && !existsSync(join(dir, RESULTS_FILE));
  const folder = isFile ? dirname(dir) : dir;
  const file = join(folder, RESULTS_FILE);
  if (!existsSync(file)) {
    const remedy = 'Name a folder that a jocad command wrote with --out.';
    throw new InputError(`There is no such file. ${remedy}`, { file });
  }
  await writeReport(folder, loadResults(file));
  print(`Wrote ${join(folder, REPORT_FILE)}`);
}

import { dirname, join } from 'node:path';
import { REPORT_FILE } from '../report/file-sets.js';
import { writeReport } from '../report/html/write.js';
import { loadResults, resultsFileIn } from '../report/load.js';
import { print } from './terminal.js';

/** @param dir A results folder, or the results.json in it. */
export async function run(dir: string): Promise<void> {
  const file = resultsFileIn(dir);
  const folder = dirname(file);
  await writeReport(folder, loadResults(file));
  print(`Wrote ${join(folder, REPORT_FILE)}`);
}

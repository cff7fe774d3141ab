import { sep } from 'node:path';
import { InputError } from '../core/errors.js';
import { MANIFEST_FILE } from '../formats/manifest.js';
import { namesIn, OutputFolder } from '../formats/output-folder.js';
import type { AtomicFile } from '../formats/output.js';
import { isAmong, realLocation } from '../formats/same-file.js';
import { placementFileText } from '../scenario/placement-file.js';
import { runTables, solveTables, validationTables, type CsvTables } from './csv-tables.js';
import * as files from './file-sets.js';
import { paperTables } from './paper/csv-tables.js';
import { RESULTS_FILE, type StoredResults } from './stored.js';
import { sweepCsv } from './sweep-csv.js';

/** What is known before the work of the files that its results will need. */
export interface SavePlan {
  readonly format: StoredResults['format'];
  /** The files that the command reads. */
  readonly inputs: readonly string[];
  /** The names of the policies whose placements are saved. */
  readonly placements?: readonly string[];
  /** Those beyond the format's usual ones. */
  readonly tables?: readonly string[];
  /** The path of `--log`. */
  readonly log?: string;
}

/** Throws an InputError if the results could not be saved in `path`, or would destroy a file. */
export function checkSave(path: string, plan: SavePlan): void {
  const { format, inputs, placements = [], tables = [], log } = plan;
  const folder = new OutputFolder(path, inputs);
  const results = [
    ...[RESULTS_FILE, ...files.TABLE_FILES[format], ...tables],
    ...files.placementFiles(placements),
  ];
  const charts = namesIn(path, files.CHARTS_FOLDER).filter((name) =>
    files.isChartFile(format, name),
  );
  // A chart that is never there stands for those to come, whose folder must be one.
  const report = [files.REPORT_FILE, `${files.CHARTS_FOLDER}/.chart`, ...charts];
  if (log !== undefined)
    refuseCollision(log, folder, format, [MANIFEST_FILE, ...results, ...report]);
  folder.check(files.RESULTS_SET, results);
  folder.check(files.REPORT_SET, report);
}

function refuseCollision(
  log: string,
  folder: OutputFolder,
  format: SavePlan['format'],
  names: readonly string[],
): void {
  const location = realLocation(log);
  const chart = location.split(sep).slice(-2).join('/');
  const paths = [...names, ...(files.isChartFile(format, chart) ? [chart] : [])].map((name) =>
    realLocation(folder.pathOf(name)),
  );
  const contains = (outer: string, inner: string): boolean =>
    (inner + sep).toLowerCase().startsWith((outer + sep).toLowerCase());
  const collides = (path: string): boolean => contains(location, path) || contains(path, location);
  if (!paths.some(collides) && !isAmong(paths)(log)) return;
  throw new InputError('--out needs this name too. Name another file.', {
    file: log,
    key: '--log',
  });
}

/**
 * Writes results.json, the CSV tables and the placements in place of an earlier run's, and then the
 * report, so that a report that fails or is interrupted costs no results.
 * @param log Appears together with the results.
 */
export async function saveResults(
  path: string,
  results: StoredResults,
  inputs: readonly string[] = [],
  log?: AtomicFile,
): Promise<void> {
  const texts = {
    [RESULTS_FILE]: `${JSON.stringify(results)}\n`,
    ...tablesOf(results),
    ...placementsOf(results),
  };
  checkSave(path, { format: results.format, inputs });
  const replacement = { outdated: [files.REPORT_SET], alongside: log };
  new OutputFolder(path, inputs).replaceTexts(files.RESULTS_SET, texts, replacement);
  const { writeReport } = await import('./html/write.js');
  await writeReport(path, results);
}

function placementsOf(results: StoredResults): Record<string, string> {
  if (results.format !== 'jocad-run' && results.format !== 'jocad-solve') return {};
  const names = files.placementFiles(results.policies.map(({ name }) => name));
  return Object.fromEntries(
    results.policies.flatMap(({ placement }, index) =>
      placement ? [[names[index], placementFileText(placement)]] : [],
    ),
  );
}

function tablesOf(results: StoredResults): CsvTables {
  switch (results.format) {
    case 'jocad-run':
      return runTables(results);
    case 'jocad-solve':
      return solveTables(results);
    case 'jocad-validation':
      return validationTables(results);
    case 'jocad-sweep':
      return { 'results.csv': sweepCsv(results) };
    case 'jocad-paper':
      return paperTables(results);
  }
}

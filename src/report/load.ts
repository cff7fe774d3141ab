import { existsSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import type * as z from 'zod';
import { InputError, quote } from '../core/errors.js';
import { onFile } from '../formats/files.js';
import { isObject } from '../formats/text/json.js';
import { paperSchema } from '../study/paper/results.js';
import { runSchema } from '../study/run-results.js';
import { solveSchema } from '../study/solve-results.js';
import { sweepSchema } from '../study/sweep-results.js';
import { validationSchema } from '../study/validation/results.js';
import { RESULTS_FILE, type StoredResults } from './stored.js';

const FORMAT_VERSION = 1;
const NAME_A_FOLDER = 'Name a folder that a jocad command wrote with --out.';

const SCHEMAS = new Map<string, z.ZodType<StoredResults>>([
  ['jocad-run', runSchema],
  ['jocad-solve', solveSchema],
  ['jocad-sweep', sweepSchema],
  ['jocad-validation', validationSchema],
  ['jocad-paper', paperSchema],
]);

/** @param path A results folder, or the results.json in it. */
export function resultsFileIn(path: string): string {
  const isFile = basename(path) === RESULTS_FILE && !existsSync(join(path, RESULTS_FILE));
  const file = isFile ? path : join(path, RESULTS_FILE);
  if (existsSync(file)) return file;
  if (isFile || existsSync(path))
    throw new InputError(`There is no such file. ${NAME_A_FOLDER}`, { file });
  throw new InputError(`There is no such folder. ${NAME_A_FOLDER}`, { file: path });
}

/** Reads a results.json, and refuses one that is damaged, newer, or something else. */
export function loadResults(file: string): StoredResults {
  const text = onFile('read', file, () => readFileSync(file, 'utf8'));
  const damaged = (cause: string, key?: string): InputError =>
    new InputError(`${cause} Run the command that wrote it again, with --out.`, { file, key });
  let data: unknown;
  try {
    data = JSON.parse(text.replace(/^\ufeff/, ''));
  } catch {
    throw damaged('This file is damaged: it is not complete JSON.');
  }

  if (!isObject(data) || typeof data.format !== 'string' || !data.format.startsWith('jocad-')) {
    throw new InputError(`These are not results of jocad. ${NAME_A_FOLDER}`, { file });
  }
  if (typeof data.version === 'number' && data.version > FORMAT_VERSION) {
    const cause = `These results have format version ${data.version}, and this jocad reads version ${FORMAT_VERSION}.`;
    throw new InputError(`${cause} Upgrade jocad.`, { file });
  }
  const schema = SCHEMAS.get(data.format);
  if (!schema) {
    const cause = `This jocad has no report for the format ${quote(data.format)}.`;
    throw new InputError(`${cause} Upgrade jocad, or run the command that wrote it again.`, {
      file,
    });
  }
  const { data: results, error } = schema.safeParse(data);
  if (error) {
    const key = error.issues[0].path.join('.') || undefined;
    throw damaged('This file is damaged: a value is missing or does not fit.', key);
  }
  return results;
}

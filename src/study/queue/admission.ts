import { quote } from '../../core/errors.js';
import { VERSION } from '../../core/version.js';
import { Document } from '../../scenario/document.js';
import { parseData } from '../../scenario/parse.js';
import { check } from '../../scenario/schema/check.js';
import { scenarioSchema } from '../../scenario/schema/scenario.js';
import { codeKeysOf, fileKeysOf } from '../sweep/file-keys.js';
import type { SweepTask } from '../sweep/series.js';
import type { Input, InputCache } from '../threads/input-cache.js';
import { jobHeadingSchema, jobSchema } from './job.js';

/** This worker cannot run a job that another one may well be able to. */
export class Declined extends Error {}

export interface AdmissionOptions {
  /** What a scenario's paths are relative to; else the job's own suggestions are tried. */
  readonly inputFolder?: string;
  /** Whether to run the files of code that a job names. */
  readonly allowsCode?: boolean;
}

/**
 * Turns a job into a task, once it is sure that the job is for this version and reads only files
 * whose hashes it knows.
 */
export async function admit(
  data: unknown,
  cache: InputCache,
  { inputFolder, allowsCode }: AdmissionOptions = {},
): Promise<SweepTask> {
  const version = jobHeadingSchema.safeParse(data).data?.jocad ?? VERSION;
  if (version !== VERSION) {
    throw new Declined(`It has jocad ${VERSION}, and the sweep ${version}. Install the same one.`);
  }
  const job = jobSchema.safeParse(data).data;
  if (!job) throw new Error('This is not a job of `jocad sweep`.');
  const { mode, replication, inputs } = job;
  const scenario = check(new Document(parseData(job.scenario, 'job'), '.'), scenarioSchema);
  const [code] = codeKeysOf(scenario);
  if (code && !allowsCode) {
    throw new Declined(
      `It would run the code in ${quote(code.patterns[0])}. If you trust everyone who can ` +
        'write to this queue, start the worker with --allow-code.',
    );
  }
  const hashed = new Set(inputs.map(({ path }) => path));
  const named = fileKeysOf(scenario).flatMap(({ patterns }) => patterns);
  if (scenario.policies?.length !== 1 || !named.every((path) => hashed.has(path))) {
    throw new Error('A job must have one policy, and the hash of every file that it names.');
  }
  const folders = inputFolder === undefined ? job.folders : [inputFolder];
  const unit = { policy: 0, replication };
  return { mode, unit, scenario, inputs, folder: await folderWith(inputs, folders, cache) };
}

async function folderWith(
  inputs: readonly Input[],
  folders: readonly string[],
  cache: InputCache,
): Promise<string> {
  const missing: string[] = [];
  for (const folder of folders) {
    const input = await cache.firstChanged(inputs, folder);
    if (!input) return folder;
    missing.push(input.path);
  }
  throw new Declined(
    `Its ${missing[0]} is missing, or differs from the sweep's. ` +
      'Copy the file, and name its folder with `jocad worker --inputs`.',
  );
}

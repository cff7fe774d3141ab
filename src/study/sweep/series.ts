import { createHash } from 'node:crypto';
import { isAbsolute, relative, sep } from 'node:path';
import { VERSION } from '../../core/version.js';
import { shortNames } from '../../formats/files.js';
import type { Document, KeyPath } from '../../scenario/document.js';
import type { Settings } from '../../scenario/schema/scenario.js';
import { Scope } from '../../scenario/scope.js';
import type { Chore } from '../threads/crew.js';
import { fileKeysOf, locate, type Input, type InputCache } from './inputs.js';
import type { Task } from './task.js';

/** The replications of one policy at one point. */
export interface Series {
  readonly policy: string;
  /** The task of the first replication. */
  readonly task: Task;
  /** Of everything that can change a result, but the seed and the replication. */
  readonly digest: string;
  readonly seed: number;
  readonly isLight: boolean;
}

export interface SweepUnit extends Chore<Task> {
  /** Units with the same key have the same result. */
  readonly key: string;
}

/** Replication r of a static sweep solves the instance of seed + r. */
export function unitOf({ task, digest, seed, isLight }: Series, index: number): SweepUnit {
  const [ownSeed, replication] = task.mode === 'static' ? [seed + index, 0] : [seed, index];
  return {
    key: sha256([digest, ownSeed, replication]),
    item: { ...task, scenario: { ...task.scenario, seed: ownSeed }, replication },
    group: digest,
    isLight,
  };
}

interface HashedKey {
  readonly at: KeyPath;
  readonly inputs: readonly Input[];
}

/** Finds and hashes the files that a point names. */
export async function hashFiles(
  document: Document,
  settings: Settings,
  cache: InputCache,
): Promise<HashedKey[]> {
  const scope = new Scope(document, () => {}, []);
  const hashed: HashedKey[] = [];
  for (const { at, patterns } of fileKeysOf(settings)) {
    const inputs = new Map<string, Input>();
    for (const pattern of patterns) {
      for (const file of scope.in(...at).findFiles(pattern)) {
        const path = isAbsolute(pattern) ? file : relative(document.folder, file);
        inputs.set(file, { path: path.replaceAll(sep, '/'), sha256: await cache.hashOf(file) });
      }
    }
    hashed.push({ at, inputs: [...inputs.values()] });
  }
  return hashed;
}

/** Keys that cannot change the result of a unit, and the seed, which each unit sets. */
const LEFT_OUT: readonly string[] = [
  ...['$schema', 'title', 'sweep', 'seed'],
  ...['replications', 'precision', 'maxReplications'],
];

/** Turns points into tasks, which share their equal parts: a scenario may hold megabytes. */
export class TaskMaker {
  private readonly parts = new Map<string, unknown>();

  constructor(readonly mode: Task['mode']) {}

  /** Gives, for each policy of a point, what its series runs. */
  tasksOf(
    settings: Settings,
    files: readonly HashedKey[],
    folder: string,
  ): Pick<Series, 'task' | 'digest'>[] {
    const { mode } = this;
    const { policies = [], ...common } = withoutGlobs(settings, files);
    const parts = Object.entries(common)
      .filter(([key]) => !LEFT_OUT.includes(key))
      .map(([key, value]) => ({ key, ...this.shared(value) }));
    const scenario = Object.fromEntries(parts.map(({ key, value }) => [key, value]));
    const hashes = parts.map(({ key, hash }) => [key, hash]);

    return policies.map((named, index) => {
      const policy = Object.fromEntries(Object.entries(named).filter(([key]) => key !== 'name'));
      const own = files.filter(({ at }) => at[0] !== 'policies' || at[1] === index);
      const inputs = own.flatMap((key) => key.inputs);
      // Where a mobility trace has a file per user, the users are named after the files.
      const names = own.map((key) =>
        shortNames(key.inputs.map(({ path }) => locate(folder, path))),
      );
      return {
        task: {
          mode,
          scenario: { ...scenario, policies: [policy] },
          replication: 0,
          inputs,
          folder,
        },
        digest: sha256([VERSION, mode, hashes, policy, inputs, names]),
      };
    });
  }

  private shared(value: unknown): { hash: string; value: unknown } {
    const hash = sha256([value]);
    if (!this.parts.has(hash)) this.parts.set(hash, value);
    return { hash, value: this.parts.get(hash) };
  }
}

/** The settings with each pattern replaced by its matches, so that no new file can join them. */
function withoutGlobs(settings: Settings, files: readonly HashedKey[]): Settings {
  return files.reduce((pinned, { at, inputs }) => {
    const paths = inputs.map(({ path }) => path);
    return replaced(pinned, at, paths.length === 1 ? paths[0] : paths) as Settings;
  }, settings);
}

function replaced(holder: unknown, [key, ...rest]: KeyPath, value: unknown): unknown {
  if (key === undefined) return value;
  const inner = replaced((holder as Record<string | number, unknown>)[key], rest, value);
  return Array.isArray(holder)
    ? holder.with(Number(key), inner)
    : { ...(holder as object), [key]: inner };
}

function sha256(data: unknown): string {
  return createHash('sha256').update(JSON.stringify(data)).digest('hex');
}

import { isAbsolute, relative, sep } from 'node:path';
import { VERSION } from '../../core/version.js';
import { shortNames } from '../../formats/files.js';
import type { Document, KeyPath } from '../../scenario/document.js';
import type { LoadedScenario } from '../../scenario/load.js';
import type { Settings } from '../../scenario/schema/scenario.js';
import { Scope } from '../../scenario/scope.js';
import type { SweepResults, SweepRow } from '../sweep-results.js';
import { locate, type Input, type InputCache } from '../threads/input-cache.js';
import type { Job } from '../threads/scheduler.js';
import type { Task } from '../threads/task.js';
import { digestOf } from './digest.js';
import { fileKeysOf, withPaths } from './file-keys.js';

/** Its scenario has one policy, and names the files of `inputs` and no others. */
export type SweepTask = Task<SweepResults['mode']>;

/** The replications of one policy at one point. */
export interface Series {
  readonly policy: string;
  readonly conditions: Pick<SweepRow, 'delivery' | 'hops' | 'association' | 'advantage'>;
  readonly isRegretReference: boolean;
  /** What the tasks of all its replications share. */
  readonly task: Omit<SweepTask, 'unit'>;
  /** A hash of everything that can change a result, but the seed and the replication. */
  readonly digest: string;
  readonly seed: number;
}

export interface SweepUnit extends Job<SweepTask['mode']> {
  /** Units with the same key have the same result. */
  readonly key: string;
}

/** Replication r of a static sweep solves the instance of seed + r. */
export function unitOf({ task, digest, seed }: Series, index: number): SweepUnit {
  const [ownSeed, replication] = task.mode === 'static' ? [seed + index, 0] : [seed, index];
  return {
    key: digestOf([digest, ownSeed, replication]),
    task: {
      ...task,
      scenario: { ...(task.scenario as object), seed: ownSeed },
      unit: { policy: 0, replication },
    },
    group: digest,
  };
}

interface HashedKey {
  readonly at: KeyPath;
  readonly inputs: readonly Input[];
  /** Whether the key does not name them itself, but its file of code does. */
  readonly areImports?: boolean;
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

/** Hashes the local modules that a point's code imports, which are known once it is loaded. */
export async function hashImports(
  { code, document }: LoadedScenario,
  cache: InputCache,
): Promise<HashedKey[]> {
  const inputOf = async (file: string): Promise<Input> => ({
    path: relative(document.folder, file).replaceAll(sep, '/'),
    sha256: await cache.hashOf(file),
  });
  const hashed = new Map<string, HashedKey>();
  for (const input of code) {
    const inputs = await Promise.all(input.files().map(inputOf));
    hashed.set(input.at.join('.'), { at: input.at, inputs, areImports: true });
  }
  return [...hashed.values()];
}

/** Keys that cannot change the result of a unit, and the seed, which each unit sets. */
const UNHASHED_KEYS: readonly string[] = [
  ...['$schema', 'title', 'sweep', 'seed'],
  ...['replications', 'precision', 'maxReplications'],
];

/** Turns points into tasks, which share their equal parts: a scenario may hold megabytes. */
export class TaskFactory {
  private readonly parts = new Map<string, unknown>();

  constructor(readonly mode: SweepTask['mode']) {}

  /** Gives, for each policy of a point, what its series runs. */
  tasksOf(
    settings: Settings,
    files: readonly HashedKey[],
    folder: string,
  ): Pick<Series, 'task' | 'digest'>[] {
    const { mode } = this;
    const { policies = [], ...common } = withoutGlobs(settings, files);
    const parts = Object.entries(common)
      .filter(([key]) => !UNHASHED_KEYS.includes(key))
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
          inputs,
          folder,
        },
        digest: digestOf([VERSION, mode, hashes, policy, inputs, names]),
      };
    });
  }

  private shared(value: unknown): { hash: string; value: unknown } {
    const hash = digestOf([value]);
    if (!this.parts.has(hash)) this.parts.set(hash, value);
    return { hash, value: this.parts.get(hash) };
  }
}

/** The settings with each pattern replaced by its matches, so that no new file can join them. */
function withoutGlobs(settings: Settings, files: readonly HashedKey[]): Settings {
  return files.reduce((pinned, { at, inputs, areImports }) => {
    const paths = inputs.map(({ path }) => path);
    return areImports ? pinned : withPaths(pinned, at, paths);
  }, settings);
}

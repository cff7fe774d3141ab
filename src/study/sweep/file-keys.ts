import { isCodeFile } from '../../plugins/user-code.js';
import type { KeyPath } from '../../scenario/document.js';
import type { Settings } from '../../scenario/schema/scenario.js';

/** A key that names files. */
interface FileKey {
  readonly at: KeyPath;
  readonly patterns: readonly string[];
}

type Candidate = [KeyPath, unknown];

export function fileKeysOf(settings: Settings): FileKey[] {
  const { topology, contents, demand, requests, mobility, policies = [] } = settings;
  const data = keysAmong([
    [['topology', 'file'], topology.file],
    [['contents', 'file'], contents && 'file' in contents && contents.file],
    [['demand', 'file'], demand && 'file' in demand && demand.file],
    [['requests', 'trace'], requests?.trace],
    [['mobility', 'trace'], mobility?.trace],
    [['mobility', 'files'], isCodeFile(mobility?.model) && mobility.files],
    ...policies.map(({ policy, placement }, index): Candidate => [
      ['policies', index, 'placement'],
      policy === 'fixed' && placement,
    ]),
  ]);
  return [...data, ...codeKeysOf(settings), ...policyDataKeysOf(settings)];
}

/** The keys that name a file of code, which loading the scenario runs. */
export function codeKeysOf({ mobility, epochs, policies = [] }: Settings): FileKey[] {
  const candidates: Candidate[] = [
    [['mobility', 'model'], mobility?.model],
    [['epochs', 'estimator'], epochs?.estimator],
    ...policies.flatMap((entry, index) =>
      (['policy', 'estimator', 'delivery'] as const).map((key): Candidate => [
        ['policies', index, key],
        entry[key],
      ]),
    ),
  ];
  return keysAmong(candidates.filter(([, value]) => isCodeFile(value)));
}

/** The keys that name what the policies' code reads. */
export function policyDataKeysOf({ policies = [] }: Settings): FileKey[] {
  return keysAmong(policies.map(({ files }, index) => [['policies', index, 'files'], files]));
}

function keysAmong(candidates: readonly Candidate[]): FileKey[] {
  return candidates
    .filter(([, value]) => typeof value === 'string' || Array.isArray(value))
    .map(([at, value]) => ({ at, patterns: [value as string | string[]].flat() }));
}

/** A copy of the settings in which the key names these files. */
export function withPaths(settings: Settings, at: KeyPath, paths: readonly string[]): Settings {
  return replaced(settings, at, paths.length === 1 ? paths[0] : paths) as Settings;
}

function replaced(holder: unknown, [key, ...rest]: KeyPath, value: unknown): unknown {
  if (key === undefined) return value;
  const inner = replaced((holder as Record<string | number, unknown>)[key], rest, value);
  return Array.isArray(holder)
    ? holder.with(Number(key), inner)
    : { ...(holder as object), [key]: inner };
}

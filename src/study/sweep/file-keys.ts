import type { KeyPath } from '../../scenario/document.js';
import type { Settings } from '../../scenario/schema/scenario.js';

/** A key that names files. */
interface FileKey {
  readonly at: KeyPath;
  readonly patterns: readonly string[];
}

export function fileKeysOf(settings: Settings): FileKey[] {
  const { topology, contents, demand, requests, mobility, policies = [] } = settings;
  const candidates: [KeyPath, unknown][] = [
    [['topology', 'file'], topology.file],
    [['contents', 'file'], contents && 'file' in contents && contents.file],
    [['demand', 'file'], demand && 'file' in demand && demand.file],
    [['requests', 'trace'], requests?.trace],
    [['mobility', 'trace'], mobility?.trace],
    ...policies.map(({ policy, placement }, index): [KeyPath, unknown] => [
      ['policies', index, 'placement'],
      policy === 'fixed' && placement,
    ]),
  ];
  return candidates
    .filter(([, value]) => typeof value === 'string' || Array.isArray(value))
    .map(([at, value]) => ({ at, patterns: [value as string | string[]].flat() }));
}

import { load, type Schema, type State } from 'js-yaml';

/** By key or list index, the line on which it stands, and the same for what lies under it. */
export type KeyLines = ReadonlyMap<string, { readonly line: number; readonly under: KeyLines }>;

/** A key, a value or a list item, as the parser met it. */
interface ParsedNode {
  readonly line: number;
  readonly value: unknown;
  readonly isKey: boolean;
  readonly keys: KeyLines;
}

const NO_KEYS: KeyLines = new Map();
const COLON = /[ \t]*:/y;

/**
 * Where the keys of a YAML text stand. js-yaml keeps no positions, but tells a listener when it
 * starts and ends each node. What comes from an alias or a merge has no line of its own.
 */
export function keyLinesOf(text: string, schema: Schema): KeyLines {
  const open = [{ line: 1, children: [] as ParsedNode[] }];
  const listener = (event: 'open' | 'close', state: State): void => {
    if (event === 'open') return void open.push({ line: state.line + 1, children: [] });
    const { line, children } = open.pop() as (typeof open)[number];
    const value: unknown = state.result;
    COLON.lastIndex = state.position;
    const isKey = COLON.test(state.input);
    open[open.length - 1].children.push({ line, value, isKey, keys: keysOf(value, children) });
  };
  try {
    load(text, { schema, listener });
  } catch {
    // Valid JSON that the YAML parser refuses goes without lines.
    return NO_KEYS;
  }
  return open[0].children.at(0)?.keys ?? NO_KEYS;
}

function keysOf(value: unknown, children: readonly ParsedNode[]): KeyLines {
  if (typeof value !== 'object' || value === null) return NO_KEYS;
  // The parser first tries a node as the key of a mapping, and then reports it a second time.
  if (children.at(0)?.value === value) return children[0].keys;
  const keys = new Map<string, { line: number; under: KeyLines }>();
  if (Array.isArray(value)) {
    // An empty item is not reported, so the others are matched by their values.
    let index = 0;
    for (const { line, value: item, keys: under } of children) {
      const found = value.indexOf(item, index);
      if (found < 0) continue;
      keys.set(String(found), { line, under });
      index = found + 1;
    }
  } else {
    children.forEach(({ line, value: key, isKey }, index) => {
      if (isKey) keys.set(String(key), { line, under: children.at(index + 1)?.keys ?? NO_KEYS });
    });
  }
  return keys;
}

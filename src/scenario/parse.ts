import * as yaml from 'js-yaml';
import { InputError } from '../core/errors.js';
import { parseJson } from '../formats/text/json.js';
import { keyLinesOf, type KeyLines } from './key-lines.js';
import { SCENARIO_LIMITS } from './limits.js';

const plain = (name: string, read: (text: string) => unknown): yaml.Type =>
  new yaml.Type(`tag:yaml.org,2002:${name}`, {
    kind: 'scalar',
    resolve: (value: string | null) => read(value ?? '') !== undefined,
    construct: (value: string | null) => read(value ?? ''),
  });

/** A value stays text unless writing it out as another type gives the same text back. */
const SCHEMA = yaml.FAILSAFE_SCHEMA.extend({
  implicit: [
    plain('null', (value) => (['', '~', 'null'].includes(value) ? null : undefined)),
    plain('bool', (value) =>
      value === 'true' || value === 'false' ? value === 'true' : undefined,
    ),
    plain('float', (value) =>
      Number.isFinite(+value) && String(+value) === value ? +value : undefined,
    ),
    plain('merge', (value) => (value === '<<' ? value : undefined)),
  ],
});

/** Parses YAML or JSON into plain data, so that no id changes: `007` and `1e3` stay text. */
export function parseData(text: string, file: string): unknown {
  const json = /^\s*[{[]/.test(text) ? tryJson(text) : undefined;
  const data = json ?? parseYaml(text, file);
  const keys = countKeys(data, text.length + SCENARIO_LIMITS.aliasedValues, file);
  // JSON.parse lets the last of two equal keys win; the YAML parser names the line.
  if (json !== undefined && keys !== keysInJson(text)) parseYaml(text, file);
  return data;
}

/** The lines of the keys in a text that `parseData` has accepted. */
export function parseKeyLines(text: string): KeyLines {
  return keyLinesOf(text, SCHEMA);
}

/** What fails here may be YAML in braces, or JSON with comments or trailing commas. */
function tryJson(text: string): unknown {
  try {
    return parseJson(text);
  } catch {
    return undefined;
  }
}

function keysInJson(text: string): number {
  let keys = 0;
  for (const [token] of text.matchAll(/"[^"\\]*(?:\\.[^"\\]*)*"\s*:?/g))
    keys += +token.endsWith(':');
  return keys;
}

/** Names a blank that looks like a space but is none to YAML, as text from a web page has. */
export function oddBlankIn(text: string): string | undefined {
  const code = /[\u00a0\u2000-\u200d\u202f\u205f\u2060\u3000\ufeff]/.exec(text)?.[0].charCodeAt(0);
  if (code === undefined) return undefined;
  const name = code === 0xa0 || code === 0x202f ? 'a no-break space' : 'an invisible character';
  const hex = code.toString(16).toUpperCase().padStart(4, '0');
  return `There is ${name} (U+${hex}) here. Type it again with ordinary spaces.`;
}

function parseYaml(text: string, file: string): unknown {
  try {
    return yaml.load(text, { schema: SCHEMA });
  } catch (error) {
    if (error instanceof RangeError) throw tooDeep(file);
    if (!(error instanceof yaml.YAMLException)) throw error;
    const line = error.mark ? error.mark.line + 1 : undefined;
    // The parser often stops a line after the cause.
    const lines = text.split('\n', line);
    const blankAt = lines.findLastIndex((each) => oddBlankIn(each.replace(/(^| )#.*/, '')));
    if (line !== undefined && blankAt >= Math.max(0, line - 3)) {
      throw new InputError(`This is not valid YAML or JSON. ${oddBlankIn(lines[blankAt])}`, {
        file,
        line: blankAt + 1,
      });
    }
    const remedy = 'Check the indentation, brackets and quotes there.';
    throw new InputError(`This is not valid YAML or JSON: ${error.reason}. ${remedy}`, {
      file,
      line,
    });
  }
}

/** Also refuses data that is too deep, or that aliases have blown up. */
function countKeys(data: unknown, maxValues: number, file: string): number {
  let keys = 0;
  let values = 0;
  const visit = (value: unknown, depth: number): void => {
    if (typeof value !== 'object' || value === null) return;
    if (depth > SCENARIO_LIMITS.nesting) throw tooDeep(file);
    const children = Object.values(value);
    if (!Array.isArray(value)) keys += children.length;
    if ((values += children.length) > maxValues) {
      throw new InputError('Its aliases expand to too many values. Put long lists in files.', {
        file,
      });
    }
    for (const child of children) visit(child, depth + 1);
  };
  visit(data, 0);
  return keys;
}

function tooDeep(file: string): InputError {
  const problem = `It is nested more than ${SCENARIO_LIMITS.nesting} levels deep.`;
  return new InputError(`${problem} Check the brackets and aliases.`, { file });
}

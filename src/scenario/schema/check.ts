import type * as z from 'zod';
import { quote, type InputError } from '../../core/errors.js';
import { isObject } from '../../formats/text/json.js';
import type { Document, KeyPath } from '../document.js';
import { oddBlankIn } from '../parse.js';
import { suggestion } from '../suggestion.js';

type Issue = z.core.$ZodIssue;

/** Checks a document against a schema and fills in the defaults, or throws its first error. */
export function check<T extends z.ZodType>(document: Document, schema: T): z.output<T> {
  const data = withoutNulls(document.data);
  for (;;) {
    const result = schema.safeParse(data);
    if (result.success) return result.data;
    const { issues } = result.error;
    if (!readBooleans(data, [], issues)) throw explain(document, [], issues);
  }
}

/**
 * `False` and `TRUE` are booleans in YAML, but may be ids too, so they stay text until a key asks
 * for a boolean. Tells whether `data` has changed.
 */
function readBooleans(data: unknown, outer: KeyPath, issues: readonly Issue[]): boolean {
  return issues.some((issue) => {
    const path = [...outer, ...(issue.path as KeyPath)];
    if (issue.code === 'invalid_union')
      return issue.errors.some((branch) => readBooleans(data, path, branch));
    if (issue.code !== 'invalid_type' || issue.expected !== 'boolean' || path.length === 0)
      return false;
    type Mapping = Record<string, unknown> | undefined;
    const parent = path.slice(0, -1).reduce((at, key) => at?.[key] as Mapping, data as Mapping);
    const value = parent?.[path[path.length - 1]];
    if (!parent || typeof value !== 'string' || !/^(true|false)$/i.test(value)) return false;
    parent[path[path.length - 1]] = /^t/i.test(value);
    return true;
  });
}

/** A key without a value counts as absent, but `{a:b}` is a slip that YAML takes for one key. */
function withoutNulls(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(withoutNulls);
  if (!isObject(value)) return value;
  const entries = Object.entries(value).filter(
    ([key, inner]) => (inner !== null && inner !== undefined) || key.includes(':'),
  );
  return Object.fromEntries(entries.map(([key, inner]) => [key, withoutNulls(inner)]));
}

function explain(document: Document, outer: KeyPath, issues: readonly Issue[]): InputError {
  // A misspelt key also makes the right one missing, and is the better thing to say.
  const issue = issues.find(({ code }) => code === 'unrecognized_keys') ?? issues[0];
  const path = [...outer, ...(issue.path as KeyPath)];
  const value = document.valueAt(path) ?? undefined;
  if (issue.code === 'unrecognized_keys') {
    const [key] = issue.keys;
    const known = issue.message.split(' ');
    return document.error(
      [...path, key],
      `Unknown key ${quote(key)}. ${oddBlankIn(key) ?? suggestion(key, known)}`,
    );
  }
  if (value === undefined && path.length > 0) {
    return document.error(
      path,
      `${quote(String(path.at(-1)))} is missing or has no value. Add one.`,
    );
  }
  if (issue.code === 'invalid_union') {
    const fitting = issue.errors.filter((branch) => shapesWanted(branch, value).length === 0);
    const depth = (branch: Issue[]): number => Math.max(...branch.map((i) => i.path.length));
    fitting.sort((a, b) => depth(b) - depth(a) || a.length - b.length);
    if (fitting.length > 0) return explain(document, path, fitting[0]);
  }
  const wanted = [...new Set(shapesWanted([{ ...issue, path: [] }], value))];
  if (wanted.length > 0) {
    const blank = typeof value === 'string' && oddBlankIn(value);
    return document.error(
      path,
      `Expected ${wanted.join(' or ')}, but found ${describe(value)}.${blank ? ` ${blank}` : ''}`,
    );
  }
  if (issue.code !== 'invalid_value') return document.error(path, issue.message);
  const choice = suggestion(describe(value).replaceAll('"', ''), issue.values.map(String));
  return document.error(path, `${describe(value)} is not known here. ${choice}`);
}

const SHAPES: Partial<Record<string, string>> = {
  object: 'a mapping of keys',
  array: 'a list',
  tuple: 'a list',
  string: 'text',
  number: 'a number',
  boolean: 'true or false',
};

/** If the issues say that `value` has the wrong shape altogether, the shapes that would do. */
function shapesWanted(issues: readonly Issue[], value: unknown): string[] {
  const [issue] = issues;
  if (issue.path.length > 0) return [];
  if (issue.code === 'invalid_type') return [SHAPES[issue.expected] ?? issue.expected];
  if (issue.code === 'invalid_value' && typeof value === 'object') return ['a name'];
  if (issue.code !== 'invalid_union') return [];
  const branches = issue.errors.map((branch) => shapesWanted(branch, value));
  return branches.every((shapes) => shapes.length > 0) ? branches.flat() : [];
}

function describe(value: unknown): string {
  if (value === undefined) return 'nothing';
  if (typeof value === 'object') return Array.isArray(value) ? 'a list' : 'a mapping';
  return typeof value === 'string' ? quote(value) : JSON.stringify(value);
}

import * as z from 'zod';
import { range } from '../../core/arrays.js';
import { InputError, quote } from '../../core/errors.js';
import { formatFixed } from '../../core/units.js';
import { isObject } from '../../formats/text/json.js';
import type { Document, KeyPath } from '../../scenario/document.js';
import { withValue } from '../../scenario/overrides.js';
import { check } from '../../scenario/schema/check.js';
import { MAX_SWEEP_POINTS, scenarioSchema, type Settings } from '../../scenario/schema/scenario.js';
import { relativeStorage } from '../../scenario/schema/values.js';
import { valuesOf } from './ranges.js';

/** A key of `sweep`, with its values as they were written. */
interface Parameter {
  readonly path: string;
  readonly values: readonly unknown[];
}

export interface Point {
  /** Per parameter, an index into its values. */
  readonly indexes: readonly number[];
  /** Like `topology.storage=1GB, seed=2`; empty without parameters. */
  readonly label: string;
  readonly document: Document;
  /** Per parameter, where its value stands in `document`: for `*`, the first such place. */
  readonly keyPaths: readonly KeyPath[];
}

export function parametersOf(document: Document): Parameter[] {
  const { sweep = {} } = check(document, z.looseObject({ sweep: scenarioSchema.shape.sweep }));
  return Object.entries(sweep).map(([path, listed]) => {
    const steps = path.split('.');
    if (steps.includes('') || steps[0] === 'sweep') {
      const problem = 'This is not the path of a key to vary. Write it like topology.storage.';
      throw document.error(['sweep', path], problem);
    }
    const values = Array.isArray(listed)
      ? (document.valueAt(['sweep', path]) as unknown[])
      : document.at(['sweep', path], () => valuesOf(document, path, listed));
    return { path, values };
  });
}

/** The cross product of the parameters' values. The last one varies fastest. */
export function pointsOf(document: Document, parameters: readonly Parameter[]): Point[] {
  const counts = parameters.map(({ values }) => values.length);
  const total = counts.reduce((product, count) => product * count, 1);
  if (total > MAX_SWEEP_POINTS) {
    const [made, most] = [total, MAX_SWEEP_POINTS].map((count) => formatFixed(count));
    throw document.error(
      ['sweep'],
      `That makes ${made} points, and ${most} is the limit. List fewer values, or split the sweep.`,
    );
  }
  return counts
    .reduce<number[][]>(
      (heads, count) => heads.flatMap((head) => range(count).map((index) => [...head, index])),
      [[]],
    )
    .map((indexes) => pointAt(document, parameters, indexes));
}

function pointAt(document: Document, parameters: readonly Parameter[], indexes: number[]): Point {
  const valueOf = (parameter: number): unknown => parameters[parameter].values[indexes[parameter]];
  const depthOf = (parameter: number): number => parameters[parameter].path.split('.').length;
  const label = parameters.map(({ path }, at) => `${path}=${textOf(valueOf(at))}`).join(', ');
  const keyPaths: KeyPath[] = [];
  // Outer keys go first, or a swept `topology` would undo a swept `topology.storage`.
  for (const parameter of range(parameters.length).sort((a, b) => depthOf(a) - depthOf(b))) {
    const { path } = parameters[parameter];
    try {
      keyPaths[parameter] = keyPathOf(document, path);
    } catch (error) {
      throw error instanceof InputError ? withPoint(label, error) : error;
    }
    document = withValue(document, path, valueOf(parameter));
  }
  return { indexes, label, document, keyPaths };
}

/** Resolves the names in a dotted path by putting a marker there and finding it again. */
function keyPathOf(document: Document, path: string): KeyPath {
  const marker = {};
  const steps = path.split('.');
  const find = (holder: unknown, depth: number): KeyPath | undefined => {
    if (depth === steps.length) return holder === marker ? [] : undefined;
    if (typeof holder !== 'object' || holder === null) return undefined;
    for (const key of Array.isArray(holder) ? holder.keys() : [steps[depth]]) {
      const rest = find((holder as Record<string | number, unknown>)[key], depth + 1);
      if (rest) return [key, ...rest];
    }
    return undefined;
  };
  const found = find(withValue(document, path, marker).data, 0);
  if (found) return found;
  throw document.error(['sweep', path], 'This leads through an empty list. Add an item to it.');
}

/** A value on one line, as YAML would have it. */
export function textOf(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(textOf).join(', ')}]`;
  if (!isObject(value)) return String(value);
  const entries = Object.entries(value).map(([key, inner]) => `${key}: ${textOf(inner)}`);
  return `{${entries.join(', ')}}`;
}

/** What a parameter comes to in base units at a point, if it is one number there. */
export function numberOf(point: Point, settings: Settings, parameter: number): number | null {
  const path = point.keyPaths[parameter];
  if (typeof point.document.valueAt(path) === 'object') return null;
  const value = point.document.withData(settings).valueAt(path);
  // Checking turns a bare bandwidth into {bandwidth}, and one size or speed into {min, max}.
  const number = isObject(value) ? (value.bandwidth ?? value.min) : value;
  return typeof number === 'number' ? number : null;
}

/** The shares or the counts of contents, where a storage is swept in one of these alone. */
export function relativeAmounts({ path, values }: Parameter): number[] | undefined {
  const all = values.map((value) => relativeStorage(textOf(value)));
  const unit = all[0]?.unit;
  if (!/storage$/i.test(path) || !unit || all.some((one) => one?.unit !== unit)) return undefined;
  return all.map((one) => (one?.amount ?? 0) / (unit === '%' ? 100 : 1));
}

/** An error found at a point. If it concerns a swept key, its line is that of the swept value. */
export function errorAt(
  { document, keyPaths, indexes, label }: Point,
  parameters: readonly Parameter[],
  { problem, place }: InputError,
): InputError {
  const key = place.file === document.file ? `${place.key}.` : undefined;
  const swept = keyPaths.map((path) => `${path.join('.')}.`);
  const parameter = swept.findIndex((path) => key?.startsWith(path) || path.startsWith(key ?? '.'));
  const missing = parameter < 0 ? undefined : missingStep(keyPaths[parameter], key, problem);
  if (missing) {
    const { path } = parameters[parameter];
    return document.error(['sweep', path], `The scenario has no ${path}: ${missing}`);
  }
  const { line } =
    parameter < 0
      ? place
      : document.locationOf(['sweep', parameters[parameter].path, indexes[parameter]]);
  return withPoint(label, new InputError(problem, { ...place, line }));
}

/** Why a swept path leads nowhere, if that is what an error at `key`, on the way there, comes to. */
function missingStep(path: KeyPath, key = '', problem: string): string | undefined {
  const depth = path.findIndex((_, end) => `${path.slice(0, end).join('.')}.` === key);
  if (depth < 1 || !problem.endsWith('but found a mapping.')) return undefined;
  const [outer, step] = [key.slice(0, -1), String(path[depth])];
  return problem.includes('a list')
    ? `${outer} is not written as a list, so it has no item ${quote(step)}. Write the list, or vary another key.`
    : `${outer} is one value, so it has no key ${quote(step)}. Vary ${outer} itself.`;
}

function withPoint(label: string, error: InputError): InputError {
  return label ? new InputError(`${error.problem} (At the point ${label}.)`, error.place) : error;
}

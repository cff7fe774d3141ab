/* What a chart or a table is to show of saved results, and under which names. */
import { InputError, quote, type Warn } from '../../core/errors.js';
import { counted, splitUnit, unitRatio } from '../../core/units.js';
import { distinctWarnings } from '../../core/warnings.js';
import { suggestion } from '../../scenario/suggestion.js';
import type { SweepParameter } from '../../study/sweep-results.js';
import { measureOf, type Measure } from '../measures.js';
import type { StoredResults } from '../stored.js';
import { parameterMeasure, sweepView, type Grid, type SweepView } from '../sweep-view.js';
import { gridsOf } from './grids.js';

export interface SelectionRequest {
  readonly figures: readonly string[];
  /** The flag that names them, for messages. */
  readonly figuresFlag: string;
  readonly x?: string;
  readonly policy?: readonly string[];
  /** Each like `transfers=shared`. */
  readonly where?: readonly string[];
  /** Each like `lru=Least recently used`. */
  readonly label?: readonly string[];
  readonly warn: Warn;
}

export interface Selection {
  /** Its keys and values have their new names, and its policies their own. */
  readonly view: SweepView;
  readonly figures: readonly (Measure & { readonly name: string })[];
  /** Those that were left out too, so that a policy looks the same in every chart. */
  readonly allPolicies: readonly string[];
  readonly labelOf: (policy: string) => string;
}

export function select(results: StoredResults, request: SelectionRequest): Selection {
  const conditions = (request.where ?? []).map((text) => assignment(text, '--where'));
  const whole = gridFor(
    gridsOf(results),
    request,
    conditions.map(([key]) => key),
  );
  const allPolicies = [...new Set(whole.rows.map(({ policy }) => policy))];
  const policies = [...new Set(request.policy ?? allPolicies)];
  for (const name of policies) requireAmong(name, allPolicies, 'policy', '--policy');

  const narrow = narrowed(whole, conditions);
  const rows = policies.flatMap((name) => narrow.rows.filter(({ policy }) => policy === name));
  if (rows.length === 0)
    throw new InputError('No row is left to show. Choose other policies or values.');
  for (const figure of request.figures) {
    if (rows.every((row) => (row.figures[figure]?.mean ?? null) === null))
      request.warn(`${figure} has no value in these results.`);
  }
  const labels = labelsOf(request.label ?? [], [
    ...allPolicies,
    ...request.figures,
    ...whole.parameters.flatMap(({ path, values }) => [
      path,
      ...values.filter(({ number }) => number === null).map(({ text }) => text),
    ]),
  ]);
  const labelOf = (name: string): string => labels.get(name) ?? name;
  const shared = policies.find(
    (name, index) => policies.findIndex((other) => labelOf(other) === labelOf(name)) < index,
  );
  if (shared !== undefined) {
    const problem = `Two policies would be called ${quote(labelOf(shared))}. Give each its own label.`;
    throw new InputError(problem, { key: '--label' });
  }
  const parameters = narrow.parameters.map(({ path, label, values }) => ({
    path,
    label: labels.get(path) ?? label,
    values: values.map(({ text, number }) => ({
      text: number === null ? labelOf(text) : text,
      number,
    })),
  }));
  const view = sweepView({ ...narrow, parameters, rows }, request.x);
  repeatWarnings(results, view, request);
  const figures = request.figures.map((name) => {
    const { label, kind } = measureOf(name);
    return { name, label: labels.get(name) ?? label, kind };
  });
  return { view, figures, allPolicies, labelOf };
}

/** The first grid that has the keys and the figures that were asked for. */
function gridFor(grids: readonly Grid[], request: SelectionRequest, keys: readonly string[]): Grid {
  let fitting = grids.filter(({ rows }) => rows.length > 0);
  if (fitting.length === 0) throw new InputError('These results have no rows: every unit failed.');
  const pathsOf = ({ parameters }: Grid): string[] => parameters.map(({ path }) => path);
  const wanted = [
    ...(request.x === undefined ? [] : [[request.x, '--x']]),
    ...keys.map((key) => [key, '--where']),
  ];
  for (const [key, flag] of wanted) {
    requireAmong(key, [...new Set(fitting.flatMap(pathsOf))], 'key', flag);
    fitting = fitting.filter((grid) => pathsOf(grid).includes(key));
  }
  const [grid] = fitting;
  const known = [...new Set(grid.rows.flatMap(({ figures }) => Object.keys(figures)))];
  for (const figure of request.figures) {
    const other = fitting.find(({ rows }) => Object.hasOwn(rows[0].figures, figure));
    if (other && !known.includes(figure)) {
      const key = pathsOf(other).find((path) => !pathsOf(grid).includes(path));
      const problem = `These results have ${figure} only by ${key}. Add --x ${key}.`;
      throw new InputError(problem, { key: request.figuresFlag });
    }
    requireAmong(figure, known, 'figure', request.figuresFlag);
  }
  return grid;
}

function requireAmong(name: string, known: readonly string[], what: string, key: string): void {
  if (known.includes(name)) return;
  const remedy = known.length > 0 ? suggestion(name, known) : `Leave out ${key}.`;
  throw new InputError(`These results have no ${what} ${quote(name)}. ${remedy}`, { key });
}

function assignment(text: string, key: string): [string, string] {
  const [, name, value] = /^([^=]+)=(.*)$/s.exec(text) ?? [];
  if (name !== undefined) return [name, value];
  throw new InputError(`${quote(text)} has no name before an =. Write it like name=value.`, {
    key,
  });
}

/** A name may hold an = of its own, as in `alpha=0.1`, so the longest known one is taken. */
function labelsOf(texts: readonly string[], names: readonly string[]): Map<string, string> {
  const longestFirst = [...new Set(names)].sort((a, b) => b.length - a.length);
  return new Map(
    texts.map((text) => {
      const name =
        longestFirst.find((known) => text.startsWith(`${known}=`)) ??
        assignment(text, '--label')[0];
      requireAmong(name, [...new Set(names)], 'policy, figure, key or value', '--label');
      return [name, text.slice(name.length + 1)];
    }),
  );
}

/** Keeps, of each key that has conditions, the values that they name. */
function narrowed(grid: Grid, conditions: readonly (readonly [string, string])[]): Grid {
  const kept = sweepView(grid).parameters.map((parameter) => {
    const { path, values } = parameter;
    const texts = conditions.filter(([key]) => key === path).map(([, text]) => text);
    const named = texts.map((text) => {
      const index = values.findIndex((value) =>
        isValue(text, value, parameterMeasure(parameter).kind === 'size' ? 'B' : 's'),
      );
      if (index < 0)
        requireAmong(
          text,
          values.map((value) => value.text),
          `${path} of`,
          '--where',
        );
      return index;
    });
    return new Map(
      [...new Set(texts.length > 0 ? named : values.keys())].map((old, index) => [old, index]),
    );
  });
  return {
    ...grid,
    parameters: grid.parameters.map((parameter, at) => ({
      ...parameter,
      values: [...kept[at].keys()].map((index) => parameter.values[index]),
    })),
    rows: grid.rows.flatMap((row) => {
      const point = row.point.map((index, at) => kept[at].get(index) ?? -1);
      return point.includes(-1) ? [] : { ...row, point };
    }),
  };
}

/** Whether `text` is the value, as it was written or in another unit. */
function isValue(text: string, value: SweepParameter['values'][number], bareUnit: string): boolean {
  const [asked, written] = [text, value.text].map(splitUnit);
  if (text === value.text) return true;
  if (!asked || !written || value.number === null) return false;
  if (asked.unit === '') return asked.amount === value.number;
  const ratio = unitRatio(asked.unit, written.unit || bareUnit) ?? NaN;
  return Math.abs(asked.amount * ratio - written.amount) <= 1e-9 * Math.abs(written.amount);
}

/** What is about to go into a paper should not lose the warnings that came with it. */
function repeatWarnings(
  results: StoredResults,
  { rows }: SweepView,
  { figures, warn }: SelectionRequest,
): void {
  if (results.format === 'jocad-paper') {
    if (figures.some((figure) => /hitRate$/i.test(figure)))
      warn(
        "The paper's hit rates are for uniformly drawn requests, and its delays for Zipf demand.",
      );
    return;
  }
  for (const { message } of results.warnings ?? []) warn(message);
  if (results.format === 'jocad-sweep' && results.failures.length > 0)
    warn(`${counted(results.failures.length, 'unit')} failed, so some points are missing.`);
  for (const { kind, message } of distinctWarnings(rows.flatMap((row) => row.warnings))) {
    const concerned = rows.filter((row) => row.warnings.some((warning) => warning.kind === kind));
    warn(`${[...new Set(concerned.map(({ policy }) => policy))].join(', ')}: ${message}`);
  }
}

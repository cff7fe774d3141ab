import type { Estimate } from '../core/statistics.js';
import type { Warning } from '../core/warnings.js';
import { csvLine } from '../formats/output.js';
import type { StoredRun } from '../study/run-results.js';
import type { SolveResults } from '../study/solve-results.js';
import type { ValidationResults } from '../study/validation/results.js';

/** File names to their lines. */
export type CsvTables = Readonly<Record<string, Iterable<string>>>;

export function runTables(results: StoredRun): CsvTables {
  const { policies } = results;
  return {
    'results.csv': policyTable(results),
    'windows.csv': csvTable(
      policies.flatMap(({ name, windows }) =>
        windows.map((window) => ({ policy: name, ...window })),
      ),
    ),
    'nodes.csv': nodeTable(policies),
    'links.csv': csvTable(
      policies.flatMap(({ name: policy, links }) =>
        links.map(({ name, ...figures }) => ({ policy, link: name, ...figures })),
      ),
    ),
  };
}

export function solveTables(results: SolveResults): CsvTables {
  return {
    'results.csv': policyTable(results),
    'nodes.csv': nodeTable(results.policies),
  };
}

export function validationTables(results: ValidationResults): CsvTables {
  const { policies, loadSweep } = results;
  const row = ({
    name,
    bottleneck,
    ...figures
  }: Pick<(typeof policies)[number], 'name' | 'bottleneck'>): object => ({
    policy: name,
    ...figures,
    bottleneck: bottleneck?.link ?? null,
    bottleneckLoad: bottleneck?.load ?? null,
  });
  const byLoad = loadSweep?.points.flatMap(({ load, requestRate, policies }) =>
    policies.map((policy) => ({ load, requestRate, ...row(policy) })),
  );
  return {
    'results.csv': csvTable(policies.map((policy) => withWarnings(row(policy), policy, results))),
    'nodes.csv': nodeTable(policies),
    ...(byLoad && { 'loads.csv': csvTable(byLoad) }),
  };
}

function policyTable(results: StoredRun | SolveResults): Iterable<string> {
  return csvTable(
    results.policies.map(({ name, policy, warnings, ...figures }) =>
      withWarnings({ policy: name, algorithm: policy, ...figures }, { warnings }, results),
    ),
  );
}

interface Warned {
  readonly warnings?: readonly Warning[];
}

/** The kinds of the warnings that concern a row, for its last column. */
export function warningKinds(...sources: readonly Warned[]): string {
  const kinds = sources.flatMap(({ warnings = [] }) => warnings.map(({ kind }) => kind));
  return [...new Set(kinds)].join(' ');
}

function withWarnings(row: object, ...sources: readonly Warned[]): object {
  const others = Object.entries(row).filter(([name]) => name !== 'warnings');
  return { ...Object.fromEntries(others), warnings: warningKinds(...sources) };
}

function nodeTable(
  policies: readonly { name: string; nodes: readonly { id: string }[] }[],
): Iterable<string> {
  return csvTable(
    policies.flatMap(({ name, nodes }) =>
      nodes.map(({ id, ...figures }) => ({ policy: name, node: id, ...figures })),
    ),
  );
}

/** A column for each plain field, and two for each estimate. Lists and mappings are left out. */
export function* csvTable(rows: readonly object[]): Iterable<string> {
  const cellsOf = (row: object): [string, string | number | null][] =>
    Object.entries(row).flatMap(
      ([name, value]: [string, unknown]): [string, string | number | null][] => {
        if (value === null || typeof value === 'string' || typeof value === 'number')
          return [[name, value]];
        return isEstimate(value)
          ? [
              [name, value.mean],
              [`${name}Ci95`, value.ci95],
            ]
          : [];
      },
    );
  yield csvLine(cellsOf(rows[0]).map(([name]) => name));
  for (const row of rows) yield csvLine(cellsOf(row).map(([, value]) => value));
}

export function isEstimate(value: unknown): value is Estimate {
  const ci95: unknown = (value as Estimate | undefined)?.ci95;
  return ci95 === null || typeof ci95 === 'number';
}

/* Puts results of any kind in the shape of a sweep, so that one chart and one table serve them all. */
import { groups } from 'd3-array';
import type { Estimate } from '../../core/statistics.js';
import type { Warning } from '../../core/warnings.js';
import type { PaperResults } from '../../study/paper/results.js';
import { PATHS } from '../../study/paper/setup.js';
import type { SweepResults, SweepRow } from '../../study/sweep-results.js';
import { isEstimate } from '../csv-tables.js';
import type { Conditions } from '../fairness.js';
import { keyLabel } from '../key-labels.js';
import type { StoredResults } from '../stored.js';
import type { Grid } from '../sweep-view.js';

/** One policy at one point. */
interface Entry {
  /** By dimension. */
  readonly at: readonly (string | number)[];
  readonly policy: string;
  /** Its numbers and estimates are the figures. */
  readonly fields: object;
  readonly conditions?: Partial<Conditions>;
  readonly warnings?: readonly Warning[];
}

/** The name that `--x` and `--where` know it by, and its words. */
type Dimension = readonly [path: string, label: string];

const NODE: Dimension = ['node', 'Node'];

/** The lists that a policy's results may have, each with the field that tells its items apart. */
const BREAKDOWNS = [
  ['nodes', 'id', NODE],
  ['windows', 'start', ['time', 'Time since the start']],
  ['links', 'name', ['link', 'Link']],
  ['gateways', 'id', ['gateway', 'Gateway']],
  ['hitsByHops', 'hops', ['hops', 'Hops from the source']],
  ['rings', 'ring', ['ring', 'Ring around the node']],
] as const;

interface PolicyFields
  extends Partial<Record<(typeof BREAKDOWNS)[number][0], unknown>>, Partial<Conditions> {
  readonly name: string;
  readonly warnings: readonly Warning[];
}

/** The ways to look at the results, the usual one first. */
export function gridsOf(results: StoredResults): Grid[] {
  if (results.format === 'jocad-sweep') return sweepGrids(results);
  if (results.format === 'jocad-paper') return paperGrids(results);

  const policies: readonly PolicyFields[] = results.policies;
  const entryOf = (own: PolicyFields, at: Entry['at'], fields: object): Entry => ({
    at,
    policy: own.name,
    fields,
    conditions: own,
    warnings: own.warnings,
  });
  const start = results.format === 'jocad-run' ? results.start : 0;
  const grids = [
    gridOf(
      [],
      policies.map((own) => entryOf(own, [], own)),
    ),
    ...BREAKDOWNS.map(([list, key, dimension]) => {
      const entries = policies.flatMap((own) =>
        ((own[list] ?? []) as Record<string, string | number>[]).map(
          ({ [key]: value, ...fields }) =>
            entryOf(own, [list === 'windows' ? Number(value) - start : value], fields),
        ),
      );
      return gridOf([dimension], entries);
    }),
  ];
  if (results.format === 'jocad-validation' && results.loadSweep) {
    const entries = results.loadSweep.points.flatMap(({ load, requestRate, policies }) =>
      policies.map((own) => ({
        at: [load],
        policy: own.name,
        fields: { ...own, requestRate },
        warnings: own.isOverloaded ? [OVERLOADED] : [],
      })),
    );
    grids.push(gridOf([['load', 'Load as a multiple of the scenario’s']], entries));
  }
  return grids;
}

const OVERLOADED: Warning = {
  kind: 'saturated',
  message: "A link's queue grew at some loads, so their delays are not steady.",
};

function sweepGrids(results: SweepResults): Grid[] {
  const ids = [...new Set(results.rows.flatMap(({ nodes = [] }) => nodes.map(({ id }) => id)))];
  if (ids.length === 0) return [results];
  const indexes = new Map(ids.map((id, index) => [id, index]));
  const rows = results.rows.flatMap(({ nodes = [], ...row }) =>
    nodes.map(({ id, figures }) => ({
      ...row,
      point: [...row.point, indexes.get(id) ?? 0],
      figures,
    })),
  );
  const node = {
    path: NODE[0],
    label: NODE[1],
    values: ids.map((text) => ({ text, number: null })),
  };
  return [results, { ...results, parameters: [...results.parameters, node], rows }];
}

const EXPERIMENTS = {
  storage: PATHS.storage,
  contents: PATHS.contents,
  nodes: PATHS.nodes,
  optimum: PATHS.storage,
} as const;

function paperGrids({ delays, hits }: PaperResults): Grid[] {
  return Object.entries(EXPERIMENTS).map(([name, key]) => {
    const points = [...delays, ...hits].filter(({ experiment }) => experiment === name);
    const entries = groups(points, ({ graph, x, policy }) => `${graph} ${x} ${policy}`).map(
      ([, same]) => {
        const [{ graph, x, policy }] = same;
        const fields = Object.assign({}, ...same, { x: undefined }) as object;
        return { at: [x, graph], policy, fields };
      },
    );
    return gridOf(
      [
        [name, keyLabel(key)],
        ['graph', 'Graph'],
      ],
      entries,
    );
  });
}

function gridOf(dimensions: readonly Dimension[], entries: readonly Entry[]): Grid {
  const indexes = dimensions.map((_, dimension) => {
    const distinct = new Set(entries.map(({ at }) => at[dimension]));
    return new Map([...distinct].map((value, index) => [value, index]));
  });
  return {
    parameters: dimensions.map(([path, label], dimension) => ({
      path,
      label,
      values: [...indexes[dimension].keys()].map((value) => ({
        text: String(value),
        number: typeof value === 'number' ? value : null,
      })),
    })),
    rows: entries.map(({ at, policy, fields, conditions, warnings = [] }) => ({
      point: at.map((value, dimension) => indexes[dimension].get(value) ?? 0),
      policy,
      delivery: conditions?.delivery,
      hops: conditions?.hops ?? 1,
      association: conditions?.association ?? 'nearest',
      advantage: conditions?.advantage ?? null,
      replications: 1,
      figures: figuresOf(fields),
      warnings,
    })),
  };
}

/** A validation's `meanDelay` is the simulated one. */
function figuresOf(fields: object): SweepRow['figures'] {
  const figures: Record<string, Estimate> = {};
  for (const [name, value] of Object.entries(fields) as [string, unknown][]) {
    if (isEstimate(value)) figures[name] = value;
    else if (typeof value === 'number' || value === null)
      figures[name] = { mean: value, ci95: null };
  }
  return 'simulatedDelay' in figures ? { meanDelay: figures.simulatedDelay, ...figures } : figures;
}

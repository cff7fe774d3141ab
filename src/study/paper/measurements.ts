/* The sweeps of sim-configs/paper/, arranged for questions like "this policy's delay at 10 GB". */
import { range } from '../../core/arrays.js';
import { topologyGenerators } from '../../scenario/topology/generators.js';
import type { SweepResults, SweepRow } from '../sweep-results.js';
import { cooperativeHitRate, verticalHitRate } from './hit-formulas.js';
import { VARIABLES, BASELINES, PATHS, type Variable, type Graph } from './setup.js';
import type { Sample } from './samples.js';

/** The scenarios by their file names. One whose units others share comes before those. */
export const SCENARIOS = [
  ...(['case-study', 'optimum', ...VARIABLES, 'sharing', 'all-local'] as const),
  ...VARIABLES.map((variable) => `hits-${variable}` as const),
];
export type ScenarioName = (typeof SCENARIOS)[number];
export type Sweeps = Readonly<Record<ScenarioName, SweepResults>>;

/** Values in base units, by their paths in a scenario. */
type Setting = Readonly<Record<string, string | number>>;

/** A sweep over seeds, and at most one quantity. */
export class Curves {
  /** The values of that quantity. */
  readonly xs: readonly number[];
  readonly policies: readonly string[];

  /** @param fixed Picks one value of any other parameter that the sweep has. */
  constructor(
    private readonly sweep: SweepResults,
    private readonly fixed: Setting,
    private readonly variable?: Variable,
  ) {
    const parameter = variable && sweep.parameters.find(({ path }) => path === PATHS[variable]);
    this.xs = parameter?.values.map(({ number }) => number ?? NaN) ?? [];
    this.policies = [...new Set(sweep.rows.map(({ policy }) => policy))];
  }

  /** Without storage, all policies are the same. */
  get nonZeroXs(): number[] {
    return this.xs.filter((x) => x > 0);
  }

  figure(name: string, policy: string, x?: number): Sample {
    return this.rows(policy, x).map(({ figures }) => figures[name].mean ?? NaN);
  }

  delay(policy: string, x?: number): Sample {
    return this.figure('meanDelay', policy, x);
  }

  /** One figure of each node. The base station is the last. */
  byNode(name: string, policy: string, x?: number): { id: string; sample: Sample }[] {
    const seeds = this.rows(policy, x).map(({ nodes = [] }) => nodes);
    return seeds[0].map(({ id }, node) => ({
      id,
      sample: seeds.map((nodes) => nodes[node].figures[name].mean ?? NaN),
    }));
  }

  /** The numbers of nodes and contents at a point. */
  sizeAt(x: number): { nodes: number; contents: number } {
    const { topology, contents } = this.sweep.scenario as {
      topology: { nodes: number };
      contents: { count: number };
    };
    return {
      nodes: this.variable === 'nodes' ? x : topology.nodes,
      contents: this.variable === 'contents' ? x : contents.count,
    };
  }

  private rows(policy: string, x?: number): SweepRow[] {
    const wanted = { ...this.fixed, ...(this.variable && { [PATHS[this.variable]]: x }) };
    const isWanted = ({ point }: SweepRow): boolean =>
      this.sweep.parameters.every(({ path, values }, at) => {
        const { text, number } = values[point[at]];
        return path === 'seed' || wanted[path] === (number ?? text);
      });
    const rows = this.sweep.rows.filter((row) => row.policy === policy && isWanted(row));
    if (rows.length > 0) return rows;
    throw new Error(`"${this.sweep.title}" has no ${policy} at ${JSON.stringify(wanted)}.`);
  }
}

/** What the experiments measured on one graph. The two small problems do not depend on it. */
export class Measurements {
  readonly caseStudy: Curves;
  readonly optimum: Curves;
  readonly sharing: Curves;

  constructor(
    private readonly sweeps: Sweeps,
    readonly graph: Graph,
  ) {
    this.caseStudy = new Curves(sweeps['case-study'], {});
    this.optimum = new Curves(sweeps.optimum, {}, 'storage');
    this.sharing = new Curves(sweeps.sharing, { [PATHS.graph]: graph });
  }

  /** The static model. */
  along(variable: Variable): Curves {
    return new Curves(this.sweeps[variable], { [PATHS.graph]: this.graph }, variable);
  }

  /** The delay of the access hop alone, which every request must take. */
  allLocalDelay(variable: Variable, x: number): Sample {
    const { nodes, contents } = this.along(variable).sizeAt(x);
    const setting = { [PATHS.nodes]: nodes, [PATHS.contents]: contents };
    return new Curves(this.sweeps['all-local'], setting).delay('greedy');
  }

  /** The same placements, simulated with uniformly drawn requests. */
  hitsAlong(variable: Variable): Curves {
    return new Curves(this.sweeps[`hits-${variable}`], { [PATHS.graph]: this.graph }, variable);
  }

  /** Under uniform requests, h_n is the share of the contents that n holds. */
  formulaHitRate(variable: Variable, policy: string, x: number): Sample {
    const curves = this.along(variable);
    const held = curves.byNode('contents', policy, x);
    const { nodes, contents } = curves.sizeAt(x);
    const baseStation = nodes - 1;
    const links = [
      ...topologyGenerators[this.graph](nodes - 1).pairs(),
      ...range(nodes - 1).map((node) => [node, baseStation] as const),
    ];
    return held[0].sample.map((_, seed) => {
      const local = held.map(({ sample }) => sample[seed] / contents);
      // All of greedy's nodes hold the same, so the paper credits it with local hits only.
      if (policy === 'greedy') return local[0];
      return BASELINES.some((baseline) => baseline === policy)
        ? verticalHitRate(local)
        : cooperativeHitRate(local, links);
    });
  }
}

import { range, sum } from '../core/arrays.js';
import { NONE } from '../core/ids.js';
import { Random } from '../core/random.js';
import { Deadline } from './deadline.js';
import type { Subproblem } from './paper-centralized/constraints.js';
import { InteriorPoint } from './paper-centralized/interior-point.js';
import { Relaxation } from './paper-centralized/relaxation.js';
import type { Problem, Solution, SolverOptions } from './problem.js';

const DEFAULT_TAU = 0.01;
/** The default eta, as a share of the delay that the incumbent saves. */
const ETA_SHARE = 1e-4;
/** The default node budget: this much work over the cost of one node, up to a limit. */
const DEFAULT_WORK = 5e5;
const TERMS_PER_VARIABLE = 5;
const MAX_NODES = 1000;
/** The budget is shared among this many trees, unless that leaves each too few nodes. */
const MAX_TREES = 20;
const MIN_NODES_PER_TREE = 50;
/** The first barrier parameter: for the first root, and for a start that should be kept. */
const COLD_BARRIER = 0.2;
const WARM_BARRIER = 0.002;
/** How far a start is moved from the bounds toward the middle. */
const RECENTRE = 0.02;

/** An active problem of the tree. */
interface Branch {
  /** The variables fixed on the way from the root, with their values. */
  readonly fixed: ReadonlyMap<number, number>;
  /** The parent's solution and its value. */
  readonly start: Float64Array;
  readonly bound: number;
}

/**
 * The paper's Algorithm 1 (iBBA-IPM): depth-first branch and bound over the relaxation of P3.
 * The relaxation is not convex, so its values guide the search but prove no lower bound.
 */
export async function paperCentralized(
  problem: Problem,
  options: SolverOptions = {},
): Promise<Solution> {
  const relaxation = new Relaxation(problem);
  const search = new BranchAndBound(relaxation, options);
  // A local minimum can prune the optimum, so the search restarts from other points.
  const random = new Random('paper-centralized');
  do {
    const start = new Float64Array(relaxation.variableCount).map(() => random.next());
    await search.explore(start);
  } while (search.work.trees < MAX_TREES && (await search.mayContinue()));
  return { placement: relaxation.placementOf(search.incumbent), work: search.work };
}

class BranchAndBound {
  readonly work = { trees: 0, nodes: 0, newtonSteps: 0 };
  incumbent: Float64Array;
  /** The incumbent's value; the paper's beta_U. */
  private upperBound = 0;
  /** The delay that a typical copy saves in an empty network. */
  private readonly typicalSaving: number;
  private readonly gradient: Float64Array;
  private readonly nodeBudget: number;
  private readonly deadline: Deadline;

  constructor(
    private readonly relaxation: Relaxation,
    private readonly options: SolverOptions,
  ) {
    const { variableCount, termCount } = relaxation;
    this.deadline = new Deadline(options.timeLimit);
    const affordable = Math.ceil(DEFAULT_WORK / (termCount + TERMS_PER_VARIABLE * variableCount));
    this.nodeBudget = options.nodeBudget ?? Math.min(MAX_NODES, affordable);
    this.incumbent = new Float64Array(variableCount);
    this.gradient = new Float64Array(variableCount);
    relaxation.gradient(this.incumbent, this.gradient);
    this.typicalSaving = sum(this.gradient.map(Math.abs)) / variableCount;
  }

  async mayContinue(): Promise<boolean> {
    return this.work.nodes < this.nodeBudget && this.deadline.mayContinue();
  }

  /** Searches one tree. It is complete once beta_U is within eta of every active problem's bound. */
  async explore(start: Float64Array): Promise<void> {
    const active: Branch[] = [{ fixed: new Map(), start, bound: -Infinity }];
    this.work.trees++;
    const lastNode = this.work.nodes + Math.max(MIN_NODES_PER_TREE, this.nodeBudget / MAX_TREES);
    do {
      const branch = active.pop() as Branch;
      if (this.mayImprove(branch.bound)) active.push(...(await this.expand(branch)));
    } while (active.length > 0 && this.work.nodes < lastNode && (await this.mayContinue()));
  }

  private mayImprove(bound: number): boolean {
    return this.upperBound - bound > (this.options.eta ?? -ETA_SHARE * this.upperBound);
  }

  /** Solves one problem and returns its children, the one to search first last. */
  private async expand(branch: Branch): Promise<Branch[]> {
    const subproblem = this.subproblemOf(branch);
    const barrier = this.work.nodes++ === 0 ? COLD_BARRIER : WARM_BARRIER;
    const method = new InteriorPoint(this.relaxation, subproblem);
    this.work.newtonSteps += await method.solve(this.typicalSaving, barrier, this.deadline);
    const { x, free } = subproblem;
    this.round(x);

    // The paper's zeta: the largest fractional variable.
    const tau = this.options.tau ?? DEFAULT_TAU;
    let chosen = NONE;
    for (const variable of free) {
      const isFractional = Math.min(x[variable], 1 - x[variable]) >= tau;
      if (isFractional && (chosen === NONE || x[variable] > x[chosen])) chosen = variable;
    }
    if (chosen === NONE) return [];
    const bound = this.relaxation.value(x);
    return [0, 1].map((value) => ({
      fixed: new Map(branch.fixed).set(chosen, value),
      start: x,
      bound,
    }));
  }

  /** A copy that no longer fits is fixed at 0, so no branch is ever infeasible. */
  private subproblemOf({ fixed, start }: Branch): Subproblem {
    const { nodes, sizes, storages } = this.relaxation;
    const x = new Float64Array(start.length);
    const rooms = storages.slice();
    for (const [variable, value] of fixed) {
      x[variable] = value;
      rooms[nodes[variable]] -= value * sizes[variable];
    }
    const free = Int32Array.from(
      range(x.length).filter(
        (variable) => !fixed.has(variable) && sizes[variable] <= rooms[nodes[variable]],
      ),
    );

    const loads = new Float64Array(rooms.length);
    for (const variable of free) {
      x[variable] = start[variable] + RECENTRE * (0.5 - start[variable]);
      loads[nodes[variable]] += x[variable] * sizes[variable];
    }
    for (const variable of free) {
      x[variable] *= Math.min(
        1,
        ((1 - RECENTRE) * rooms[nodes[variable]]) / loads[nodes[variable]],
      );
    }
    return { x, free, rooms };
  }

  /** Offers `x` as an incumbent: the copies that help, by falling x, as far as they fit. */
  private round(x: Float64Array): void {
    const { relaxation, gradient } = this;
    const { nodes, sizes } = relaxation;
    const rooms = relaxation.storages.slice();
    const binary = new Float64Array(x.length);
    relaxation.gradient(x, gradient);
    for (const variable of range(x.length).sort((a, b) => x[b] - x[a])) {
      const helps = gradient[variable] < 0 || x[variable] > 0.5;
      if (!helps || sizes[variable] > rooms[nodes[variable]]) continue;
      binary[variable] = 1;
      rooms[nodes[variable]] -= sizes[variable];
    }
    const value = relaxation.value(binary);
    if (value < this.upperBound) [this.incumbent, this.upperBound] = [binary, value];
  }
}

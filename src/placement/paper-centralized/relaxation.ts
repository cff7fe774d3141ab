import { NONE } from '../../core/ids.js';
import { ORIGIN } from '../../model/network.js';
import { idleTime } from '../../model/routes.js';
import type { Placement } from '../../model/placement.js';
import type { Problem } from '../problem.js';
import { rankingsOf } from '../rankings.js';

/**
 * The objective of the paper's RP with y and z eliminated: the mean delay to expect if copies are
 * drawn independently, with chances x. This is the delay's multilinear extension, so it is exact on
 * binary points and not convex.
 *
 * A pair of the demand has a term for each node that may serve it, in the delivery rule's order.
 * There is a variable only for a copy that fits its node and appears in some term.
 */
export class Relaxation {
  /** Per variable, its node, content and bytes. Variables ascend by content. */
  readonly nodes: Int32Array;
  readonly contents: Int32Array;
  readonly sizes: Float64Array;
  readonly storages: Float64Array;
  /** The mean delay without any cache. */
  readonly uncached: number;
  /** Per pair, where its terms start. */
  private readonly starts: Int32Array;
  private readonly variables: Int32Array;
  /** Per term, its source's delay minus the origin's, times the pair's share of the demand. */
  private readonly delays: Float64Array;
  /** Per term, at the last `gradient`: the chance that no earlier source holds the content. */
  private readonly reachChances: Float64Array;
  /** Per term, likewise: its delay minus the expected delay of the sources after it. */
  private readonly marginalDelays: Float64Array;

  constructor({ network, delivery, sizes, demand }: Problem) {
    const rankings = rankingsOf(delivery);
    const nodes: number[] = [];
    const contents: number[] = [];
    const variables: number[] = [];
    const delays: number[] = [];
    const latest = new Int32Array(network.nodes.length).fill(NONE);
    this.starts = new Int32Array(demand.places.length + 1);
    let uncached = 0;
    sizes.forEach((bytes, content) => {
      const first = nodes.length;
      for (let pair = demand.starts[content]; pair < demand.starts[content + 1]; pair++) {
        const place = demand.places[pair];
        const share = demand.weights[pair] / demand.total;
        const miss = idleTime(delivery.places[place].origin, bytes);
        uncached += share * miss;
        for (const route of rankings[place].of(bytes)) {
          const { source } = route;
          if (source === ORIGIN || bytes > network.nodes[source].storage) continue;
          if (latest[source] < first) {
            latest[source] = nodes.push(source) - 1;
            contents.push(content);
          }
          variables.push(latest[source]);
          delays.push(share * (idleTime(route, bytes) - miss));
        }
        this.starts[pair + 1] = variables.length;
      }
    });
    this.uncached = uncached;
    this.nodes = Int32Array.from(nodes);
    this.contents = Int32Array.from(contents);
    this.sizes = Float64Array.from(contents, (content) => sizes[content]);
    this.storages = Float64Array.from(network.nodes, ({ storage }) => storage);
    this.variables = Int32Array.from(variables);
    this.delays = Float64Array.from(delays);
    this.reachChances = new Float64Array(delays.length);
    this.marginalDelays = new Float64Array(delays.length);
  }

  get variableCount(): number {
    return this.nodes.length;
  }

  get termCount(): number {
    return this.variables.length;
  }

  /** The mean delay at `x`, minus `uncached`. */
  value(x: Float64Array): number {
    const { starts, variables, delays } = this;
    let total = 0;
    for (let pair = 1; pair < starts.length; pair++) {
      let expected = 0;
      for (let term = starts[pair] - 1; term >= starts[pair - 1]; term--) {
        expected += x[variables[term]] * (delays[term] - expected);
      }
      total += expected;
    }
    return total;
  }

  gradient(x: Float64Array, result: Float64Array): void {
    const { starts, variables, delays, reachChances, marginalDelays } = this;
    result.fill(0);
    for (let pair = 1; pair < starts.length; pair++) {
      const from = starts[pair - 1];
      const to = starts[pair];
      for (let term = to - 1, expected = 0; term >= from; term--) {
        marginalDelays[term] = delays[term] - expected;
        expected += x[variables[term]] * marginalDelays[term];
      }
      for (let term = from, chance = 1; term < to; term++) {
        reachChances[term] = chance;
        result[variables[term]] += chance * marginalDelays[term];
        chance *= 1 - x[variables[term]];
      }
    }
  }

  /** The Hessian times `direction`. `x` must be the point of the last `gradient`. */
  hessianTimes(x: Float64Array, direction: Float64Array, result: Float64Array): void {
    const { starts, variables, reachChances, marginalDelays } = this;
    result.fill(0);
    for (let pair = 1; pair < starts.length; pair++) {
      const from = starts[pair - 1];
      const to = starts[pair];
      for (let term = to - 1, expectedSlope = 0; term >= from; term--) {
        const variable = variables[term];
        result[variable] -= reachChances[term] * expectedSlope;
        expectedSlope =
          (1 - x[variable]) * expectedSlope + direction[variable] * marginalDelays[term];
      }
      for (let term = from, reachSlope = 0; term < to; term++) {
        const variable = variables[term];
        result[variable] += reachSlope * marginalDelays[term];
        reachSlope = (1 - x[variable]) * reachSlope - direction[variable] * reachChances[term];
      }
    }
  }

  /** The placement of a binary point. */
  placementOf(x: Float64Array): Placement {
    const placement = Array.from(this.storages, (): number[] => []);
    x.forEach((value, variable) => {
      if (value === 1) placement[this.nodes[variable]].push(this.contents[variable]);
    });
    return placement;
  }
}

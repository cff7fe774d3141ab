import { cachingNodes, type Savings } from './savings.js';

/** Keeps step sizes finite where a pair saves nothing. */
const MIN_SCALE = 1e-100;
/** A node's fractions may miss its storage by this share. The bound is valid whatever they are. */
const FILL_TOLERANCE = 1e-4;
const MAX_FILL_TRIALS = 60;

/**
 * The Lagrangian dual with one multiplier per (place, content) pair, on the constraint that the pair
 * has one source (Fisher, "The Lagrangian relaxation method for solving integer programming
 * problems", Management Science, 1981). The problem then separates into a fractional knapsack per
 * node, in which a copy's profit is what its assignments save above their pairs' multipliers.
 *
 * Any multipliers give an upper bound. Good ones, and a solution of the linear relaxation, come
 * from the primal-dual hybrid gradient method with a step size per variable (Pock and Chambolle,
 * "Diagonal preconditioning for first order primal-dual algorithms", ICCV 2011).
 */
export class DemandDual {
  /** Per copy, the fraction held, and the same extrapolated by its last change. */
  private readonly fractions: Float64Array;
  private readonly extrapolated: Float64Array;
  private readonly profits: Float64Array;
  private readonly copySteps: Float64Array;
  private readonly pairMultipliers: Float64Array;
  private readonly pairSteps: Float64Array;
  /**
   * Per pair, its multiplier's lower limit. It is negative only where any holder at all has to
   * serve the pair, and one is slower than the origin: the base station under `neighbour-first`.
   */
  private readonly minPairMultipliers: Float64Array;
  /** Per item, the fraction of it that is cached anywhere, and that fraction's step size. */
  private readonly presences: Float64Array;
  private readonly extrapolatedPresences: Float64Array;
  private readonly presenceSteps: Float64Array;
  /** Per node, the multiplier of its storage constraint, in saving per byte. */
  readonly storageMultipliers: Float64Array;
  private readonly nodes: readonly number[];
  private readonly savings: Savings;

  constructor(savings: Savings, start: Uint8Array) {
    this.savings = byFallingSaving(savings);
    const { copyCount, pairStarts, assignmentStarts } = savings;
    const itemCount = pairStarts.length - 1;
    const pairCount = assignmentStarts.length - 1;
    this.nodes = cachingNodes(savings);
    this.fractions = Float64Array.from(start);
    this.extrapolated = this.fractions.slice();
    this.profits = new Float64Array(copyCount);
    this.pairMultipliers = new Float64Array(pairCount);
    this.pairSteps = new Float64Array(pairCount);
    this.minPairMultipliers = new Float64Array(pairCount);
    this.presences = new Float64Array(itemCount).fill(1);
    this.extrapolatedPresences = this.presences.slice();
    this.presenceSteps = new Float64Array(itemCount);
    this.storageMultipliers = savings.minMultipliers.slice();

    const scales = new Float64Array(copyCount);
    for (let item = 0; item < itemCount; item++) this.scaleItem(item, scales);
    this.copySteps = scales.map((scale) => 1 / scale);
  }

  /** @param penalty Pushes fractions away from a half; 0 solves the relaxation as it is. */
  step(penalty: number): void {
    this.profits.set(this.savings.copyBonuses);
    for (let item = 0; item < this.presences.length; item++) this.dualStep(item);
    for (const node of this.nodes) this.primalStep(node, penalty);
  }

  /** The dual function at the present multipliers: no placement saves more. */
  upperBound(): number {
    const { pairStarts, copyStarts, copySizes, storage } = this.savings;
    let total = 0;
    for (let item = 0; item < this.presences.length; item++) {
      let multipliers = 0;
      for (let pair = pairStarts[item]; pair < pairStarts[item + 1]; pair++) {
        multipliers += this.pairMultipliers[pair];
      }
      total += Math.max(0, multipliers);
    }
    for (const node of this.nodes) {
      const multiplier = this.storageMultipliers[node];
      let knapsackBound = multiplier * storage[node];
      for (let copy = copyStarts[node]; copy < copyStarts[node + 1]; copy++) {
        knapsackBound += Math.max(0, this.profits[copy] - multiplier * copySizes[copy]);
      }
      total += knapsackBound;
    }
    return total;
  }

  rounded(): Uint8Array {
    return Uint8Array.from(this.fractions, Math.round);
  }

  /** Sets step sizes by the size of each pair's savings, and adds those up per copy in `scales`. */
  private scaleItem(item: number, scales: Float64Array): void {
    const { pairStarts, assignmentStarts, assignmentCopies, assignmentSavings } = this.savings;
    let itemCopies = 0;
    let itemScale = 0;
    for (let pair = pairStarts[item]; pair < pairStarts[item + 1]; pair++) {
      const first = assignmentStarts[pair];
      const origin = assignmentStarts[pair + 1] - 1;
      let scale = MIN_SCALE;
      for (let assignment = first; assignment < origin; assignment++) {
        scale = Math.max(scale, Math.abs(assignmentSavings[assignment]));
      }
      for (let assignment = first; assignment < origin; assignment++) {
        if (scales[assignmentCopies[assignment]] === 0) itemCopies++;
        scales[assignmentCopies[assignment]] += scale;
      }
      this.pairSteps[pair] = scale / (origin - first);
      itemScale += scale;
    }
    for (let pair = pairStarts[item]; pair < pairStarts[item + 1]; pair++) {
      const origin = assignmentStarts[pair + 1] - 1;
      if (origin - assignmentStarts[pair] < itemCopies || assignmentSavings[origin - 1] >= 0)
        continue;
      this.minPairMultipliers[pair] = assignmentSavings[origin - 1];
      this.presenceSteps[item] = 1 / itemScale;
    }
  }

  /** Raises a pair's multiplier if its sources hold more than one whole copy, else lowers it. */
  private dualStep(item: number): void {
    const { pairStarts, assignmentStarts, assignmentCopies, assignmentSavings } = this.savings;
    const { pairMultipliers, extrapolated, profits } = this;
    const wanted = this.extrapolatedPresences[item];
    let multipliers = 0;
    for (let pair = pairStarts[item]; pair < pairStarts[item + 1]; pair++) {
      const first = assignmentStarts[pair];
      const origin = assignmentStarts[pair + 1] - 1;
      const step = this.pairSteps[pair];
      // The proximal step: only assignments that save more than the new multiplier count.
      let multiplier = pairMultipliers[pair] - step * wanted;
      for (
        let assignment = first;
        assignment < origin && assignmentSavings[assignment] > multiplier;
        assignment++
      ) {
        multiplier = Math.min(
          assignmentSavings[assignment],
          multiplier + step * extrapolated[assignmentCopies[assignment]],
        );
      }
      multiplier = Math.max(multiplier, this.minPairMultipliers[pair]);
      for (
        let assignment = first;
        assignment < origin && assignmentSavings[assignment] > multiplier;
        assignment++
      ) {
        profits[assignmentCopies[assignment]] += assignmentSavings[assignment] - multiplier;
      }
      pairMultipliers[pair] = multiplier;
      multipliers += multiplier;
    }
    const presence = clamp(this.presences[item] + this.presenceSteps[item] * multipliers);
    this.extrapolatedPresences[item] = 2 * presence - this.presences[item];
    this.presences[item] = presence;
  }

  /** A gradient step on a node's fractions, projected onto its storage constraint. */
  private primalStep(node: number, penalty: number): void {
    const { copyStarts, copySizes } = this.savings;
    const { fractions, extrapolated, profits, copySteps } = this;
    const [from, to] = [copyStarts[node], copyStarts[node + 1]];
    // The dual step has used the extrapolated values, so their array can hold the targets.
    const targets = extrapolated;
    for (let copy = from; copy < to; copy++) {
      const fraction = fractions[copy];
      targets[copy] = fraction + copySteps[copy] * profits[copy] + penalty * (fraction - 0.5);
    }
    const multiplier = (this.storageMultipliers[node] = this.multiplierThatFits(node, targets));
    for (let copy = from; copy < to; copy++) {
      const fraction = clamp(targets[copy] - multiplier * copySteps[copy] * copySizes[copy]);
      extrapolated[copy] = Math.max(0, 2 * fraction - fractions[copy]);
      fractions[copy] = fraction;
    }
  }

  /** The projection's multiplier, by Newton's method safeguarded by bisection. */
  private multiplierThatFits(node: number, targets: Float64Array): number {
    const { copyStarts, copySizes, storage, minMultipliers } = this.savings;
    const { copySteps } = this;
    const [from, to] = [copyStarts[node], copyStarts[node + 1]];
    const floor = minMultipliers[node];
    let multiplier = this.storageMultipliers[node];
    for (let trial = 0, low = -1, high = Infinity; trial < MAX_FILL_TRIALS; trial++) {
      let excess = -storage[node];
      let slope = 0;
      for (let copy = from; copy < to; copy++) {
        const sensitivity = copySteps[copy] * copySizes[copy];
        const fraction = targets[copy] - multiplier * sensitivity;
        if (fraction <= 0) continue;
        excess += Math.min(1, fraction) * copySizes[copy];
        if (fraction < 1) slope += sensitivity * copySizes[copy];
      }
      if (Math.abs(excess) <= FILL_TOLERANCE * storage[node]) break;
      if (excess > 0) low = multiplier;
      else if (multiplier === floor) break;
      else high = multiplier;
      const next = Math.max(floor, multiplier + excess / slope);
      if (next > low && next < high) multiplier = next;
      else if (high < Infinity) multiplier = (Math.max(low, floor) + high) / 2;
      else multiplier = 2 * multiplier || 1 / (copySteps[from] * copySizes[from]);
    }
    return multiplier;
  }
}

/**
 * The relaxation lets a pair take its best holder, and its steps stop at the first assignment that
 * saves too little. But a rule may rank a slow source first, such as a far node in range.
 */
function byFallingSaving(given: Savings): Savings {
  const { assignmentStarts: starts } = given;
  let { assignmentCopies: copies, assignmentSavings: savings } = given;
  for (let pair = 0; pair + 1 < starts.length; pair++) {
    for (let next = starts[pair] + 1; next < starts[pair + 1] - 1; next++) {
      const saving = savings[next];
      if (saving <= savings[next - 1]) continue;
      if (savings === given.assignmentSavings)
        [copies, savings] = [copies.slice(), savings.slice()];
      const copy = copies[next];
      let at = next;
      for (; at > starts[pair] && savings[at - 1] < saving; at--) {
        savings[at] = savings[at - 1];
        copies[at] = copies[at - 1];
      }
      savings[at] = saving;
      copies[at] = copy;
    }
  }
  return { ...given, assignmentCopies: copies, assignmentSavings: savings };
}

function clamp(fraction: number): number {
  return fraction < 0 ? 0 : fraction > 1 ? 1 : fraction;
}

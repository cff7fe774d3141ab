import { dot } from '../../core/arrays.js';
import { NONE } from '../../core/ids.js';
import { planBeam, type BeamPlan, type BeamSettings, type Stage } from './beam-plan.js';
import { lowestBit, type HolderSets, type ItemSets } from './holder-sets.js';
import type { WorkCounter } from './work-counter.js';
import { Shortlist } from './shortlist.js';

interface BeamResult {
  /** Per item, its set. They may overfill a node if no placement was found. */
  readonly choice: Int32Array;
  /** Proven: no placement that is better than `choice` saves more. */
  readonly upperBound: number;
}

/** Partial placements that have decided the same items. */
interface Layer {
  count: number;
  /** Per state and axis, the bytes left. */
  readonly room: Float64Array;
  readonly losses: Float64Array;
  readonly heuristicLosses: Float64Array;
}

/**
 * Beam search (Ow and Morton, "Filtered beam search in scheduling", 1988) over the items' holder
 * sets, keeping the `width` best partial placements. A placement saves the dual's upper bound less
 * its *loss*: the reduced costs of its sets plus the multipliers times its unused room. States that
 * must lose `maxLoss` are pruned, so a beam that never fills up is an exact branch and bound.
 */
export class BeamSearch {
  private readonly axisCount: number;
  private readonly plan: BeamPlan;
  private layer: Layer;
  private spare: Layer;
  private readonly shortlist: Shortlist;
  /** Per stage and state, the state that it came from and the option that it took. */
  private readonly backPointers: { parents: Int32Array; optionIndexes: Int32Array }[] = [];

  constructor(
    private readonly sets: HolderSets,
    private readonly settings: BeamSettings,
    private readonly counter: WorkCounter,
  ) {
    const { width } = settings;
    this.plan = planBeam(sets, settings, counter);
    this.axisCount = sets.storage.length;
    this.shortlist = new Shortlist(width);
    [this.layer, this.spare] = [1, 0].map((count) => ({
      count,
      room: new Float64Array(width * this.axisCount),
      losses: new Float64Array(width),
      heuristicLosses: new Float64Array(width),
    }));
    this.layer.room.set(sets.storage);
    for (const { item, options } of this.plan.settled)
      this.take(this.layer, 0, options[0].axisBits, item);
  }

  run(): BeamResult {
    const { settled, stages } = this.plan;
    for (const stage of stages) {
      this.expand(stage);
      if (this.shortlist.count === 0) break;
      this.advance(stage);
    }

    const choice = new Int32Array(this.sets.items.length);
    for (const { index, options } of [...settled, ...stages]) choice[index] = options[0].set;
    for (let depth = this.backPointers.length - 1, state = this.bestState(); depth >= 0; depth--) {
      const { index, options } = stages[depth];
      choice[index] = options[this.backPointers[depth].optionIndexes[state]].set;
      state = this.backPointers[depth].parents[state];
    }
    const leastLoss = Math.min(this.plan.leastOmittedLoss, this.shortlist.leastRejectedLoss);
    return { choice, upperBound: this.settings.bounding.upperBound - leastLoss };
  }

  /**
   * Scores every state's children and offers them to the shortlist. A score is the loss so far by
   * the heuristic dual, plus an estimate of what the later items must lose to fill the room that is
   * left rather than their mean usage. Taking that usage as normally distributed makes the estimate
   * a quadratic form in the inverse covariance.
   */
  private expand({ item, options, minBytes, maxBytes, minSize, mean, covariance }: Stage): void {
    const { axisCount, layer, shortlist, counter } = this;
    const { bounding, heuristic, maxLoss } = this.settings;
    const { multipliers } = bounding;
    const { size } = item;
    const half = heuristic.temperature / 2;
    const offset = new Float64Array(axisCount);
    const gradient = new Float64Array(axisCount);
    const extraWaste = new Float64Array(axisCount);
    const optionScores = options.map(({ axisBits, heuristicLoss }) => {
      for (let axis = 0; axis < axisCount; axis++)
        gradient[axis] = offset[axis] = size * ((axisBits >> axis) & 1);
      return heuristicLoss + half * dot(covariance.solve(gradient), offset);
    });

    shortlist.clear();
    for (let state = 0; state < layer.count; state++) {
      let loss = layer.losses[state];
      let full = 0;
      for (let axis = 0; axis < axisCount; axis++) {
        const room = layer.room[state * axisCount + axis];
        const waste = unusableBytes(room, maxBytes[axis], minSize[axis]);
        loss += multipliers[axis] * waste;
        extraWaste[axis] =
          multipliers[axis] * (unusableBytes(room - size, maxBytes[axis], minSize[axis]) - waste);
        if (room - size < minBytes[axis]) full |= 1 << axis;
        gradient[axis] = offset[axis] = room - mean[axis];
      }
      const score = layer.heuristicLosses[state] + half * dot(covariance.solve(gradient), offset);
      let optionIndex = 0;
      for (
        ;
        optionIndex < options.length && layer.losses[state] + options[optionIndex].loss < maxLoss;
        optionIndex++
      ) {
        const { axisBits } = options[optionIndex];
        if ((axisBits & full) !== 0) continue;
        let childLoss = loss + options[optionIndex].loss;
        let childScore = score + optionScores[optionIndex];
        for (let rest = axisBits; rest !== 0; rest &= rest - 1) {
          const axis = lowestBit(rest);
          childLoss += extraWaste[axis];
          childScore -= 2 * half * size * gradient[axis];
        }
        if (childLoss < maxLoss) shortlist.offer(state, optionIndex, childScore, childLoss);
      }
      counter.work += 2 * optionIndex + axisCount * (axisCount + 4) + 100;
    }
    counter.work += 500 + options.length * axisCount * axisCount;
  }

  /** Makes the shortlist the next layer. Of states with the same room, only the best stays. */
  private advance({ item, options }: Stage): void {
    const { axisCount, layer, spare: next, shortlist } = this;
    shortlist.trim();
    const parents = new Int32Array(shortlist.count);
    const optionIndexes = new Int32Array(shortlist.count);
    const table = new Int32Array(2 ** (33 - Math.clz32(shortlist.count))).fill(NONE);
    next.count = 0;
    for (let entry = 0; entry < shortlist.count; entry++) {
      const parent = shortlist.states[entry];
      const option = options[shortlist.optionIndexes[entry]];
      for (let axis = 0; axis < axisCount; axis++) {
        next.room[next.count * axisCount + axis] = layer.room[parent * axisCount + axis];
      }
      this.take(next, next.count, option.axisBits, item);
      const loss = layer.losses[parent] + option.loss;
      const state = this.firstWithSameRoom(next, table);
      if (state === next.count) next.count++;
      else if (next.losses[state] <= loss) continue;
      next.losses[state] = loss;
      next.heuristicLosses[state] = layer.heuristicLosses[parent] + option.heuristicLoss;
      parents[state] = parent;
      optionIndexes[state] = shortlist.optionIndexes[entry];
    }
    this.backPointers.push({ parents, optionIndexes });
    [this.layer, this.spare] = [next, layer];
  }

  /** Looks up the state just past the layer's end in a hash table, and enters it if it is new. */
  private firstWithSameRoom({ room, count: state }: Layer, table: Int32Array): number {
    const { axisCount } = this;
    let hash = 0;
    for (let axis = 0; axis < axisCount; axis++) {
      hash = Math.imul(hash ^ room[state * axisCount + axis], 0x9e3779b1);
      hash ^= hash >>> 15;
    }
    for (; ; hash++) {
      const other = table[hash & (table.length - 1)];
      if (other === NONE) return (table[hash & (table.length - 1)] = state);
      let axis = 0;
      while (axis < axisCount && room[other * axisCount + axis] === room[state * axisCount + axis])
        axis++;
      if (axis === axisCount) return other;
    }
  }

  private take({ room }: Layer, state: number, axisBits: number, { size }: ItemSets): void {
    for (let rest = axisBits; rest !== 0; rest &= rest - 1) {
      room[state * this.axisCount + lowestBit(rest)] -= size;
    }
  }

  private bestState(): number {
    const { axisCount, layer } = this;
    const totals = layer.losses
      .subarray(0, layer.count)
      .map(
        (loss, state) =>
          loss + dot(this.settings.bounding.multipliers, layer.room.subarray(state * axisCount)),
      );
    return totals.reduce((best, total, state) => (total < totals[best] ? state : best), 0);
  }
}

/** The part of `room` that the later items cannot fill. */
function unusableBytes(room: number, maxBytes: number, minSize: number): number {
  return room < minSize ? room : room > maxBytes ? room - maxBytes : 0;
}

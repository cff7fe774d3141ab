import { dot } from '../../core/arrays.js';
import { NONE } from '../../core/ids.js';
import { planBeam, type BeamPlan, type BeamSettings, type Stage } from './beam-plan.js';
import { lowestBit, type HolderSets, type ItemSets } from './holder-sets.js';
import type { Meter } from './meter.js';
import { Shortlist } from './shortlist.js';

interface BeamResult {
  /** Per item, its set. They may overfill a node if no placement was found. */
  readonly choice: Int32Array;
  /** Proven: no placement that is better than `choice` saves more. */
  readonly limit: number;
}

/** Partial placements that have decided the same items. */
interface Layer {
  count: number;
  /** Per state and axis, the bytes left. */
  readonly room: Float64Array;
  readonly losses: Float64Array;
  readonly guideLosses: Float64Array;
}

/**
 * Decides the items one by one, keeping the `width` most promising partial placements. A
 * placement saves the proof's limit less its *loss*: that of its sets plus the price of its unused
 * room. Those that must lose `tolerated` are dropped, so a beam that never fills up is exact.
 */
export class Beam {
  private readonly axes: number;
  private readonly plan: BeamPlan;
  private layer: Layer;
  private spare: Layer;
  private readonly shortlist: Shortlist;
  /** Per stage and state, the state that it came from and the option that it took. */
  private readonly trail: { parents: Int32Array; picks: Int32Array }[] = [];

  constructor(
    private readonly sets: HolderSets,
    private readonly settings: BeamSettings,
    private readonly meter: Meter,
  ) {
    const { width } = settings;
    this.plan = planBeam(sets, settings, meter);
    this.axes = sets.storage.length;
    this.shortlist = new Shortlist(width);
    [this.layer, this.spare] = [1, 0].map((count) => ({
      count,
      room: new Float64Array(width * this.axes),
      losses: new Float64Array(width),
      guideLosses: new Float64Array(width),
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
    for (let depth = this.trail.length - 1, state = this.bestState(); depth >= 0; depth--) {
      const { index, options } = stages[depth];
      choice[index] = options[this.trail[depth].picks[state]].set;
      state = this.trail[depth].parents[state];
    }
    const leastLoss = Math.min(this.plan.leastOmittedLoss, this.shortlist.leastRejectedLoss);
    return { choice, limit: this.settings.proof.limit - leastLoss };
  }

  /**
   * Offers every state's options to the shortlist. The promise of a state is its loss by the
   * guiding prices, plus what the later items must lose to fill its room rather than their mean
   * usage. Taking that usage as normally distributed makes this a quadratic form.
   */
  private expand({ item, options, least, most, smallest, mean, covariance }: Stage): void {
    const { axes, layer, shortlist, meter } = this;
    const { proof, guide, tolerated } = this.settings;
    const { prices } = proof;
    const { size } = item;
    const half = guide.temperature / 2;
    const offset = new Float64Array(axes);
    const pull = new Float64Array(axes);
    const extraWaste = new Float64Array(axes);
    const ownScores = options.map(({ axisBits, guideLoss }) => {
      for (let axis = 0; axis < axes; axis++)
        pull[axis] = offset[axis] = size * ((axisBits >> axis) & 1);
      return guideLoss + half * dot(covariance.solve(pull), offset);
    });

    shortlist.clear();
    for (let state = 0; state < layer.count; state++) {
      let loss = layer.losses[state];
      let full = 0;
      for (let axis = 0; axis < axes; axis++) {
        const room = layer.room[state * axes + axis];
        const waste = wasteOf(room, most[axis], smallest[axis]);
        loss += prices[axis] * waste;
        extraWaste[axis] =
          prices[axis] * (wasteOf(room - size, most[axis], smallest[axis]) - waste);
        if (room - size < least[axis]) full |= 1 << axis;
        pull[axis] = offset[axis] = room - mean[axis];
      }
      const score = layer.guideLosses[state] + half * dot(covariance.solve(pull), offset);
      let pick = 0;
      for (
        ;
        pick < options.length && layer.losses[state] + options[pick].loss < tolerated;
        pick++
      ) {
        const { axisBits } = options[pick];
        if ((axisBits & full) !== 0) continue;
        let childLoss = loss + options[pick].loss;
        let childScore = score + ownScores[pick];
        for (let rest = axisBits; rest !== 0; rest &= rest - 1) {
          const axis = lowestBit(rest);
          childLoss += extraWaste[axis];
          childScore -= 2 * half * size * pull[axis];
        }
        if (childLoss < tolerated) shortlist.offer(state, pick, childScore, childLoss);
      }
      meter.work += 2 * pick + axes * (axes + 4) + 100;
    }
    meter.work += 500 + options.length * axes * axes;
  }

  /** Makes the shortlist the next layer. Of states with the same room, only the best stays. */
  private advance({ item, options }: Stage): void {
    const { axes, layer, spare: next, shortlist } = this;
    shortlist.trim();
    const parents = new Int32Array(shortlist.count);
    const picks = new Int32Array(shortlist.count);
    const table = new Int32Array(2 ** (33 - Math.clz32(shortlist.count))).fill(NONE);
    next.count = 0;
    for (let entry = 0; entry < shortlist.count; entry++) {
      const parent = shortlist.states[entry];
      const option = options[shortlist.picks[entry]];
      for (let axis = 0; axis < axes; axis++) {
        next.room[next.count * axes + axis] = layer.room[parent * axes + axis];
      }
      this.take(next, next.count, option.axisBits, item);
      const loss = layer.losses[parent] + option.loss;
      const state = this.firstWithSameRoom(next, table);
      if (state === next.count) next.count++;
      else if (next.losses[state] <= loss) continue;
      next.losses[state] = loss;
      next.guideLosses[state] = layer.guideLosses[parent] + option.guideLoss;
      parents[state] = parent;
      picks[state] = shortlist.picks[entry];
    }
    this.trail.push({ parents, picks });
    [this.layer, this.spare] = [next, layer];
  }

  /** Looks up the state just past the layer's end in a hash table, and enters it if it is new. */
  private firstWithSameRoom({ room, count: state }: Layer, table: Int32Array): number {
    const { axes } = this;
    let hash = 0;
    for (let axis = 0; axis < axes; axis++) {
      hash = Math.imul(hash ^ room[state * axes + axis], 0x9e3779b1);
      hash ^= hash >>> 15;
    }
    for (; ; hash++) {
      const other = table[hash & (table.length - 1)];
      if (other === NONE) return (table[hash & (table.length - 1)] = state);
      let axis = 0;
      while (axis < axes && room[other * axes + axis] === room[state * axes + axis]) axis++;
      if (axis === axes) return other;
    }
  }

  private take({ room }: Layer, state: number, axisBits: number, { size }: ItemSets): void {
    for (let rest = axisBits; rest !== 0; rest &= rest - 1) {
      room[state * this.axes + lowestBit(rest)] -= size;
    }
  }

  private bestState(): number {
    const { axes, layer } = this;
    const totals = layer.losses
      .subarray(0, layer.count)
      .map(
        (loss, state) => loss + dot(this.settings.proof.prices, layer.room.subarray(state * axes)),
      );
    return totals.reduce((best, total, state) => (total < totals[best] ? state : best), 0);
  }
}

/** The part of `room` that must stay unused. */
function wasteOf(room: number, most: number, smallest: number): number {
  return room < smallest ? room : room > most ? room - most : 0;
}

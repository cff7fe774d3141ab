import { range } from '../../core/arrays.js';
import type { Comparison } from './compare.js';
import type { Crossing, LoadPoint, LoadSweep } from './results.js';

const DEFAULT_POINTS = 10;
/** The busiest link's load in the busy hour, at the two ends of a sweep that the user leaves to us. */
const MIN_LOAD = 0.03;
const MAX_LOAD = 0.9;

/** Loads from where every policy is nearly idle to where even the best is nearly saturated. */
export function defaultLoads(comparisons: readonly Comparison[], busyHourRate = 0): number[] {
  const peakFactor = Math.max(1, busyHourRate / comparisons[0].requestRate());
  const busiest = comparisons
    .flatMap((comparison) => comparison.bottleneck()?.load ?? [])
    .map((load) => load * peakFactor);
  if (busiest.length === 0) return [1];
  const lowest = Math.sqrt(MIN_LOAD / Math.max(...busiest));
  const highest = Math.sqrt(MAX_LOAD / Math.min(...busiest));
  // Squares put more points at light loads, where the 5% limit lies.
  const loads = range(DEFAULT_POINTS).map(
    (step) => (lowest + ((highest - lowest) * step) / (DEFAULT_POINTS - 1)) ** 2,
  );
  return [...new Set(loads.map((load) => Number(load.toPrecision(2))))];
}

/** @param comparisons By load, ascending, and then by policy. */
export function summariseLoads(
  names: readonly string[],
  loads: readonly number[],
  comparisons: readonly (readonly Comparison[])[],
): LoadSweep {
  const points = loads.map((load, index) => pointOf(names, load, comparisons[index]));
  const limits = names.map((name, policy) => ({
    name,
    fivePercent: crossing(points, policy, 0.05),
    twentyFivePercent: crossing(points, policy, 0.25),
  }));
  return { points, limits };
}

function pointOf(
  names: readonly string[],
  load: number,
  comparisons: readonly Comparison[],
): LoadPoint {
  const policies = comparisons.map((comparison, policy) => ({
    name: names[policy],
    ...comparison.delays(),
    error: comparison.error.estimate(),
    bottleneck: comparison.bottleneck(),
    isOverloaded: comparison.warnings.some(
      ({ kind }) => kind === 'saturated' || kind === 'overloaded-at-peak',
    ),
  }));
  const reversals = policies.flatMap((favourite, one) =>
    policies.flatMap((rival, other) => {
      if ((favourite.staticDelay ?? NaN) >= (rival.staticDelay ?? NaN)) return [];
      const { mean, ci95 } = comparisons[one].delayAbove(comparisons[other]);
      return (mean ?? 0) > (ci95 ?? 0)
        ? [{ betterInModel: favourite.name, betterInSimulation: rival.name }]
        : [];
    }),
  );
  return { load, requestRate: comparisons[0].requestRate(), policies, reversals };
}

/** Interpolates 1 / (1 + error), which a single shared link makes exactly linear in the load. */
function crossing(points: readonly LoadPoint[], policy: number, level: number): Crossing {
  const curve = points.map(({ load, policies }) => ({
    load,
    bottleneckLoad: policies[policy].bottleneck?.load ?? 0,
    speed: 1 / (1 + Math.abs(policies[policy].error.mean ?? 0)),
  }));
  const target = 1 / (1 + level);
  const first = curve.findIndex(({ speed }) => speed <= target);
  if (first <= 0) {
    const { load, bottleneckLoad } = curve[first === 0 ? 0 : curve.length - 1];
    return { where: first === 0 ? 'below' : 'above', load, bottleneckLoad };
  }
  const [before, after] = [curve[first - 1], curve[first]];
  const share = (before.speed - target) / (before.speed - after.speed);
  const between = (key: 'load' | 'bottleneckLoad'): number =>
    before[key] + share * (after[key] - before[key]);
  return { where: 'at', load: between('load'), bottleneckLoad: between('bottleneckLoad') };
}

/*
 * Finds where a noisy figure meets a target. It bisects the means, which change smoothly with the
 * value because all values get the same random numbers. The uncertainty inverts the figure's
 * confidence interval: it spans the values at which that interval does not exclude the target.
 */
import type { Estimate } from '../../core/statistics.js';

/** One value that was tried. */
export interface Trial {
  readonly amount: number;
  readonly figure: Estimate;
}

export interface Goal {
  /** Whether the figure is to lie under the target, or over it. */
  readonly side: 'under' | 'over';
  readonly target: number;
  /** Whether a figure equal to the target misses it. */
  readonly isStrict: boolean;
}

export interface Brackets<T extends Trial> {
  /** The first trial whose mean meets the target. */
  readonly found?: T;
  /** The last one before it whose whole interval misses the target. */
  readonly clearMiss?: T;
  /** The first one from it on whose whole interval meets the target. */
  readonly clearHit?: T;
}

/** A limit of the uncertainty is known to this share of its distance from the answer. */
const LIMIT_PRECISION = 1 / 3;
/** A turn by less than this share of the figure's whole span is taken for noise. */
const NOISE = 0.02;

/** @param margin 1 asks it of the whole interval, 0 of the mean, and -1 of any part of the interval. */
function meets({ figure }: Trial, { side, target, isStrict }: Goal, margin: number): boolean {
  if (figure.mean === null) return false;
  const room = (side === 'under' ? 1 : -1) * (target - figure.mean) - margin * (figure.ci95 ?? 0);
  return isStrict ? room > 0 : room >= 0;
}

/** @param trials In the order of the search: the most wanted value first. */
export function bracketsOf<T extends Trial>(trials: readonly T[], goal: Goal): Brackets<T> {
  const index = trials.findIndex((trial) => meets(trial, goal, 0));
  if (index < 0) return {};
  return {
    found: trials[index],
    clearMiss: trials.slice(0, index).findLast((trial) => !meets(trial, goal, -1)),
    clearHit: trials.slice(index).find((trial) => meets(trial, goal, 1)),
  };
}

/**
 * The pairs of neighbouring amounts between which to try next: first for the answer, and then for
 * the limits of its uncertainty. None when the search is over.
 * @param isNarrow Whether nothing between two amounts is worth a trial.
 */
export function gapsToHalve(
  trials: readonly Trial[],
  goal: Goal,
  isNarrow: (a: number, b: number) => boolean,
): [number, number][] {
  const { found, clearMiss, clearHit } = bracketsOf(trials, goal);
  if (!found) return [];
  const gapAt = (trial: Trial | undefined, side: number): [number, number][] => {
    const other = trial && (trials[trials.indexOf(trial) + side] as Trial | undefined);
    if (!trial || !other || isNarrow(trial.amount, other.amount)) return [];
    const distance = Math.abs(trial.amount - found.amount);
    const isWide = Math.abs(trial.amount - other.amount) > LIMIT_PRECISION * distance;
    return isWide ? [[trial.amount, other.amount]] : [];
  };
  const own = gapAt(found, -1);
  return own.length > 0 ? own : [...gapAt(clearMiss, 1), ...gapAt(clearHit, -1)];
}

/** Two trials between which the figure clearly gets worse, although the search needs it to improve. */
export function reversalIn<T extends Trial>(
  trials: readonly T[],
  { side }: Goal,
): [T, T] | undefined {
  const known = trials.filter(({ figure }) => figure.mean !== null);
  const badness = ({ figure }: Trial, margin: number): number =>
    (side === 'under' ? 1 : -1) * (figure.mean ?? 0) + margin * (figure.ci95 ?? 0);
  const means = known.map((trial) => badness(trial, 0));
  let largest = NOISE * (Math.max(...means) - Math.min(...means));
  let pair: [T, T] | undefined;
  known.forEach((earlier, index) => {
    for (const later of known.slice(index + 1)) {
      const rise = badness(later, -1) - badness(earlier, 1);
      if (rise > largest) [largest, pair] = [rise, [earlier, later]];
    }
  });
  return pair;
}

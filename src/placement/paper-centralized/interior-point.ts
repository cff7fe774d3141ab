import { dot } from '../../core/arrays.js';
import type { Pace } from '../pace.js';
import { ConjugateGradients, type QuadraticModel } from './conjugate-gradients.js';
import { Constraints, type Subproblem } from './constraints.js';
import type { Relaxation } from './relaxation.js';

/** The barrier parameter falls by this factor at a time, down to this share of a copy's worth. */
const BARRIER_FALL = 0.2;
const LAST_BARRIER = 1e-5;
/** It falls once a step promises less than this share of it per free variable, or has to. */
const CENTRED = 0.02;
const MOST_STEPS_PER_BARRIER = 30;
const MOST_BACKTRACKS = 12;

/** The paper's IP: a primal-dual log-barrier method that finds a local minimum of a subproblem. */
export class InteriorPoint implements QuadraticModel {
  readonly gradient: Float64Array;
  private readonly x: Float64Array;
  private readonly free: Int32Array;
  private readonly constraints: Constraints;
  /** Per constraint, the paper's lambda. */
  private readonly multipliers: Float64Array;
  /** Scratch vectors: over the free variables, over the constraints, and over all variables. */
  private readonly move: Float64Array;
  private readonly perRow: Float64Array;
  private readonly wide: Float64Array;
  private readonly wideResult: Float64Array;

  constructor(
    private readonly relaxation: Relaxation,
    subproblem: Subproblem,
  ) {
    this.x = subproblem.x;
    this.free = subproblem.free;
    this.constraints = new Constraints(relaxation, subproblem);
    this.gradient = new Float64Array(this.free.length);
    this.move = new Float64Array(this.free.length);
    this.multipliers = new Float64Array(this.constraints.slacks.length);
    this.perRow = new Float64Array(this.constraints.slacks.length);
    this.wide = new Float64Array(this.x.length);
    this.wideResult = new Float64Array(this.x.length);
  }

  /**
   * Moves the subproblem's `x` to a local minimum and returns the number of Newton steps.
   * @param worth The delay that a typical copy saves.
   * @param firstBarrier The first gamma, as a share of `worth`. A large one forgets the start.
   */
  async solve(worth: number, firstBarrier: number, pace: Pace): Promise<number> {
    const search = new ConjugateGradients(this.free.length);
    let steps = 0;
    this.multipliers.set(this.constraints.slacks.map((slack) => (firstBarrier * worth) / slack));
    for (let level = firstBarrier; level >= LAST_BARRIER; level *= BARRIER_FALL) {
      const barrier = level * worth;
      for (let step = 0; step < MOST_STEPS_PER_BARRIER && (await pace.mayContinue()); step++) {
        steps++;
        this.linearise(barrier);
        const direction = search.minimise(this);
        const promise = -dot(this.gradient, direction);
        const hasMoved = promise > 0 && this.advance(direction, barrier);
        if (!hasMoved || promise < CENTRED * barrier * this.free.length) break;
      }
    }
    return steps;
  }

  hessianTimes(direction: Float64Array, result: Float64Array): void {
    const { constraints, free, wide, perRow: forces } = this;
    wide.fill(0);
    for (let index = 0; index < free.length; index++) wide[free[index]] = direction[index];
    this.relaxation.hessianTimes(this.x, wide, this.wideResult);
    constraints.times(direction, forces);
    for (let row = 0; row < forces.length; row++) forces[row] *= constraints.stiffness[row];
    this.combine(forces, result);
  }

  precondition(vector: Float64Array, result: Float64Array): void {
    this.constraints.solve(vector, result);
  }

  /** Sets the gradient and the curvature of the barrier function at `x`. */
  private linearise(barrier: number): void {
    const { constraints, perRow: forces } = this;
    constraints.setMultipliers(this.multipliers);
    for (let row = 0; row < forces.length; row++) forces[row] = -barrier / constraints.slacks[row];
    this.relaxation.gradient(this.x, this.wideResult);
    this.combine(forces, this.gradient);
  }

  /** The objective's part, from `wideResult`, plus the constraints' part. */
  private combine(forces: Float64Array, result: Float64Array): void {
    const { free, wideResult } = this;
    for (let index = 0; index < free.length; index++) result[index] = wideResult[free[index]];
    this.constraints.addTransposed(forces, result);
  }

  /** Backtracks until the barrier function falls, and returns whether it did. */
  private advance(direction: Float64Array, barrier: number): boolean {
    const { relaxation, constraints, x, free, move, wide: trial, perRow: changes } = this;
    const { slacks, stiffness } = constraints;
    const before = relaxation.value(x);
    trial.set(x);
    for (let attempt = 0, length = 1; attempt < MOST_BACKTRACKS; attempt++, length /= 3) {
      for (let index = 0; index < free.length; index++) move[index] = length * direction[index];
      constraints.bend(move);
      constraints.times(move, changes);
      for (let index = 0; index < free.length; index++) {
        trial[free[index]] = x[free[index]] + move[index];
      }
      let rise = relaxation.value(trial) - before;
      for (let row = 0; row < slacks.length; row++) {
        rise -= barrier * Math.log(1 + changes[row] / slacks[row]);
      }
      // A point outside the constraints gives NaN or Infinity.
      if (!(rise < 0)) continue;
      x.set(trial);
      for (let row = 0; row < slacks.length; row++) {
        const newton = barrier / slacks[row] - stiffness[row] * changes[row];
        slacks[row] += changes[row];
        // A multiplier below its central value would let the next step overshoot that bound.
        this.multipliers[row] = Math.max(newton, barrier / slacks[row]);
      }
      return true;
    }
    return false;
  }
}

import { dot } from '../../core/arrays.js';
import type { Deadline } from '../deadline.js';
import { ConjugateGradients, type QuadraticModel } from './conjugate-gradients.js';
import { Constraints, type Subproblem } from './constraints.js';
import type { Relaxation } from './relaxation.js';

/** The barrier parameter falls by this factor at a time, down to this share of a typical saving. */
const BARRIER_FACTOR = 0.2;
const MIN_BARRIER = 1e-5;
/** It falls early once a step predicts less than this share of it per free variable. */
const CENTRING_TOLERANCE = 0.02;
const MAX_STEPS_PER_BARRIER = 30;
const MAX_BACKTRACKS = 12;

/**
 * The paper's IP: a primal-dual interior-point method with a line search (Nocedal and Wright,
 * "Numerical Optimization", 2006, chapter 19). It finds a local minimum of a subproblem.
 */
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
  private readonly full: Float64Array;
  private readonly fullResult: Float64Array;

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
    this.full = new Float64Array(this.x.length);
    this.fullResult = new Float64Array(this.x.length);
  }

  /**
   * Moves the subproblem's `x` to a local minimum and returns the number of Newton steps.
   * @param typicalSaving The delay that a typical copy saves.
   * @param firstBarrier The first gamma, as a share of that. A large one forgets the start.
   */
  async solve(typicalSaving: number, firstBarrier: number, deadline: Deadline): Promise<number> {
    const search = new ConjugateGradients(this.free.length);
    let steps = 0;
    this.multipliers.set(
      this.constraints.slacks.map((slack) => (firstBarrier * typicalSaving) / slack),
    );
    for (let level = firstBarrier; level >= MIN_BARRIER; level *= BARRIER_FACTOR) {
      const barrier = level * typicalSaving;
      for (let step = 0; step < MAX_STEPS_PER_BARRIER && (await deadline.mayContinue()); step++) {
        steps++;
        this.linearise(barrier);
        const direction = search.minimise(this);
        const predictedFall = -dot(this.gradient, direction);
        const hasMoved = predictedFall > 0 && this.lineSearch(direction, barrier);
        if (!hasMoved || predictedFall < CENTRING_TOLERANCE * barrier * this.free.length) break;
      }
    }
    return steps;
  }

  hessianTimes(direction: Float64Array, result: Float64Array): void {
    const { constraints, free, full, perRow } = this;
    full.fill(0);
    for (let index = 0; index < free.length; index++) full[free[index]] = direction[index];
    this.relaxation.hessianTimes(this.x, full, this.fullResult);
    constraints.times(direction, perRow);
    for (let row = 0; row < perRow.length; row++) perRow[row] *= constraints.curvatures[row];
    this.combine(perRow, result);
  }

  precondition(vector: Float64Array, result: Float64Array): void {
    this.constraints.solve(vector, result);
  }

  /** Sets the gradient and the curvature of the barrier function at `x`. */
  private linearise(barrier: number): void {
    const { constraints, perRow } = this;
    constraints.setMultipliers(this.multipliers);
    for (let row = 0; row < perRow.length; row++) perRow[row] = -barrier / constraints.slacks[row];
    this.relaxation.gradient(this.x, this.fullResult);
    this.combine(perRow, this.gradient);
  }

  /** The objective's part, from `fullResult`, plus the constraints' part. */
  private combine(perRow: Float64Array, result: Float64Array): void {
    const { free, fullResult } = this;
    for (let index = 0; index < free.length; index++) result[index] = fullResult[free[index]];
    this.constraints.addTransposed(perRow, result);
  }

  /** Backtracks until the barrier function falls, and returns whether it did. */
  private lineSearch(direction: Float64Array, barrier: number): boolean {
    const { relaxation, constraints, x, free, move, full: trial, perRow: changes } = this;
    const { slacks, curvatures } = constraints;
    const before = relaxation.value(x);
    trial.set(x);
    for (let attempt = 0, length = 1; attempt < MAX_BACKTRACKS; attempt++, length /= 3) {
      for (let index = 0; index < free.length; index++) move[index] = length * direction[index];
      constraints.project(move);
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
        const newton = barrier / slacks[row] - curvatures[row] * changes[row];
        slacks[row] += changes[row];
        // A multiplier below its central value would let the next step overshoot that bound.
        this.multipliers[row] = Math.max(newton, barrier / slacks[row]);
      }
      return true;
    }
    return false;
  }
}

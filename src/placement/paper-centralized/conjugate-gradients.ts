import { dot } from '../../core/arrays.js';

/** The quadratic model of a function round a point. */
export interface QuadraticModel {
  readonly gradient: Float64Array;
  hessianTimes(direction: Float64Array, result: Float64Array): void;
  /** Multiplies by the inverse of a positive definite approximation of the Hessian. */
  precondition(vector: Float64Array, result: Float64Array): void;
}

const MAX_ITERATIONS = 12;
/** The residual's squared norm has to fall by this factor. */
const ACCURACY = 1e-2;
/** A direction whose curvature is below this share of the preconditioner's counts as flat. */
const MIN_CURVATURE = 0.1;

/**
 * Minimises quadratic models by truncated, preconditioned conjugate gradients (Steihaug, SIAM
 * Journal on Numerical Analysis, 1983), without the trust region.
 */
export class ConjugateGradients {
  private readonly step: Float64Array;
  private readonly residual: Float64Array;
  private readonly direction: Float64Array;
  private readonly product: Float64Array;

  constructor(length: number) {
    this.step = new Float64Array(length);
    this.residual = new Float64Array(length);
    this.direction = new Float64Array(length);
    this.product = new Float64Array(length);
  }

  /** A step downhill, valid until the next call. A flat or concave direction ends the search. */
  minimise(model: QuadraticModel): Float64Array {
    const { step, residual, direction, product } = this;
    step.fill(0);
    for (let index = 0; index < step.length; index++) residual[index] = -model.gradient[index];
    model.precondition(residual, direction);
    let norm = dot(residual, direction);
    let directionNorm = norm;
    const enough = ACCURACY * norm;
    for (let iteration = 0; iteration < MAX_ITERATIONS && norm > Math.max(0, enough); iteration++) {
      model.hessianTimes(direction, product);
      const curvature = dot(direction, product);
      const least = MIN_CURVATURE * directionNorm;
      const length = norm / Math.max(curvature, least);
      for (let index = 0; index < step.length; index++) {
        step[index] += length * direction[index];
        residual[index] -= length * product[index];
      }
      if (curvature < least) break;
      model.precondition(residual, product);
      const ratio = dot(residual, product) / norm;
      norm *= ratio;
      directionNorm = norm + ratio * ratio * directionNorm;
      for (let index = 0; index < step.length; index++) {
        direction[index] = product[index] + ratio * direction[index];
      }
    }
    return step;
  }
}

import type { Relaxation } from './relaxation.js';

/** One of the paper's SPs: some variables are fixed, and the others share the room that is left. */
export interface Subproblem {
  /** The fixed values, and a start for the free ones: inside (0, 1) and strictly within the room. */
  readonly x: Float64Array;
  readonly free: Int32Array;
  /** Per node, the bytes that the fixed variables leave. */
  readonly rooms: Float64Array;
}

/** No move goes further than this share of the way to a bound. */
const FRACTION_TO_BOUNDARY = 0.9;
const PROJECTION_ROUNDS = 4;

/**
 * The inequalities of a subproblem, in rows: each free variable's lower bound, then each one's upper
 * bound, then each node's storage as a share of its room. Vectors run over the free variables.
 */
export class Constraints {
  /** Per row, the paper's sigma. */
  readonly slacks: Float64Array;
  /** Per row, the barrier's curvature: the paper's lambda / sigma. */
  readonly curvatures: Float64Array;
  /** Per free variable, its storage row, and its coefficient there. */
  private readonly rows: Int32Array;
  private readonly shares: Float64Array;
  /** The factors of the inverse Hessian, per free variable and per storage row. */
  private readonly inverseCurvatures: Float64Array;
  private readonly loads: Float64Array;
  private readonly sensitivities: Float64Array;

  constructor({ nodes, sizes }: Relaxation, { x, free, rooms }: Subproblem) {
    const count = free.length;
    const rowCount = 2 * count + rooms.length;
    this.rows = free.map((variable) => 2 * count + nodes[variable]);
    this.shares = new Float64Array(count);
    this.slacks = new Float64Array(rowCount).fill(1);
    free.forEach((variable, index) => {
      this.shares[index] = sizes[variable] / rooms[nodes[variable]];
      this.slacks[index] = x[variable];
      this.slacks[count + index] -= x[variable];
      this.slacks[this.rows[index]] -= this.shares[index] * x[variable];
    });
    this.curvatures = new Float64Array(rowCount);
    this.inverseCurvatures = new Float64Array(rowCount);
    this.loads = new Float64Array(rowCount);
    this.sensitivities = new Float64Array(rowCount);
  }

  /** How `move` changes each slack: the Jacobian, the paper's W, times it. */
  times(move: Float64Array, result: Float64Array): void {
    const { rows, shares } = this;
    result.fill(0, 2 * rows.length);
    for (let index = 0; index < rows.length; index++) {
      result[index] = move[index];
      result[rows.length + index] = -move[index];
      result[rows[index]] -= shares[index] * move[index];
    }
  }

  /** Adds the transposed Jacobian times `perRow` to `result`. */
  addTransposed(perRow: Float64Array, result: Float64Array): void {
    const { rows, shares } = this;
    for (let index = 0; index < rows.length; index++) {
      const bounds = perRow[index] - perRow[rows.length + index];
      result[index] += bounds - shares[index] * perRow[rows[index]];
    }
  }

  /** Prepares `solve` and `project`, by the Sherman-Morrison formula. */
  setMultipliers(multipliers: Float64Array): void {
    const { rows, shares, slacks, curvatures, inverseCurvatures } = this;
    const count = rows.length;
    for (let row = 0; row < slacks.length; row++) curvatures[row] = multipliers[row] / slacks[row];
    for (let row = 2 * count; row < slacks.length; row++)
      inverseCurvatures[row] = 1 / curvatures[row];
    for (let index = 0; index < count; index++) {
      inverseCurvatures[index] = 1 / (curvatures[index] + curvatures[count + index]);
      inverseCurvatures[rows[index]] += shares[index] * shares[index] * inverseCurvatures[index];
    }
  }

  /** Multiplies by the inverse of the barrier's Hessian: a diagonal plus rank one per node. */
  solve(vector: Float64Array, result: Float64Array): void {
    const { rows, shares, inverseCurvatures, loads } = this;
    loads.fill(0, 2 * rows.length);
    for (let index = 0; index < rows.length; index++) {
      loads[rows[index]] += shares[index] * inverseCurvatures[index] * vector[index];
    }
    for (let index = 0; index < rows.length; index++) {
      const correction = loads[rows[index]] / inverseCurvatures[rows[index]];
      result[index] = inverseCurvatures[index] * (vector[index] - shares[index] * correction);
    }
  }

  /**
   * Projects a move into the interior: stops each variable short of its bounds, and lets the others
   * of its node make up the bytes. Shortening the whole move instead would let any one of thousands
   * of variables stall it.
   */
  project(move: Float64Array): void {
    const { rows, slacks, sensitivities, loads: excess } = this;
    const count = rows.length;
    this.times(move, excess);
    for (let row = 2 * count; row < slacks.length; row++) {
      excess[row] = Math.max(0, -FRACTION_TO_BOUNDARY * slacks[row] - excess[row]);
    }
    this.clip(move, excess);
    for (let round = 0; round < PROJECTION_ROUNDS; round++) {
      for (let index = 0; index < count; index++) {
        if (sensitivities[index] > 0)
          move[index] -= (sensitivities[index] * excess[rows[index]]) / sensitivities[rows[index]];
      }
      for (let row = 2 * count; row < slacks.length; row++)
        if (sensitivities[row] > 0) excess[row] = 0;
      if (!this.clip(move, excess)) return;
    }
  }

  /**
   * Adds what it cuts off to each storage row's `excess`, and sets `sensitivities` to how much of
   * that each variable and each row can take up. Returns whether it cut anything.
   */
  private clip(move: Float64Array, excess: Float64Array): boolean {
    const { rows, shares, slacks, inverseCurvatures, sensitivities } = this;
    let isCut = false;
    sensitivities.fill(0, 2 * rows.length);
    for (let index = 0; index < rows.length; index++) {
      const lowest = -FRACTION_TO_BOUNDARY * slacks[index];
      const highest = FRACTION_TO_BOUNDARY * slacks[rows.length + index];
      if (move[index] > lowest && move[index] < highest) {
        sensitivities[index] = shares[index] * inverseCurvatures[index];
        sensitivities[rows[index]] += shares[index] * sensitivities[index];
      } else {
        const kept = move[index] < 0 ? lowest : highest;
        isCut ||= kept !== move[index];
        excess[rows[index]] += shares[index] * (kept - move[index]);
        move[index] = kept;
        sensitivities[index] = 0;
      }
    }
    return isCut;
  }
}

/** Solves linear systems of one symmetric, positive definite matrix A = L L'. */
export class Cholesky {
  private readonly lower: Float64Array;

  /** @param matrix Row by row. */
  constructor(
    matrix: Float64Array,
    private readonly size: number,
  ) {
    const lower = (this.lower = new Float64Array(size * size));
    for (let row = 0; row < size; row++) {
      for (let column = 0; column <= row; column++) {
        let rest = matrix[row * size + column];
        for (let k = 0; k < column; k++) rest -= lower[row * size + k] * lower[column * size + k];
        // The floor keeps a nearly singular matrix positive in spite of rounding.
        lower[row * size + column] =
          column < row
            ? rest / lower[column * size + column]
            : Math.sqrt(Math.max(rest, 1e-12 * matrix[row * size + row]));
      }
    }
  }

  /** Replaces b by the x with A x = b. */
  solve(vector: Float64Array): Float64Array {
    const { lower, size } = this;
    for (let row = 0; row < size; row++) {
      for (let k = 0; k < row; k++) vector[row] -= lower[row * size + k] * vector[k];
      vector[row] /= lower[row * size + row];
    }
    for (let row = size - 1; row >= 0; row--) {
      for (let k = row + 1; k < size; k++) vector[row] -= lower[k * size + row] * vector[k];
      vector[row] /= lower[row * size + row];
    }
    return vector;
  }
}

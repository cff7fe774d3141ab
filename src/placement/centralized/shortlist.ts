/** Top-k selection: keeps the `width` lowest-scoring of the (state, option) entries offered. */
export class Shortlist {
  count = 0;
  readonly states: Int32Array;
  readonly optionIndexes: Int32Array;
  /** The least loss of any entry that was ever turned away. */
  leastRejectedLoss = Infinity;
  private readonly scores: Float64Array;
  private readonly losses: Float64Array;
  private cutoff = Infinity;

  constructor(private readonly width: number) {
    this.states = new Int32Array(2 * width);
    this.optionIndexes = new Int32Array(2 * width);
    this.scores = new Float64Array(2 * width);
    this.losses = new Float64Array(2 * width);
  }

  clear(): void {
    this.count = 0;
    this.cutoff = Infinity;
  }

  offer(state: number, optionIndex: number, score: number, loss: number): void {
    if (!(score < this.cutoff)) return this.reject(loss);
    this.put(this.count++, state, optionIndex, score, loss);
    if (this.count === this.states.length) this.trim();
  }

  /** Drops all but the best `width`. */
  trim(): void {
    const { count, width, states, optionIndexes, scores, losses } = this;
    if (count <= width) return;
    const sorted = scores.slice(0, count).sort();
    const cutoff = (this.cutoff = sorted[width - 1]);
    let ties = width - sorted.indexOf(cutoff);
    this.count = 0;
    for (let entry = 0; entry < count; entry++) {
      if (scores[entry] < cutoff || (scores[entry] === cutoff && ties-- > 0)) {
        this.put(this.count++, states[entry], optionIndexes[entry], scores[entry], losses[entry]);
      } else {
        this.reject(losses[entry]);
      }
    }
  }

  private put(
    entry: number,
    state: number,
    optionIndex: number,
    score: number,
    loss: number,
  ): void {
    this.states[entry] = state;
    this.optionIndexes[entry] = optionIndex;
    this.scores[entry] = score;
    this.losses[entry] = loss;
  }

  private reject(loss: number): void {
    if (loss < this.leastRejectedLoss) this.leastRejectedLoss = loss;
  }
}

/** Keeps the `width` lowest-scoring of the (state, pick) entries that it is offered. */
export class Shortlist {
  count = 0;
  readonly states: Int32Array;
  readonly picks: Int32Array;
  /** The least loss of any entry that was ever turned away. */
  leastRejectedLoss = Infinity;
  private readonly scores: Float64Array;
  private readonly losses: Float64Array;
  private cutoff = Infinity;

  constructor(private readonly width: number) {
    this.states = new Int32Array(2 * width);
    this.picks = new Int32Array(2 * width);
    this.scores = new Float64Array(2 * width);
    this.losses = new Float64Array(2 * width);
  }

  clear(): void {
    this.count = 0;
    this.cutoff = Infinity;
  }

  offer(state: number, pick: number, score: number, loss: number): void {
    if (!(score < this.cutoff)) return this.reject(loss);
    this.put(this.count++, state, pick, score, loss);
    if (this.count === this.states.length) this.trim();
  }

  /** Drops all but the best `width`. */
  trim(): void {
    const { count, width, states, picks, scores, losses } = this;
    if (count <= width) return;
    const sorted = scores.slice(0, count).sort();
    const cutoff = (this.cutoff = sorted[width - 1]);
    let ties = width - sorted.indexOf(cutoff);
    this.count = 0;
    for (let entry = 0; entry < count; entry++) {
      if (scores[entry] < cutoff || (scores[entry] === cutoff && ties-- > 0)) {
        this.put(this.count++, states[entry], picks[entry], scores[entry], losses[entry]);
      } else {
        this.reject(losses[entry]);
      }
    }
  }

  private put(entry: number, state: number, pick: number, score: number, loss: number): void {
    this.states[entry] = state;
    this.picks[entry] = pick;
    this.scores[entry] = score;
    this.losses[entry] = loss;
  }

  private reject(loss: number): void {
    if (loss < this.leastRejectedLoss) this.leastRejectedLoss = loss;
  }
}

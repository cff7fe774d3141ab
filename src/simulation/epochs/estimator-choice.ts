/** What the `adaptive` estimator went by. */
export interface EstimatorChoice {
  /** How many past periods its counts hold, on average over its memories. */
  readonly memory: number;
  /** The shares of its prediction that come from the whole network's counts, and from homes'. */
  readonly pooling: number;
  readonly byHome: number;
}

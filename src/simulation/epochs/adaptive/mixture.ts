/** The fit goes by the last periods: the fewest of these that have enough observations. */
const PERIODS = { min: 8, max: 64 };
const MIN_OBSERVATIONS = 4096;
/** Each fit goes on from the last one's weights. */
const ITERATIONS = 30;
/** Made-up requests that favour equal weights, and keep a predictor from dying out. */
const PRIOR_REQUESTS = 4;

export interface Evidence {
  /** Per observed request and predictor, the rate that it gave such requests. A row's scale is free. */
  readonly rates: readonly number[];
  /** How many requests each observed one stands for. */
  readonly weight: number;
  /** The requests observed in the period, by this mixture or another, so that all look back alike. */
  readonly size: number;
  /** Per predictor, all the requests that it expected. */
  readonly expected: ArrayLike<number>;
}

/**
 * The weights with which a sum of predicted rates best explains recent periods, each predicted before
 * it was seen: Poisson regression with weights of 0 or more, by expectation-maximisation.
 */
export class Mixture {
  readonly weights: Float64Array;
  private readonly periods: Evidence[] = [];
  private observations = 0;

  constructor(private readonly predictors: number) {
    this.weights = new Float64Array(predictors).fill(1 / predictors);
  }

  get hasEvidence(): boolean {
    return this.periods.length > 0;
  }

  add(period: Evidence): void {
    const { periods } = this;
    periods.push(period);
    this.observations += period.size;
    while (
      periods.length > PERIODS.max ||
      (periods.length > PERIODS.min && this.observations - periods[0].size >= MIN_OBSERVATIONS)
    )
      this.observations -= (periods.shift() as Evidence).size;
    // The less a period adds to what is known, the closer the last fit already is.
    const iterations = ITERATIONS * Math.min(1, PERIODS.min / periods.length);
    for (let step = 0; step < iterations; step++) this.improve();
  }

  private improve(): void {
    const { weights, predictors } = this;
    const explained = new Float64Array(predictors).fill(PRIOR_REQUESTS / predictors);
    const exposure = new Float64Array(predictors).fill(PRIOR_REQUESTS);
    for (const { rates, weight, expected } of this.periods) {
      for (let at = 0; at < predictors; at++) exposure[at] += expected[at];
      for (let row = 0; row < rates.length; row += predictors) {
        let mixed = 0;
        for (let at = 0; at < predictors; at++) mixed += weights[at] * rates[row + at];
        if (mixed === 0) continue;
        const scale = weight / mixed;
        for (let at = 0; at < predictors; at++)
          explained[at] += scale * weights[at] * rates[row + at];
      }
    }
    for (let at = 0; at < predictors; at++) weights[at] = explained[at] / exposure[at];
  }
}

import { dot, grown, range, sum } from '../../../core/arrays.js';
import { NONE } from '../../../core/ids.js';
import type { Demand } from '../../../model/demand.js';
import type { EstimatorChoice } from '../estimator-choice.js';
import type { RequestCounts } from '../request-counts.js';
import type { RequestSample } from '../request-sample.js';
import { FadedCounts, MEMORIES, RETENTIONS } from './faded-counts.js';
import { forecast, type ScopeWeights } from './forecast.js';
import { Mixture } from './mixture.js';

/** Whose requests a predictor counts. A mixture has each scope's memories in turn. */
const [PLACE, NETWORK, HOME] = [0, 1, 2];
const SCOPES = 3;
/** A content that was requested in 1 period, in 2 to 3, 4 to 7, 8 to 15, or more. */
const CLASSES = 5;

/**
 * Predicts a content's share of a place's requests as a weighted sum of its past shares: under
 * several memories, and in its place, in the whole network and by users' homes. Each class of contents
 * has its own weights, since a burst says less of the future than as many requests over many periods.
 */
export class AdaptiveEstimator {
  private readonly byPlace: FadedCounts;
  /** From the first request away from home. Until then homes and places are the same. */
  private byHome?: FadedCounts;
  /** With a home in a content's place. */
  private readonly visits: FadedCounts;
  /** Per content, in how many periods it was requested, as far as the classes tell apart. */
  private activePeriods = new Uint8Array(0);
  private readonly mixtures = range(CLASSES).map(() => new Mixture(SCOPES * MEMORIES));
  /** Predicts the places' shares of the requests. */
  private readonly placeMixture = new Mixture(MEMORIES);

  constructor(private readonly placeCount: number) {
    this.byPlace = new FadedCounts(placeCount);
    this.visits = new FadedCounts(placeCount);
  }

  /** The requests that are expected in the coming period. */
  estimate(counted: Demand, counts: RequestCounts): Demand & { choice: EstimatorChoice } {
    const { byPlace, visits, placeCount } = this;
    if (counts.requestsAway > 0) this.byHome ??= byPlace.copy();
    if (byPlace.contentCount > 0) this.score(counts.sample as RequestSample);
    byPlace.add(counted);
    this.byHome?.add(counts.demandByHome(byPlace.contentCount));
    visits.add(counts.cellsByHome());
    this.countActivePeriods(counted);

    const weights = this.weightsByClass();
    const total = sum(this.placeMixture.weights);
    const demand = forecast({
      placeCount,
      counts: { byPlace, byHome: this.byHome, visits },
      volumeWeights: this.placeMixture.weights.map((weight) => weight / total),
      weightsOf: (content) => weights[Math.max(0, this.classOf(content))],
    });
    return { ...demand, choice: this.choiceOf(weights) };
  }

  /** NONE for a content that nobody has requested. */
  private classOf(content: number): number {
    return content < this.activePeriods.length
      ? 31 - Math.clz32(this.activePeriods[content])
      : NONE;
  }

  private countActivePeriods({ starts }: Demand): void {
    const contentCount = starts.length - 1;
    if (contentCount > this.activePeriods.length)
      this.activePeriods = grown(this.activePeriods, contentCount);
    for (let content = 0; content < contentCount; content++) {
      if (starts[content] < starts[content + 1] && this.classOf(content) < CLASSES - 1)
        this.activePeriods[content]++;
    }
  }

  /** Has the mixtures judge what each predictor made of a period that it has not seen. */
  private score({ requests, weight }: RequestSample): void {
    const { byPlace, byHome } = this;
    const size = requests.length;
    const byClass = range(CLASSES).map((): number[] => []);
    const ofPlaces: number[] = [];
    const [inPlace, fromHome] = [0, 1].map(() => new Float64Array(this.placeCount));
    for (const { place, home, content } of requests) {
      inPlace[place] += weight;
      fromHome[home] += weight;
      ofPlaces.push(...byMemory((memory) => byPlace.placeShare(place, memory)));
      if (this.classOf(content) === NONE) continue;
      byClass[this.classOf(content)].push(
        ...sharesOf(byPlace, place, content),
        ...byMemory((memory) => byPlace.contentShare(content, memory)),
        ...sharesOf(byHome, home, content),
      );
    }
    const [ofPlace, ofHome] = [
      this.expectedBy(byPlace, inPlace),
      this.expectedBy(byHome, fromHome),
    ];
    this.classShares().forEach((shares, index) => {
      if (sum(shares) === 0) return;
      const ofNetwork = shares.map((share) => share * size * weight);
      const expected = [...ofPlace[index], ...ofNetwork, ...ofHome[index]];
      this.mixtures[index].add({ rates: byClass[index], weight, size, expected });
    });
    const expected = byMemory(() => size * weight);
    this.placeMixture.add({ rates: ofPlaces, weight, size, expected });
  }

  /** Per class and memory, how many of the places' requests their own past would give to the class. */
  private expectedBy(counts: FadedCounts | undefined, requests: Float64Array): Float64Array[] {
    const expected = range(CLASSES).map(() => new Float64Array(MEMORIES));
    for (let content = 0; counts && content < counts.contentCount; content++) {
      const own = expected[Math.max(0, this.classOf(content))];
      for (let pair = counts.starts[content]; pair < counts.starts[content + 1]; pair++) {
        for (let memory = 0; memory < MEMORIES; memory++)
          own[memory] += requests[counts.places[pair]] * counts.pairShare(pair, memory);
      }
    }
    return expected;
  }

  /** Per class and memory, its share of the network's requests. */
  private classShares(): Float64Array[] {
    const shares = range(CLASSES).map(() => new Float64Array(MEMORIES));
    for (let content = 0; content < this.byPlace.contentCount; content++) {
      const own = shares[Math.max(0, this.classOf(content))];
      for (let memory = 0; memory < MEMORIES; memory++)
        own[memory] += this.byPlace.contentShare(content, memory);
    }
    return shares;
  }

  /** A class without a past takes after the one below. */
  private weightsByClass(): ScopeWeights[] {
    return this.mixtures.map(({ hasEvidence, weights }, index) => {
      if (!hasEvidence && index > 0) weights.set(this.mixtures[index - 1].weights);
      const [place, network, home] = [PLACE, NETWORK, HOME].map((scope) =>
        weights.slice(scope * MEMORIES, (scope + 1) * MEMORIES),
      );
      if (!this.byHome) home.fill(0);
      return { place, network, home };
    });
  }

  /** Each weight counts by the requests that it predicts. */
  private choiceOf(weights: readonly ScopeWeights[]): EstimatorChoice {
    const shares = this.classShares();
    const [place, network, home] = (['place', 'network', 'home'] as const).map((scope) =>
      byMemory((memory) => sum(weights.map((own, at) => own[scope][memory] * shares[at][memory]))),
    );
    const all = Float64Array.from(place, (share, memory) => share + network[memory] + home[memory]);
    return {
      memory: dot(all, this.byPlace.periods) / sum(all),
      // A lone place is the network, so nothing is pooled.
      pooling: this.placeCount > 1 ? sum(network) / sum(all) : 0,
      byHome: sum(home) / sum(all),
    };
  }
}

function byMemory(valueOf: (memory: number) => number): number[] {
  return RETENTIONS.map((_, memory) => valueOf(memory));
}

function sharesOf(counts: FadedCounts | undefined, place: number, content: number): number[] {
  const pair = counts?.find(place, content) ?? NONE;
  return byMemory((memory) => (counts && pair !== NONE ? counts.pairShare(pair, memory) : 0));
}

import { range, sum } from '../../../core/arrays.js';
import type { Demand } from '../../../model/demand.js';
import { MAX_SPREAD_PAIRS } from '../../../workload/popularity.js';
import { MEMORIES, type FadedCounts } from './faded-counts.js';

/** Popular contents are spread over all places, as far as these allow; the others stay where seen. */
const SPREAD_PER_PAIR_SEEN = 2;
const MIN_SPREAD_PAIRS = 2 ** 18;
/** A home's taste is followed to so many places, those where its users make most requests. */
const MAX_PLACES_PER_HOME = 32;

/** By memory, the weights of a content's past shares. */
export type ScopeWeights = Record<'place' | 'network' | 'home', Float64Array>;

interface Model {
  readonly placeCount: number;
  readonly counts: Record<'byPlace' | 'visits', FadedCounts> & { readonly byHome?: FadedCounts };
  /** By memory, for how many requests are made where. They add up to 1. */
  readonly volumeWeights: Float64Array;
  weightsOf(content: number): ScopeWeights;
}

/** The requests that a home's users are expected to make in a place. */
interface Visit {
  readonly place: number;
  readonly requests: number;
}

/** The expected requests of each pair: by its place's own past, by the network's, and by homes'. */
export function forecast(model: Model): Demand {
  const { placeCount, volumeWeights } = model;
  const { byPlace, byHome } = model.counts;
  const { contentCount } = byPlace;
  const requests = mixed(volumeWeights, (memory) => byPlace.requestsPerPeriod(memory));
  const volumesOf = (counts: FadedCounts): number[] =>
    range(placeCount).map(
      (place) => requests * mixed(volumeWeights, (memory) => counts.placeShare(place, memory)),
    );
  const volumes = volumesOf(byPlace);
  const visits = byHome
    ? volumesOf(byHome).map((volume, home) => visitsOf(model, home, volume))
    : [];
  const shareOf = (content: number, weights: Float64Array): number =>
    mixed(weights, (memory) => byPlace.contentShare(content, memory));
  const popularity = new Float64Array(contentCount).map((_, content) =>
    sum(Object.values(model.weightsOf(content)).map((weights) => shareOf(content, weights))),
  );
  const active = range(placeCount).filter((place) => volumes[place] > 0);
  const spread = mostPopular(popularity, byPlace.places.length, active.length);

  const room = byPlace.places.length + spread.size * active.length;
  const starts = new Int32Array(contentCount + 1);
  const [places, expected] = [new Int32Array(room), new Float64Array(room)];
  let [length, total] = [0, 0];
  const emit = (place: number, weight: number): void => {
    if (!(weight > 0)) return;
    places[length] = place;
    total += expected[length++] = weight;
  };
  const row = new Float64Array(placeCount);
  for (let content = 0; content < contentCount; starts[++content] = length) {
    const weights = model.weightsOf(content);
    const [from, to] = [byPlace.starts[content], byPlace.starts[content + 1]];
    const pooled = shareOf(content, weights.network);
    let seen = 0;
    for (let pair = from; pair < to; pair++) {
      const place = byPlace.places[pair];
      row[place] = volumes[place] * mixedShare(byPlace, pair, weights.place);
      seen += byPlace.count(pair);
    }
    if (spread.has(content)) {
      for (
        let pair = byHome?.starts[content] ?? 0;
        byHome && pair < byHome.starts[content + 1];
        pair++
      ) {
        const share = mixedShare(byHome, pair, weights.home);
        for (const visit of visits[byHome.places[pair]]) row[visit.place] += share * visit.requests;
      }
      for (const place of active) emit(place, row[place] + volumes[place] * pooled);
      row.fill(0);
      continue;
    }
    const unspread = requests * (pooled + shareOf(content, weights.home));
    for (let pair = from; pair < to; pair++) {
      const place = byPlace.places[pair];
      emit(place, row[place] + (unspread * byPlace.count(pair)) / seen);
      row[place] = 0;
    }
  }
  return {
    starts,
    places: places.subarray(0, length),
    weights: expected.subarray(0, length),
    total,
  };
}

function mixed(weights: Float64Array, valueOf: (memory: number) => number): number {
  let total = 0;
  for (let memory = 0; memory < MEMORIES; memory++) total += weights[memory] * valueOf(memory);
  return total;
}

function mixedShare(counts: FadedCounts, pair: number, weights: Float64Array): number {
  return mixed(weights, (memory) => counts.pairShare(pair, memory));
}

function visitsOf(
  { counts: { visits }, volumeWeights }: Model,
  home: number,
  volume: number,
): Visit[] {
  const first = visits.starts[home];
  const largest = range(visits.starts[home + 1] - first)
    .map((offset) => {
      const [pair, place] = [first + offset, visits.places[first + offset]];
      const shareOf = (memory: number): number =>
        visits.pairShare(pair, memory) * visits.placeShare(place, memory);
      return { place, share: mixed(volumeWeights, shareOf) };
    })
    .sort((a, b) => b.share - a.share)
    .slice(0, MAX_PLACES_PER_HOME);
  const total = sum(largest.map(({ share }) => share));
  return largest.map(({ place, share }) => ({ place, requests: (volume * share) / total }));
}

function mostPopular(popularity: Float64Array, pairsSeen: number, placeCount: number): Set<number> {
  const pairs = Math.min(MAX_SPREAD_PAIRS, MIN_SPREAD_PAIRS + SPREAD_PER_PAIR_SEEN * pairsSeen);
  const requested = range(popularity.length).filter((content) => popularity[content] > 0);
  const count = Math.ceil(pairs / placeCount);
  if (requested.length > count) requested.sort((a, b) => popularity[b] - popularity[a]);
  return new Set(requested.slice(0, count));
}

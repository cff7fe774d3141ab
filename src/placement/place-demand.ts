import type { Problem } from './problem.js';

/** What one place asks for, ascending by content. */
export interface PlaceDemand {
  readonly contents: Int32Array;
  readonly weights: Float64Array;
}

export function demandByPlace({ delivery, demand }: Problem): PlaceDemand[] {
  const { starts, places, weights } = demand;
  const counts = new Int32Array(delivery.places.length);
  for (let pair = 0; pair < places.length; pair++) counts[places[pair]]++;
  const byPlace = Array.from(counts, (count) => ({
    contents: new Int32Array(count),
    weights: new Float64Array(count),
  }));
  counts.fill(0);
  for (let content = 0; content + 1 < starts.length; content++) {
    for (let pair = starts[content]; pair < starts[content + 1]; pair++) {
      const place = places[pair];
      byPlace[place].contents[counts[place]] = content;
      byPlace[place].weights[counts[place]++] = weights[pair];
    }
  }
  return byPlace;
}

import { NONE } from '../../../core/ids.js';
import { forEachPair, type Demand } from '../../../model/demand.js';
import { firstAbove } from '../../../core/arrays.js';

/** The memories: how much of the counts so far each keeps when a period is added. */
export const RETENTIONS = [0, 0.5, 0.8, 0.95, 1];
export const MEMORIES = RETENTIONS.length;

/**
 * Request counts under every memory, for the pairs seen so far, laid out as in a `Demand`. Each
 * array of counts has `MEMORIES` entries per item.
 */
export class FadedCounts {
  starts: Int32Array = new Int32Array(1);
  places: Int32Array = new Int32Array(0);
  private byPair = new Float64Array(0);
  private byContent = new Float64Array(0);
  private readonly byPlace: Float64Array;
  private readonly totals = new Float64Array(MEMORIES);

  /** How many periods each memory holds. */
  readonly periods = new Float64Array(MEMORIES);

  constructor(private readonly placeCount: number) {
    this.byPlace = new Float64Array(placeCount * MEMORIES);
  }

  copy(): FadedCounts {
    return Object.assign(new FadedCounts(this.placeCount), structuredClone(this));
  }

  get contentCount(): number {
    return this.starts.length - 1;
  }

  /** Fades the past and adds a period, whose catalogue is at least as large as the last one's. */
  add(counted: Demand): void {
    this.widenFor(counted);
    const { byPair, byContent, byPlace, totals, periods, places } = this;
    for (const counts of [byPair, byContent, byPlace, totals, periods]) {
      for (let at = 0; at < counts.length; at += MEMORIES)
        for (let memory = 0; memory < MEMORIES; memory++) counts[at + memory] *= RETENTIONS[memory];
    }
    for (let memory = 0; memory < MEMORIES; memory++) periods[memory]++;
    let pair = 0;
    forEachPair(counted, (place, content, count) => {
      pair = Math.max(pair, this.starts[content]);
      while (places[pair] !== place) pair++;
      for (let memory = 0; memory < MEMORIES; memory++) {
        byPair[pair * MEMORIES + memory] += count;
        byContent[content * MEMORIES + memory] += count;
        byPlace[place * MEMORIES + memory] += count;
        totals[memory] += count;
      }
    });
  }

  /** The index of a pair, or NONE. */
  find(place: number, content: number): number {
    if (content >= this.contentCount) return NONE;
    const from = this.starts[content];
    const pair = firstAbove(this.places, place, from, this.starts[content + 1]) - 1;
    return pair >= from && this.places[pair] === place ? pair : NONE;
  }

  /** A pair's share of its place's requests. */
  pairShare(pair: number, memory: number): number {
    const count = this.byPair[pair * MEMORIES + memory];
    return count > 0 ? count / this.byPlace[this.places[pair] * MEMORIES + memory] : 0;
  }

  /** This and the next are shares of all requests. */
  contentShare(content: number, memory: number): number {
    return this.byContent[content * MEMORIES + memory] / this.totals[memory];
  }

  placeShare(place: number, memory: number): number {
    return this.byPlace[place * MEMORIES + memory] / this.totals[memory];
  }

  requestsPerPeriod(memory: number): number {
    return this.totals[memory] / this.periods[memory];
  }

  /** The pair's requests of all time. */
  count(pair: number): number {
    return this.byPair[(pair + 1) * MEMORIES - 1];
  }

  /** Merges in the pairs and contents that are new, with counts of 0. */
  private widenFor(counted: Demand): void {
    const contentCount = counted.starts.length - 1;
    const starts = new Int32Array(contentCount + 1);
    const places = new Int32Array(this.places.length + counted.places.length);
    const movedTo = new Int32Array(this.places.length);
    let length = 0;
    for (let content = 0, old = 0, added = 0; content < contentCount; content++) {
      const oldEnd = this.starts[Math.min(content + 1, this.contentCount)];
      const addedEnd = counted.starts[content + 1];
      while (old < oldEnd || added < addedEnd) {
        const oldPlace = old < oldEnd ? this.places[old] : this.placeCount;
        const addedPlace = added < addedEnd ? counted.places[added] : this.placeCount;
        if (oldPlace <= addedPlace) movedTo[old++] = length;
        if (addedPlace <= oldPlace) added++;
        places[length++] = Math.min(oldPlace, addedPlace);
      }
      starts[content + 1] = length;
    }
    const byPair = new Float64Array(length * MEMORIES);
    for (let old = 0; old < movedTo.length; old++) {
      for (let memory = 0; memory < MEMORIES; memory++)
        byPair[movedTo[old] * MEMORIES + memory] = this.byPair[old * MEMORIES + memory];
    }
    const byContent = new Float64Array(contentCount * MEMORIES);
    byContent.set(this.byContent);
    Object.assign(this, { starts, places: places.slice(0, length), byPair, byContent });
  }
}

import { grown } from '../core/arrays.js';
import type { Zone } from './zones.js';

/**
 * How much each place (see `Place`) asks for each content, on any scale: the paper's f_n^i * U_n.
 * Only nonzero pairs are stored. Those of content i are `starts[i]` up to `starts[i + 1]`,
 * ascending by place.
 */
export interface Demand {
  readonly starts: Int32Array;
  readonly places: Int32Array;
  readonly weights: Float64Array;
  readonly total: number;
  /** The pairs that were left out of the fields above to bound memory, if any were. */
  readonly tail?: DemandTail;
  /** What the places after the nodes' own stand for, if there are any. */
  readonly zones?: readonly Zone[];
}

/** Visits pairs that are computed as they are needed. */
export type DemandTail = (visit: (place: number, content: number, weight: number) => void) => void;

/** Calls `visit` for each nonzero pair, by content and then by place. */
export function forEachPair(
  { starts, places, weights }: Demand,
  visit: (place: number, content: number, weight: number) => void,
): void {
  for (let content = 0; content + 1 < starts.length; content++) {
    for (let pair = starts[content]; pair < starts[content + 1]; pair++) {
      visit(places[pair], content, weights[pair]);
    }
  }
}

export function placeTotals(demand: Demand, placeCount: number): Float64Array {
  const totals = new Float64Array(placeCount);
  forEachPair(demand, (place, _content, weight) => (totals[place] += weight));
  return totals;
}

export function contentTotals(demand: Demand): Float64Array {
  const totals = new Float64Array(demand.starts.length - 1);
  forEachPair(demand, (_cell, content, weight) => (totals[content] += weight));
  return totals;
}

/** Collects weights in any order and adds up those of the same pair. */
export class DemandBuilder {
  private places = new Int32Array(1024);
  private contents = new Int32Array(1024);
  private weights = new Float64Array(1024);
  private length = 0;
  private contentCount = 0;

  /** @param placeCount It grows if a later place is added. */
  constructor(private placeCount: number) {}

  add(place: number, content: number, weight: number): void {
    if (weight === 0) return;
    if (this.length === this.places.length) this.makeRoom();
    if (content >= this.contentCount) this.contentCount = content + 1;
    if (place >= this.placeCount) this.placeCount = place + 1;
    this.places[this.length] = place;
    this.contents[this.length] = content;
    this.weights[this.length++] = weight;
  }

  /** @param contentCount The size of the catalogue: more than every content added. */
  build(contentCount: number): Demand {
    this.merge();
    const { length } = this;
    const starts = new Int32Array(contentCount + 1);
    let total = 0;
    for (let pair = 0; pair < length; pair++) {
      starts[this.contents[pair] + 1]++;
      total += this.weights[pair];
    }
    for (let content = 0; content < contentCount; content++) starts[content + 1] += starts[content];
    const places = this.places.slice(0, length);
    return { starts, places, weights: this.weights.slice(0, length), total };
  }

  /** Merging before growing keeps memory in proportion to the distinct pairs. */
  private makeRoom(): void {
    this.merge();
    if (2 * this.length < this.places.length && this.contentCount < this.places.length) return;
    this.places = grown(this.places, 0);
    this.contents = grown(this.contents, 0);
    this.weights = grown(this.weights, 0);
  }

  private merge(): void {
    const { places, contents, weights, length } = this;
    const own = { places, contents, weights };
    const byPlace = {
      places: new Int32Array(length),
      contents: new Int32Array(length),
      weights: new Float64Array(length),
    };
    sortInto(byPlace, own, places.subarray(0, length), this.placeCount);
    sortInto(own, byPlace, byPlace.contents, this.contentCount);
    let kept = 0;
    for (let pair = 0; pair < this.length; pair++) {
      if (kept > 0 && places[pair] === places[kept - 1] && contents[pair] === contents[kept - 1]) {
        weights[kept - 1] += weights[pair];
      } else {
        places[kept] = places[pair];
        contents[kept] = contents[pair];
        weights[kept++] = weights[pair];
      }
    }
    this.length = kept;
  }
}

interface Pairs {
  readonly places: Int32Array;
  readonly contents: Int32Array;
  readonly weights: Float64Array;
}

/** A stable counting sort of as many pairs as there are keys. */
function sortInto(to: Pairs, from: Pairs, keys: Int32Array, keyCount: number): void {
  const next = new Int32Array(keyCount + 1);
  for (let pair = 0; pair < keys.length; pair++) next[keys[pair] + 1]++;
  for (let key = 0; key < keyCount; key++) next[key + 1] += next[key];
  for (let pair = 0; pair < keys.length; pair++) {
    const target = next[keys[pair]]++;
    to.places[target] = from.places[pair];
    to.contents[target] = from.contents[pair];
    to.weights[target] = from.weights[pair];
  }
}

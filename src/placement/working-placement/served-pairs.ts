import { firstAbove, grown } from '../../core/arrays.js';
import { NONE } from '../../core/ids.js';
import type { PlaceRoute } from '../../model/delivery.js';
import type { Problem } from '../problem.js';

/** The list without pairs. */
export const NO_PAIRS = 0;
/** The list that each search overwrites. */
const FOUND = 1;
/** Bounds the memory per copy. A longer list takes about as long to read as to find again. */
const MAX_KEPT_PAIRS = 24;
/** Per list, the entries for which room is made in advance. */
const USUAL_ENTRIES = 6;

/** Lists the pairs of the demand that a copy can serve. A list is known by its start in `entries`. */
export class ServedPairs {
  /** A list has a pair and the id of the route to it, then the next pair, and NONE at its end. */
  entries = new Int32Array(0);
  private length = 0;
  /** The places that node n can serve, and its routes there, ascend from `starts[n]`. */
  private readonly starts: Int32Array;
  private readonly places: Int32Array;
  private readonly routes: Int32Array;
  /** Per place, its pair for `indexedContent`, or else one of another content. */
  private readonly pairAt: Int32Array;
  private indexedContent = NONE;

  constructor(private readonly problem: Problem) {
    const { network, delivery } = problem;
    const routesFrom = network.nodes.map((): PlaceRoute[] => []);
    for (const { local, remote } of delivery.places) {
      for (const route of [local, ...remote]) routesFrom[route.source].push(route);
    }
    this.starts = new Int32Array(routesFrom.length + 1);
    routesFrom.forEach(({ length }, node) => (this.starts[node + 1] = this.starts[node] + length));
    const routes = routesFrom.flat();
    this.places = Int32Array.from(routes, ({ place }) => place);
    this.routes = Int32Array.from(routes, ({ id }) => id);
    this.pairAt = new Int32Array(delivery.places.length).fill(NONE);
    this.reset(0);
  }

  /** Drops the lists that were kept, and expects about `count` new ones. */
  reset(count: number): void {
    this.length = FOUND + 2 * this.pairAt.length + 1;
    this.entries = new Int32Array(this.length + USUAL_ENTRIES * count).fill(NONE, 0, FOUND);
  }

  /** A list that is valid until the next search. */
  find(node: number, content: number): number {
    const { starts, places } = this.problem.demand;
    const { entries, places: served } = this;
    const placeCount = this.pairAt.length;
    const end = starts[content + 1];
    const servedEnd = this.starts[node + 1];
    let entry = FOUND;
    // Either list can be far longer than the other, so each skips ahead to the other's next place.
    for (let pair = starts[content], index = this.starts[node]; pair < end && index < servedEnd;) {
      const place = served[index];
      if (places[pair] < place) {
        // Places are distinct, which leaves little to search where most ask for the content.
        const from = Math.max(pair + 1, end - (placeCount - place));
        pair = firstAbove(places, place - 1, from, Math.min(end, pair + place - places[pair]));
      } else if (places[pair] > place) {
        index = firstAbove(served, places[pair] - 1, index + 1, servedEnd);
      } else {
        entries[entry++] = pair++;
        entries[entry++] = this.routes[index++];
      }
    }
    entries[entry] = NONE;
    return FOUND;
  }

  /**
   * A list that stays valid, or NONE if it would be long. This is far quicker than `find` if the
   * copies of one content come in a row.
   */
  keep(node: number, content: number): number {
    const { starts, places } = this.problem.demand;
    const { pairAt, length: list } = this;
    const first = starts[content];
    const end = starts[content + 1];
    if (content !== this.indexedContent) {
      for (let pair = first; pair < end; pair++) pairAt[places[pair]] = pair;
      this.indexedContent = content;
    }
    const limit = list + 2 * MAX_KEPT_PAIRS;
    if (limit >= this.entries.length) this.entries = grown(this.entries, limit + 1);
    const { entries } = this;
    let entry = list;
    for (let index = this.starts[node]; index < this.starts[node + 1]; index++) {
      const pair = pairAt[this.places[index]];
      if (!(pair >= first && pair < end)) continue;
      if (entry === limit) return NONE;
      entries[entry++] = pair;
      entries[entry++] = this.routes[index];
    }
    if (entry === list) return NO_PAIRS;
    entries[entry] = NONE;
    this.length = entry + 1;
    return list;
  }
}

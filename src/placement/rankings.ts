import { firstAbove } from '../core/arrays.js';
import type { Delivery, PlaceRoute } from '../model/delivery.js';

/**
 * Remembers one place's `Delivery.ranked` lists, so that sizes with the same order share one array.
 * Times are linear in size, so an order that holds for two sizes holds between them.
 */
export class Rankings {
  /** Ascending; at most the two ends of each run of sizes with one order. */
  private readonly sizes: number[] = [];
  private readonly orders: (readonly PlaceRoute[])[] = [];

  constructor(
    private readonly delivery: Delivery,
    private readonly place: number,
  ) {}

  of(size: number): readonly PlaceRoute[] {
    const { sizes, orders } = this;
    const above = firstAbove(sizes, size);
    const below = above - 1;
    const isBetween = below >= 0 && above < sizes.length && orders[below] === orders[above];
    if (isBetween || (below >= 0 && sizes[below] === size)) return orders[below];

    const ranked = this.delivery.ranked(this.place, size);
    const isSame = (other?: readonly PlaceRoute[]): boolean =>
      other === ranked ||
      (other?.length === ranked.length && other.every((route, rank) => route === ranked[rank]));
    const order = [orders[below], orders[above]].find(isSame) ?? ranked;
    if (order === orders[below] && order === orders[below - 1]) sizes[below] = size;
    else if (order === orders[above] && order === orders[above + 1]) sizes[above] = size;
    else {
      sizes.splice(above, 0, size);
      orders.splice(above, 0, order);
    }
    return order;
  }
}

export function rankingsOf(delivery: Delivery): Rankings[] {
  return delivery.places.map((_, place) => new Rankings(delivery, place));
}

/* With radio, users of one cell can differ in their rate and in the nodes that they can reach. */

/** Whether a user is served in its own cell, or by any node in range that holds the content. */
export const associations = ['nearest', 'holder'] as const;
export type Association = (typeof associations)[number];

/** A node that can serve a user, and the ring of it that the user is in. */
export interface Attachment {
  readonly node: number;
  readonly ring: number;
}

/** Users who have the same sources at the same rates. */
export interface Zone {
  readonly own: Attachment;
  /** The nodes that are tried first, nearest first. None under `nearest`. */
  readonly inRange: readonly Attachment[];
}

/** Numbers zones as places of a demand, after those of the nodes, in the order of their first use. */
export class ZoneTable {
  readonly zones: Zone[] = [];
  private readonly places = new Map<string, number>();

  constructor(private readonly nodeCount: number) {}

  get placeCount(): number {
    return this.nodeCount + this.zones.length;
  }

  placeOf(zone: Zone): number {
    const key = [zone.own, ...zone.inRange].map(({ node, ring }) => `${node}.${ring}`).join();
    let place = this.places.get(key);
    if (place === undefined)
      this.places.set(key, (place = this.nodeCount + this.zones.push(zone) - 1));
    return place;
  }
}

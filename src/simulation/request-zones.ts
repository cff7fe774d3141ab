import { RadioMap } from '../mobility/radio-map.js';
import type { Network } from '../model/network.js';
import { ZoneTable, type Association } from '../model/zones.js';
import type { RequestRecord } from './activity/activity.js';

/** Finds the radio zone of each request, as a place of a demand. */
export class RequestZones extends ZoneTable {
  private readonly map: RadioMap;

  constructor(
    network: Network,
    private readonly association: Association,
  ) {
    super(network.nodes.length);
    this.map = new RadioMap(network);
  }

  placeOfRequest({ cell, motion }: RequestRecord): number {
    return motion ? this.placeOf(this.map.zoneAt(cell, motion, this.association)) : cell;
  }
}

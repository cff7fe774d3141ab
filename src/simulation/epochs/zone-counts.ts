import { DemandBuilder, type Demand } from '../../model/demand.js';
import type { Network } from '../../model/network.js';
import { spreadOverZones } from '../../model/zone-spreading.js';
import type { RequestRecord } from '../activity/activity.js';
import { RequestZones } from '../request-zones.js';

/** Requests by radio zone, for a policy under `association: holder`. */
export class ZoneCounts {
  private readonly table: RequestZones;
  /** Per cell, the requests in each of its zones over all periods. */
  private readonly totals: Map<number, number>[];
  private pairs = new DemandBuilder(0);
  private lastPairs = this.pairs;

  /** @param countsPairs Whether `estimated` will be asked for, and not only `spread`. */
  constructor(
    network: Network,
    private readonly countsPairs: boolean,
  ) {
    this.table = new RequestZones(network, 'holder');
    this.totals = network.nodes.map(() => new Map<number, number>());
  }

  add(record: RequestRecord): void {
    const place = this.table.placeOfRequest(record);
    const totals = this.totals[record.cell];
    totals.set(place, (totals.get(place) ?? 0) + 1);
    if (this.countsPairs) this.pairs.add(place, record.content, 1);
  }

  endPeriod(): void {
    this.lastPairs = this.pairs;
    this.pairs = new DemandBuilder(0);
  }

  /** What `estimate` makes of the last period's counts by zone. */
  estimated(contentCount: number, estimate: (counted: Demand) => Demand): Demand {
    return { ...estimate(this.lastPairs.build(contentCount)), zones: [...this.table.zones] };
  }

  /** For an estimate that pools cells, and so cannot be made by zone. */
  spread(byCell: Demand): Demand {
    return spreadOverZones(byCell, [...this.table.zones], this.totals);
  }
}

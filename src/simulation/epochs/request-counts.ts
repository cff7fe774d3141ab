import { DemandBuilder, type Demand } from '../../model/demand.js';
import { BusyHour } from '../../workload/busy-hour.js';
import type { RequestRecord } from '../activity/activity.js';

/** The requests of one period between epochs. */
export class RequestCounts {
  /** One more than the highest content requested. */
  contentCount = 0;
  requests = 0;
  readonly busyHour = new BusyHour();
  private readonly pairs: DemandBuilder;
  /** Like a demand, but of each home's requests per cell. */
  private readonly homeCells?: DemandBuilder;

  /** @param countFor Whether a request counts for the cell that it is made in or for its user's home. */
  constructor(
    private readonly cellCount: number,
    private readonly countFor: 'cell' | 'home',
  ) {
    this.pairs = new DemandBuilder(cellCount);
    if (countFor === 'home') this.homeCells = new DemandBuilder(cellCount);
  }

  add({ time, cell, home, content }: RequestRecord): void {
    this.requests++;
    if (content >= this.contentCount) this.contentCount = content + 1;
    this.busyHour.add(time);
    this.pairs.add(this.countFor === 'cell' ? cell : home, content, 1);
    this.homeCells?.add(cell, home, 1);
  }

  demand(contentCount: number): Demand {
    return this.pairs.build(contentCount);
  }

  /** For counts by home: per home (in a content's place), the requests made in each cell. */
  cellsByHome(): Demand {
    return (this.homeCells as DemandBuilder).build(this.cellCount);
  }
}

import { DemandBuilder, type Demand } from '../../model/demand.js';
import { BusyHour } from '../../workload/busy-hour.js';
import type { RequestRecord } from '../activity/activity.js';
import { RequestSample } from './request-sample.js';

/** Whether a request counts for the cell that it is made in, for its user's home, or for both apart. */
export type CountFor = 'cell' | 'home' | 'both';

/** The requests of one period between epochs. */
export class RequestCounts {
  /** One more than the highest content requested. */
  contentCount = 0;
  requests = 0;
  /** Those made away from their user's home. */
  requestsAway = 0;
  readonly busyHour = new BusyHour();
  /** Only where both are counted, as is `homePairs`. */
  readonly sample?: RequestSample;
  private readonly pairs: DemandBuilder;
  private readonly homePairs?: DemandBuilder;
  /** Like a demand, but of each home's requests per cell. */
  private readonly homeCells?: DemandBuilder;

  constructor(
    private readonly placeCount: number,
    private readonly countFor: CountFor,
  ) {
    this.pairs = new DemandBuilder(placeCount);
    if (countFor !== 'cell') this.homeCells = new DemandBuilder(placeCount);
    if (countFor !== 'both') return;
    this.homePairs = new DemandBuilder(placeCount);
    this.sample = new RequestSample();
  }

  add(record: RequestRecord): void {
    const { time, cell, home, content } = record;
    this.requests++;
    if (cell !== home) this.requestsAway++;
    if (content >= this.contentCount) this.contentCount = content + 1;
    this.busyHour.add(time);
    this.pairs.add(this.countFor === 'home' ? home : cell, content, 1);
    this.homePairs?.add(home, content, 1);
    this.homeCells?.add(cell, home, 1);
    this.sample?.add(record);
  }

  /** By cell, unless only homes are counted. */
  demand(contentCount: number): Demand {
    return this.pairs.build(contentCount);
  }

  demandByHome(contentCount: number): Demand {
    return (this.homePairs ?? this.pairs).build(contentCount);
  }

  /** Where homes are counted: per home (in a content's place), the requests made in each cell. */
  cellsByHome(): Demand {
    return (this.homeCells as DemandBuilder).build(this.placeCount);
  }
}

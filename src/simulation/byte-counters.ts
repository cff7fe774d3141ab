import type { Network } from '../model/network.js';

/** What bytes are carried for. V8 folds a constant's fields, which it does not do for an enum's. */
export const TrafficClass = { Request: 0, Warmup: 1, Fill: 2 } as const;
export type TrafficClass = (typeof TrafficClass)[keyof typeof TrafficClass];

/** The bytes that the links have carried. */
export class ByteCounters {
  readonly byChannel: Float64Array;
  /** Over all gateways, by traffic class. */
  readonly backhaul = new Float64Array(TrafficClass.Fill + 1);
  /** Over all gateways for measured requests, by the cell that they go to. */
  readonly backhaulByCell: Float64Array;
  private readonly gateways: number;

  constructor(private readonly network: Network) {
    this.byChannel = new Float64Array(network.channels.length);
    this.backhaulByCell = new Float64Array(network.nodes.length);
    this.gateways = network.gateways.length;
  }

  add(trafficClass: TrafficClass, cell: number, channel: number, bytes: number): void {
    this.byChannel[channel] += bytes;
    if (channel >= this.gateways) return;
    this.backhaul[trafficClass] += bytes;
    if (trafficClass === TrafficClass.Request) this.backhaulByCell[cell] += bytes;
  }

  copy(): ByteCounters {
    const copy = new ByteCounters(this.network);
    copy.byChannel.set(this.byChannel);
    copy.backhaul.set(this.backhaul);
    copy.backhaulByCell.set(this.backhaulByCell);
    return copy;
  }
}

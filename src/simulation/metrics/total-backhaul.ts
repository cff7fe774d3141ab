import { TrafficClass } from '../byte-counters.js';
import type { RunState } from '../run-state.js';
import type { Collector } from './collector.js';

/** Requests and fills together. Their sum needs an interval of its own, as the two are not independent. */
export class TotalBackhaulCollector implements Collector {
  private atStart?: number;

  constructor(private readonly state: RunState) {}

  onBoundary(): void {
    this.atStart ??= this.soFar();
  }

  finish(): { overall: { totalBackhaulBytes: number } } {
    return { overall: { totalBackhaulBytes: this.soFar() - (this.atStart ?? 0) } };
  }

  private soFar(): number {
    const { backhaul } = this.state.transfers.snapshot();
    return backhaul[TrafficClass.Request] + backhaul[TrafficClass.Fill];
  }
}

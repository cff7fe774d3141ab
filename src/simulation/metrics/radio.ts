import { ratio } from '../../core/statistics.js';
import { formatShare } from '../../core/units.js';
import type { Warning } from '../../core/warnings.js';
import type { RunState } from '../run-state.js';
import type { Collector, RequestGroup } from './collector.js';

interface RadioFigures {
  /** The part of `localHitRate` that a node in range served, other than the user's own. */
  readonly otherNodeHitRate: number;
  /** With `gateways`, the requests that the nearest node took although it was out of range. */
  readonly outOfRangeRequests: number;
}

/** Of the requests whose first lookup was in one ring of any node. */
export interface RingFigures {
  readonly requests: number;
  readonly meanDelay: number | null;
}

/** Where users were when they were first looked up. */
export class RadioCollector implements Collector {
  private readonly rings: { requests: number; delay: number }[];
  private requests = 0;
  private atOtherNodes = 0;
  private outOfRange = 0;

  constructor(private readonly state: RunState) {
    const length = state.network.nodes.reduce(
      (most, { access }) => Math.max(most, access?.rings?.length ?? 0),
      0,
    );
    this.rings = Array.from({ length }, () => ({ requests: 0, delay: 0 }));
  }

  onGroup({ route: { hops }, count, delay, single }: RequestGroup): void {
    const { channels, baseStation } = this.state.network;
    const access = hops[hops.length - 1];
    const { medium } = channels[access];
    this.requests += count;
    if (single?.wasAtOtherNode) this.atOtherNodes++;
    if (single?.wasOutOfRange && baseStation === undefined) this.outOfRange++;
    if (medium === undefined) return;
    this.rings[access - medium].requests += count;
    this.rings[access - medium].delay += delay;
  }

  finish(): { overall: RadioFigures; rings: RingFigures[]; warnings: Warning[] } {
    const { requests, outOfRange } = this;
    const message =
      `${formatShare(outOfRange / requests)} of the requests were made out of every node's range, and ` +
      'were served by the nearest at its last rate. Widen the ranges, or narrow `mobility.area`.';
    return {
      overall: {
        otherNodeHitRate: ratio(this.atOtherNodes, requests) ?? 0,
        outOfRangeRequests: outOfRange,
      },
      rings: this.rings.map(({ requests, delay }) => ({
        requests,
        meanDelay: ratio(delay, requests),
      })),
      warnings: outOfRange > 0 ? [{ kind: 'out-of-range', message }] : [],
    };
  }
}

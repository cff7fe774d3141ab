import type { Channel } from '../model/network.js';
import type { Path } from '../model/routes.js';
import type { Bundle } from './max-min.js';

/** A bundle whose path ends in a ring. */
interface OnAir {
  readonly ringRate: number;
  /** The least bandwidth of its path. */
  readonly pathRate: number;
  /** The flows of each bundle that is sending in its cell. */
  readonly cell: Map<Bundle, number>;
}

/** Under `pipelined`, caps each flow at its ring's rate divided by the flows sending in its cell. */
export class Airtime {
  private readonly onAir = new WeakMap<Bundle, OnAir>();
  private readonly cells = new Map<number, Map<Bundle, number>>();

  constructor(private readonly channels: readonly Channel[]) {}

  add(bundle: Bundle, { hops }: Path): void {
    const { medium, bandwidth } = this.channels[hops[hops.length - 1]];
    if (medium === undefined) return;
    const cell = this.cells.get(medium) ?? new Map<Bundle, number>();
    this.cells.set(medium, cell);
    this.onAir.set(bundle, { ringRate: bandwidth, pathRate: bundle.maxRate, cell });
  }

  /** Sets `maxRate` in the bundle's cell. @returns The other bundles whose one has changed. */
  setFlows(changed: Bundle, flows: number): Bundle[] {
    const cell = this.onAir.get(changed)?.cell;
    if (!cell) return [];
    if (flows > 0) cell.set(changed, flows);
    else cell.delete(changed);
    let sending = 0;
    for (const count of cell.values()) sending += count;
    return [...cell.keys()].filter((bundle) => {
      const { ringRate, pathRate } = this.onAir.get(bundle) as OnAir;
      const before = bundle.maxRate;
      bundle.maxRate = Math.min(pathRate, ringRate / sending);
      return bundle !== changed && bundle.maxRate !== before;
    });
  }
}

import type { Estimate, Estimated } from '../core/statistics.js';
import type { Warning } from '../core/warnings.js';
import type { Channel, Network, Point } from '../model/network.js';
import type { StrategyName } from '../routing/strategies.js';
import type { NamedPlacement } from '../scenario/placement-file.js';
import type { EpochEvent } from '../simulation/events.js';
import type {
  LinkFigures,
  NodeFigures,
  OverallFigures,
  WindowFigures,
} from '../simulation/metrics/collectors.js';
import type { Frame } from '../simulation/metrics/frames.js';
import type { Heading } from './heading.js';

export interface PolicyResults extends Estimated<OverallFigures> {
  readonly name: string;
  readonly policy: string;
  readonly delivery: StrategyName;
  readonly warnings: readonly Warning[];
  /** By the cell of a request's first lookup. */
  readonly nodes: readonly (Estimated<NodeFigures> & { readonly id: string })[];
  /** In the order of the network's channels. */
  readonly links: readonly (Estimated<LinkFigures> & { readonly name: string })[];
  /** By the time at which a request was made. The last window runs until all are complete. */
  readonly windows: readonly (Estimated<WindowFigures> & { readonly start: number })[];
  /** The delay that `share` of the requests do not exceed, averaged over the replications. */
  readonly delayQuantiles: readonly { readonly share: number; readonly delay: number | null }[];
  /** This and the next two are of the first replication. */
  readonly epochs: readonly EpochEvent[];
  readonly frames?: readonly Frame[];
  /** At the end of the run. */
  readonly placement?: NamedPlacement;
}

/** `policy` minus `baseline`, paired by replication: both saw the same users and requests. */
interface Difference {
  readonly policy: string;
  readonly baseline: string;
  readonly meanDelay: Estimate;
  readonly p95Delay: Estimate;
  readonly hitRate: Estimate;
  readonly backhaulBytes: Estimate;
}

export interface NetworkOutline {
  /** An index into `nodes`, as are the ends of channels; the origin is -1. */
  readonly baseStation: number;
  readonly nodes: readonly {
    readonly id: string;
    readonly storage: number;
    readonly position: Point | null;
  }[];
  /** Capacities are bit/s, and null where unlimited. */
  readonly channels: readonly (Pick<Channel, 'kind' | 'from' | 'to'> & {
    readonly capacity: number | null;
  })[];
}

export interface RunResults extends Heading<'jocad-run'> {
  readonly replications: number;
  /** Seconds on the scenario's clock. Measuring runs from `start + warmup` to `end`. */
  readonly start: number;
  readonly end: number;
  readonly warmup: number;
  readonly window: number;
  readonly policies: readonly PolicyResults[];
  /** Of each policy from each one listed before it. */
  readonly differences: readonly Difference[];
  readonly network: NetworkOutline;
}

export function outlineOf({ baseStation, nodes, channels }: Network): NetworkOutline {
  return {
    baseStation,
    nodes: nodes.map(({ id, storage, position = null }) => ({ id, storage, position })),
    channels: channels.map(({ kind, from, to, capacity }) => ({
      kind,
      from,
      to,
      capacity: capacity < Infinity ? capacity : null,
    })),
  };
}

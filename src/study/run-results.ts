import { estimate, type Estimate } from '../core/statistics.js';
import type { DeliveryRule } from '../model/delivery.js';
import type { Channel, Network, Point } from '../model/network.js';
import type { NamedPlacement } from '../scenario/placement-file.js';
import type { Scenario } from '../scenario/load.js';
import type { EpochEvent } from '../simulation/events.js';
import type { Policy } from '../simulation/experiment.js';
import type {
  LinkFigures,
  NodeFigures,
  OverallFigures,
  RunWarning,
  WindowFigures,
} from '../simulation/metrics/figures.js';
import type { Frame } from '../simulation/metrics/frames.js';
import { QUANTILE_SHARES } from '../simulation/metrics/recorder.js';
import type { Replication } from '../simulation/simulation.js';
import { headingOf, type Heading } from './heading.js';

/** Each figure as its mean over the replications, with a 95% interval. */
type Estimated<Figures> = { readonly [Name in keyof Figures]: Estimate };

export interface PolicyResults extends Estimated<OverallFigures> {
  readonly name: string;
  readonly policy: string;
  readonly delivery: DeliveryRule;
  readonly warnings: readonly RunWarning[];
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

/** @param runs By policy, then by replication. */
export function summariseRun(
  scenario: Scenario,
  runs: readonly (readonly Replication[])[],
): RunResults {
  const { network, start, end, warmup, window } = scenario.experiment();
  const { policies } = scenario;
  return {
    ...headingOf('jocad-run', scenario),
    replications: runs[0].length,
    start,
    end,
    warmup,
    window,
    policies: policies.map((policy, index) => summarisePolicy(network, policy, runs[index])),
    differences: policies.flatMap(({ name }, index) =>
      policies.slice(0, index).map((baseline, other) => ({
        policy: name,
        baseline: baseline.name,
        ...differences(runs[index], runs[other]),
      })),
    ),
    network: outlineOf(network),
  };
}

/** @param samples One for each replication, all with the same figures. */
export function estimated<Figures extends Record<keyof Figures, number | null>>(
  samples: readonly Figures[],
): Estimated<Figures> {
  const names = Object.keys(samples[0]) as (keyof Figures)[];
  const entries = names.map((name) => [name, estimate(samples.map((sample) => sample[name]))]);
  return Object.fromEntries(entries) as Estimated<Figures>;
}

export function pairedDifference(
  runs: readonly Replication[],
  baseline: readonly Replication[],
  figure: keyof OverallFigures,
): Estimate {
  return estimate(
    runs.map(({ overall }, replication) => {
      const [own, other] = [overall[figure], baseline[replication].overall[figure]];
      return own === null || other === null ? null : own - other;
    }),
  );
}

/** The first warning of each kind that any replication gave. */
export function distinctWarnings(runs: readonly Pick<Replication, 'warnings'>[]): RunWarning[] {
  const all = runs.flatMap((run) => run.warnings);
  const isSaturated = all.some(({ kind }) => kind === 'saturated');
  return all
    .filter(({ kind }, index) => all.findIndex((other) => other.kind === kind) === index)
    .filter(({ kind }) => !isSaturated || kind !== 'overloaded-at-peak');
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

function summarisePolicy(
  network: Network,
  { name, policy, delivery }: Policy,
  runs: readonly Replication[],
): PolicyResults {
  const [{ windows, epochs, frames, placement }] = runs;
  return {
    name,
    policy,
    delivery,
    ...estimated(runs.map((run) => run.overall)),
    warnings: distinctWarnings(runs),
    nodes: network.nodes.map(({ id }, node) => ({
      id,
      ...estimated(runs.map((run) => run.nodes[node])),
    })),
    links: network.channels.map((_, channel) => ({
      name: network.channelName(channel),
      ...estimated(runs.map((run) => run.links[channel])),
    })),
    windows: windows.map(({ start }, index) => ({
      start,
      ...estimated(runs.map((run) => run.windows[index].figures)),
    })),
    delayQuantiles: QUANTILE_SHARES.map((share, index) => ({
      share,
      delay: estimate(runs.map((run) => run.delayQuantiles[index])).mean,
    })),
    epochs,
    frames,
    placement:
      placement && Object.fromEntries(network.nodes.map(({ id }, node) => [id, placement[node]])),
  };
}

function differences(
  runs: readonly Replication[],
  baseline: readonly Replication[],
): Omit<Difference, 'policy' | 'baseline'> {
  return {
    meanDelay: pairedDifference(runs, baseline, 'meanDelay'),
    p95Delay: pairedDifference(runs, baseline, 'p95Delay'),
    hitRate: pairedDifference(runs, baseline, 'hitRate'),
    backhaulBytes: pairedDifference(runs, baseline, 'backhaulBytes'),
  };
}

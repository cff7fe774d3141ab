import * as z from 'zod';
import type { Estimated } from '../core/statistics.js';
import type { ReactivePolicy } from '../simulation/experiment.js';
import type { EpochEvent } from '../simulation/events.js';
import type {
  LinkFigures,
  NodeFigures,
  OverallFigures,
  WindowFigures,
} from '../simulation/metrics/collectors.js';
import type { Frame } from '../simulation/metrics/frames.js';
import {
  advantage,
  estimate,
  fields,
  figure,
  heading,
  list,
  networkOutline,
  number,
  openEnum,
  placement,
  reach,
  text,
  warnings,
} from './result-schema.js';

const frame: z.ZodType<Frame> = fields({
  time: number,
  users: list(number),
  utilisation: list(figure),
  heldBytes: list(number),
  heldContents: list(number),
  topContents: list(list(text)),
});

/** It names only the figures that a report cannot do without. The collectors define them all. */
const policy = fields({
  name: text,
  policy: text,
  delivery: openEnum<ReactivePolicy['delivery']>(),
  requests: estimate,
  meanDelay: estimate,
  p95Delay: estimate,
  localHitRate: estimate,
  globalHitRate: estimate,
  hitRate: estimate,
  firstTimeMisses: estimate,
  backhaulBytes: estimate,
  fillBackhaulBytes: estimate,
  ...reach,
  advantage,
  /** With `regretAgainst`: the seconds by which its delays add up to more than that policy's. */
  regret: estimate.optional(),
  warnings,
  /** The share of requests that were hits so many links from their cell's node. */
  hitsByHops: list(fields({ hops: number, hitRate: estimate })).default([]),
  /** The origin's link to each gateway, for requests and fills. */
  gateways: list(
    fields({ id: text, bytes: estimate, utilisation: estimate, peakUtilisation: estimate }),
  ).default([]),
  /** By the ring of a request's first lookup, from 1 for the innermost. */
  rings: list(fields({ ring: number, requests: estimate, meanDelay: estimate })).default([]),
  /** By the cell of a request's first lookup. */
  nodes: list(fields({ id: text, meanDelay: estimate, hitRate: estimate })),
  /** In the order of the network's channels. */
  links: list(fields({ name: text, utilisation: estimate })),
  /** By the time at which a request was made. The last window runs until all are complete. */
  windows: list(
    fields({
      start: number,
      requests: estimate,
      meanDelay: estimate,
      hitRate: estimate,
      backhaulUtilisation: estimate,
      /** Up to the end of this window. */
      regret: estimate.optional(),
    }),
    1,
  ),
  /** The delay that `share` of the requests do not exceed, averaged over the replications. */
  delayQuantiles: list(fields({ share: number, delay: figure })),
  /** Of the first replication. */
  epochs: list(
    fields({
      time: number,
      memory: number.optional(),
      pooling: number.optional(),
      byHome: number.optional(),
      reserve: number.optional(),
    }),
  ),
  /** Of the first replication. */
  frames: list(frame).optional(),
  /** At the end of the first replication. */
  placement: placement.optional(),
});

export const runSchema = fields({
  format: z.literal('jocad-run'),
  ...heading,
  replications: number,
  /** Seconds on the scenario's clock. Measuring runs from `start + warmup` to `end`. */
  start: number,
  end: number,
  warmup: number,
  window: number,
  policies: list(policy, 1),
  /** The name of the first policy with the estimator `hindsight`, if there is one. */
  regretAgainst: text.optional(),
  /** Each `policy` minus each `baseline` listed before it, paired by replication. */
  differences: list(
    fields({
      policy: text,
      baseline: text,
      meanDelay: estimate,
      p95Delay: estimate,
      hitRate: estimate,
      backhaulBytes: estimate,
      totalBackhaulBytes: estimate.optional(),
    }),
  ),
  network: networkOutline,
}).refine(({ network, policies }) =>
  policies.every(({ nodes, links, windows, frames = [] }) => {
    const byNode = frames.flatMap((at) => [
      at.users,
      at.heldBytes,
      at.heldContents,
      at.topContents,
    ]);
    const byChannel = frames.map(({ utilisation }) => utilisation);
    return (
      [nodes, ...byNode].every(({ length }) => length === network.nodes.length) &&
      [links, ...byChannel].every(({ length }) => length === network.channels.length) &&
      windows.length === policies[0].windows.length &&
      frames.length === (policies[0].frames?.length ?? 0)
    );
  }),
);

type Run = z.output<typeof runSchema>;
type PolicyFields = z.output<typeof policy>;

/** A run that any release may have stored, and that may so lack the figures of later ones. */
export interface StoredRun extends Run {
  readonly policies: readonly (PolicyFields & Partial<Estimated<OverallFigures>>)[];
}

export interface PolicyResults extends Estimated<OverallFigures>, PolicyFields {
  readonly nodes: readonly (Estimated<NodeFigures> & PolicyFields['nodes'][number])[];
  readonly links: readonly (Estimated<LinkFigures> & PolicyFields['links'][number])[];
  readonly windows: readonly (Estimated<WindowFigures> & PolicyFields['windows'][number])[];
  readonly epochs: readonly EpochEvent[];
}

/** A run of this release, with every figure of its collectors. */
export interface RunResults extends Run {
  readonly policies: readonly PolicyResults[];
}

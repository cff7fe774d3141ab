import * as z from 'zod';
import { SCENARIO_LIMITS } from '../limits.js';
import { topologyGenerators } from '../topology/generators.js';
import { fileKeys } from './files.js';
import { ratesSchema } from './radio.js';
import * as v from './values.js';

const wireKeys = { bandwidth: v.bandwidth, latency: v.seconds.optional() };
const bandwidthAlone = v.bandwidth.transform(
  (bandwidth): { bandwidth: number; latency?: number; capacity?: number } => ({ bandwidth }),
);
const wire = z.union([bandwidthAlone, v.section(wireKeys)]);
const access = z.union([
  bandwidthAlone,
  v
    .section({
      bandwidth: v.bandwidth.optional(),
      rates: ratesSchema.optional().describe('By distance: rings, or the terms of a Shannon rate.'),
      latency: wireKeys.latency,
      capacity: v.bandwidth.optional().describe("The whole cell's."),
    })
    .refine(
      ({ bandwidth, rates }) => (bandwidth === undefined) !== (rates === undefined),
      'Give either `bandwidth` or `rates`.',
    ),
]);

const latitude = v.between(-90, 90);
const longitude = v.between(-180, 180);

const node = v.section({
  id: v.id,
  storage: v.storage.optional(),
  access: access.optional().describe('From the node to a user, per download.'),
  position: z
    .union([v.section({ x: v.coordinate, y: v.coordinate }), v.section({ latitude, longitude })])
    .optional(),
  range: v.distance.optional(),
});

const link = v.section({
  between: z.array(v.id).length(2, 'A link joins two nodes. Write it like [a, bs].'),
  bandwidth: v.bandwidth.optional(),
  latency: v.seconds.optional(),
  length: v.distanceOrZero.optional().describe('For `latencyPerKm`.'),
});

const tier = v.section({
  name: v.id.optional(),
  fanOut: v.whole(1, SCENARIO_LIMITS.nodes).optional().describe('Under each node above.'),
  storage: node.shape.storage,
  link: wire.optional().describe('To the node above.'),
  access: access.optional(),
});

/** Ids or labels, or a rule: all, leaves, inner, central, or a number and central. */
const nodeChoice = z.union([z.string(), z.array(v.id)]);

const topologyKeys = {
  gateways: z
    .union([nodeChoice, v.byId(wire)])
    .optional()
    .describe("The origin's links. The graph is then taken as it is."),
  cells: nodeChoice.optional().describe('With gateways, the nodes that get `access`.'),
  caches: nodeChoice.optional().describe('With gateways, the nodes that get `storage`.'),
  baseStation: v.id.optional(),
  backhaul: wire
    .optional()
    .describe('From the origin to the base station, or to each chosen gateway.'),
  nodes: z
    .union([v.whole(1, SCENARIO_LIMITS.nodes), z.array(node).min(1, 'List at least one node.')])
    .optional()
    .describe('The nodes, or for a generator their number with the base station.'),
  links: z.array(link).optional(),
  generate: z
    .enum([...(Object.keys(topologyGenerators) as [keyof typeof topologyGenerators]), 'tree'])
    .optional(),
  tiers: z
    .union([v.whole(1, 100), z.array(tier).min(1, 'List at least one tier.')])
    .optional()
    .describe('Of a tree, from the root down; or their number.'),
  fanOut: tier.shape.fanOut,
  spacing: v.distance.optional(),
  density: v.factor.optional().describe('Nodes per square kilometre, in place of `spacing`.'),
  storage: v.storage.optional().describe('Of every node that has none of its own.'),
  baseStationStorage: v.storage.optional(),
  access: access.optional(),
  range: v.distance.optional(),
  link: wire.optional().describe('Of every link that has no figures of its own.'),
  uplink: wire.optional().describe('To the base station, for nodes that lack that link.'),
  latencyPerKm: v.seconds.optional(),
  nearest: v.whole(0, 1000).optional().describe('Links each node to so many nearest.'),
  radius: v.distance.optional().describe('Links the nodes that are this close.'),
};

/** A topology file of our own. */
export const topologyFileSchema = v.section({ version: z.literal(1).optional(), ...topologyKeys });

export const topologySchema = v.section({
  ...topologyKeys,
  file: v.text.optional(),
  ...fileKeys,
  box: v.section({ south: latitude, west: longitude, north: latitude, east: longitude }).optional(),
});

export type TopologySettings = z.output<typeof topologySchema>;
export type NodeSettings = z.output<typeof node>;
export type TierSettings = z.output<typeof tier>;
export type AccessSettings = z.output<typeof access>;
export type WireSettings = z.output<typeof wire>;

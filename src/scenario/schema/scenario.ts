import * as z from 'zod';
import { associations } from '../../model/zones.js';
import { copyRules } from '../../routing/copies.js';
import { strategyNames } from '../../routing/strategies.js';
import { estimators, type EstimatorName } from '../../simulation/epochs/estimators.js';
import { handoverRules } from '../../simulation/experiment.js';
import { transferModes, type TransferMode } from '../../transfer/modes.js';
import { dailyProfiles } from '../../workload/intensity.js';
import { SCENARIO_LIMITS as LIMITS } from '../limits.js';
import { fileKeys, rowFilter, traceKeys } from './files.js';
import { nameOrFile, pluginKeys } from './plugins.js';
import { topologySchema } from './topology.js';
import * as v from './values.js';

const SCENARIO_VERSION = 1;

const weights = v.byId(v.weight);
const sizes = z.union([v.bounded(v.size), v.section({ median: v.size, sigma: v.between(0, 5) })]);

/** A bare duration is the mean of an exponential distribution. */
const durations = z.union([
  v.period,
  v.section({ median: v.period, sigma: v.between(0, 5) }),
  v
    .section({ min: v.seconds, max: v.period })
    .refine((d) => d.min <= d.max, 'min exceeds max. Swap them.'),
]);

const contents = v.section({
  file: v.text.optional(),
  ...fileKeys,
  count: v.whole(1, LIMITS.contents).optional().describe('Generates c1, c2, ...'),
  known: v.whole(0, LIMITS.contents).optional().describe('Later ones are unknown until requested.'),
  size: sizes.optional().describe('Of every content that has none of its own.'),
});

const demand = z.union([
  v.section({ file: v.text, ...fileKeys }),
  v.section({ zipf: v.weight, similarity: v.share.optional() }),
  v.byId(weights),
]);

const users = v.section({
  count: v.whole(1, LIMITS.users).optional(),
  arrivals: v.frequency.optional(),
  session: durations.optional(),
  homes: weights.optional().describe('Per node, its weight as a home; 1 if not named.'),
});

const requests = v.section({
  ...traceKeys,
  sample: v.share.optional(),
  where: rowFilter.optional(),
  rate: v.frequency.optional().describe('Of the whole network, averaged over a day.'),
  ratePerUser: v.frequency.optional(),
  profile: z
    .union([
      z.enum(Object.keys(dailyProfiles) as [keyof typeof dailyProfiles]),
      z
        .array(v.weight)
        .refine((levels) => levels.some(Boolean), 'At least one level must be above 0.'),
    ])
    .optional(),
  zipf: v.weight.optional(),
  ranking: z.enum(['global', 'cell', 'home']).optional(),
  similarity: v.share.optional(),
  drift: v.frequencyOrZero.optional().describe('How often each content trades ranks.'),
  newContents: v.section({ rate: v.frequency, lifespan: v.period, share: v.share }).optional(),
  flashCrowds: z
    .array(
      v.section({
        at: v.instant,
        duration: v.period,
        content: v.id,
        rate: v.frequency,
        cell: v.id.optional(),
      }),
    )
    .optional(),
});

const mobility = v.section({
  ...traceKeys,
  maxGap: v.period.optional(),
  match: z.enum(['id', 'seeded']).optional(),
  fit: z.boolean().optional().describe("Stretches a trace's positions over the network."),
  model: z
    .string()
    .optional()
    .describe(
      'none, still, markov, random-waypoint, gauss-markov, manhattan, commuters or a .js file.',
    ),
  ...pluginKeys,
  handover: z.enum(handoverRules).default('resume'),
  handoverDelay: v.seconds.default(0),
  hysteresis: v.distanceOrZero.optional(),
  area: v
    .section({ west: v.coordinate, south: v.coordinate, east: v.coordinate, north: v.coordinate })
    .optional(),
  dwell: durations.optional(),
  returnHome: v.share.optional(),
  transitions: v.byId(weights).optional(),
  speed: v.bounded(v.speed).optional(),
  pause: v.bounded(v.seconds).optional(),
  memory: v.share.optional(),
  step: v.period.optional(),
  block: v.distance.optional(),
  turn: v.share.optional(),
  toWork: v.timeOfDay.optional(),
  toHome: v.timeOfDay.optional(),
  spread: v.seconds.optional(),
  workplaces: weights.optional(),
});

const outage = v.section({
  node: v.id.optional(),
  link: z
    .union([z.literal('backhaul'), z.array(v.id).length(2, 'Name two nodes, like [a, bs].')])
    .optional(),
  from: v.instant,
  to: v.instant,
  cache: z.enum(['kept', 'lost']).optional(),
});

/** Set for all policies under `epochs`, or for one in its own entry. */
export const epochKeys = {
  estimator: nameOrFile(Object.keys(estimators) as EstimatorName[]).optional(),
  smoothing: v.share.refine((share) => share > 0, 'It must be greater than 0.').optional(),
  shrink: v.weight.optional(),
  fill: z.enum(['transfer', 'instant']).optional(),
  fillBudget: v.bytes.optional(),
  reserve: v.shareOrAuto.optional().describe("Of each node's storage, for a reactive cache."),
  initial: z.enum(['expected', 'empty']).optional(),
};

const solverKeys = {
  gap: v.share.optional(),
  effort: v.factor.optional(),
  timeLimit: v.period.optional(),
  maxRounds: v.whole(1, 1e6).optional(),
  tau: v.between(0, 0.5).optional(),
  eta: v.seconds.optional(),
  nodeBudget: v.whole(1, 1e9).optional(),
  rate: v.frequencyOrZero.optional(),
};

export const placementSchema = v.byId(z.array(v.id));

const policy = v.section({
  policy: z.string(),
  name: v.id.optional(),
  delivery: nameOrFile(strategyNames).optional(),
  placement: z.union([v.text, placementSchema]).optional(),
  admit: z.enum(['on-arrival', 'on-request']).optional(),
  hops: z.union([z.literal('all'), v.whole(0, LIMITS.nodes)]).optional(),
  association: z.enum(associations).optional(),
  copies: z.union([z.enum(Object.keys(copyRules) as [keyof typeof copyRules]), v.share]).optional(),
  admitRelayed: z.boolean().optional(),
  ...epochKeys,
  ...solverKeys,
  ...pluginKeys,
});

/** A bare text stands for a mapping with that text under `key`. */
function orJust<T extends z.ZodObject>(
  key: string,
  schema: T,
): z.ZodType<z.output<T>, string | z.input<T>> {
  return z.union([z.string().transform((text) => schema.parse({ [key]: text })), schema]);
}

const seed = v.whole(0, Number.MAX_SAFE_INTEGER);

export const MAX_SWEEP_POINTS = 100_000;

const rangeEnd = z.union([z.number(), z.string()]);
const sweepRange = v
  .section({
    from: rangeEnd,
    to: rangeEnd,
    points: v.whole(2, MAX_SWEEP_POINTS).optional(),
    step: rangeEnd.optional(),
    scale: z.enum(['linear', 'log']).optional(),
  })
  .refine(
    ({ points, step, scale }) => (step === undefined ? points : !points && scale !== 'log'),
    'Give either `points` or `step`; with `scale: log`, give `points`.',
  );
export type SweepRange = z.output<typeof sweepRange>;

export const scenarioSchema = v.section({
  $schema: z.string().optional(),
  version: v
    .whole(1, 1e6)
    .refine(
      (version) => version <= SCENARIO_VERSION,
      `This jocad reads version ${SCENARIO_VERSION}. Upgrade jocad.`,
    )
    .default(SCENARIO_VERSION),
  title: v.text.optional(),
  seed: seed.default(1),
  replications: v.whole(1, LIMITS.replications).default(1),
  precision: v.share
    .optional()
    .describe("Adds replications until the mean delay's interval is this narrow."),
  maxReplications: v.whole(2, LIMITS.replications).optional(),
  zone: z.string().optional().describe('An IANA time zone, such as Europe/Rome.'),
  start: v.instant.optional(),
  duration: v.period.optional(),
  warmup: v.seconds.default(0),
  window: v.period.optional().describe('The step of the time series.'),
  topology: orJust('file', topologySchema),
  contents: z
    .union([z.array(v.section({ id: v.id, size: v.size })), orJust('file', contents)])
    .optional(),
  demand: z.union([z.string().transform((file) => ({ file })), demand]).optional(),
  users: users.optional(),
  requests: orJust('trace', requests).optional(),
  mobility: z
    .union([
      z.literal('none').transform(() => mobility.parse({ model: 'none' })),
      orJust('trace', mobility),
    ])
    .optional(),
  transfers: z.enum(Object.keys(transferModes) as [TransferMode]).default('shared'),
  roundTrip: z.boolean().optional().describe('Requests first travel to their source.'),
  outages: z.array(outage).optional(),
  epochs: v
    .section({
      every: v.period.refine((every) => every >= 1e-3, 'It must be at least 1ms.').default(86400),
      at: v.timeOfDay.optional(),
      ...epochKeys,
    })
    .optional(),
  policies: z.array(orJust('policy', policy)).optional(),
  sweep: v
    .byId(z.union([z.array(z.unknown()).min(1, 'List at least one value.'), sweepRange]))
    .optional(),
});

/** A scenario as a program writes it: the keys of a scenario file. */
export type ScenarioInput = z.input<typeof scenarioSchema>;
/** A checked scenario, in base units. */
export type Settings = z.output<typeof scenarioSchema>;
export type RequestSettings = z.output<typeof requests>;
export type MobilitySettings = z.output<typeof mobility>;
export type PolicySettings = z.output<typeof policy>;
export type SizeSettings = z.output<typeof sizes>;
export type DurationSettings = z.output<typeof durations>;

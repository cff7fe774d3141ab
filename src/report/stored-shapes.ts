/* What a report reads of each stored format. Further keys are let through. */
import * as z from 'zod';
import { Zone } from '../core/zone.js';
import { ORIGIN } from '../model/network.js';
import { placementSchema } from '../scenario/schema/scenario.js';
import { VARIABLES, GRAPHS, VERDICTS } from '../study/paper/results.js';
import { effects } from '../study/validation/variant.js';
import type { StoredResults } from './stored.js';

const [number, text] = [z.number(), z.string()];
const figure = number.nullable();
const estimate = z.object({ mean: figure, ci95: figure });

/** The keys in `names`, each with the same shape. */
function each<Name extends string, T>(shape: T, ...names: Name[]): Record<Name, T> {
  return Object.fromEntries(names.map((name) => [name, shape])) as Record<Name, T>;
}

function list<Shape extends z.ZodRawShape>(shape: Shape): z.ZodArray<z.ZodObject<Shape>> {
  return z.array(z.object(shape));
}

function isZone(name: string): boolean {
  try {
    return Number.isFinite(new Zone(name).offsetAt(0));
  } catch {
    return false;
  }
}

const warnings = list({ kind: text, message: text });
const heading = {
  warnings: warnings.optional(),
  version: z.literal(1),
  jocad: text,
  title: text.nullable(),
  seed: number,
  scenario: z.object({ zone: text.refine(isZone).optional() }),
};
const service = ['meanDelay', 'hitRate'] as const;

const network = z
  .object({
    baseStation: z.int().min(0),
    nodes: list({
      id: text,
      storage: figure,
      position: z.object(each(number, 'x', 'y')).nullable(),
    }),
    channels: list({ kind: text, ...each(z.int().min(ORIGIN), 'from', 'to') }),
  })
  .refine(
    ({ baseStation, nodes, channels }) =>
      baseStation < nodes.length &&
      channels.every(({ kind, from, to }) =>
        [from, to].every((end) => end < nodes.length && (end >= 0 || kind === 'backhaul')),
      ),
  );

const frame = z.object({
  time: number,
  ...each(z.array(number), 'users', 'heldBytes', 'heldContents'),
  utilisation: z.array(figure),
  topContents: z.array(z.array(text)),
});

const run = z
  .object({
    ...heading,
    ...each(number, 'replications', 'start', 'end', 'warmup', 'window'),
    network,
    policies: list({
      name: text,
      warnings,
      ...each(estimate, ...service, 'requests', 'p95Delay', 'localHitRate', 'globalHitRate'),
      ...each(estimate, 'backhaulBytes', 'fillBackhaulBytes', 'firstTimeMisses'),
      nodes: list({ id: text, ...each(estimate, ...service) }),
      links: list({ name: text, utilisation: estimate }),
      windows: list({
        start: number,
        ...each(estimate, ...service, 'requests', 'backhaulUtilisation'),
      }).min(1),
      delayQuantiles: list({ share: number, delay: figure }),
      epochs: list({ time: number }),
      frames: z.array(frame).optional(),
    }).min(1),
    differences: list({ policy: text, baseline: text, meanDelay: estimate }),
  })
  .refine(({ network, policies }) =>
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

const solve = z
  .object({
    ...heading,
    network,
    policies: list({
      ...each(text, 'name', 'delivery'),
      ...each(figure, ...service, 'localHitRate', 'globalHitRate', 'backhaulShare'),
      ...each(figure, 'lowerBound', 'gap', 'distinctContents'),
      nodes: list({ id: text, ...each(figure, ...service, 'contents', 'usedBytes') }),
      placement: placementSchema,
      warnings: warnings.optional(),
    }).min(1),
  })
  .refine(({ network, policies }) =>
    policies.every(
      ({ nodes, placement }) =>
        nodes.length === network.nodes.length && nodes.every(({ id }) => id in placement),
    ),
  );

const figures = z.record(text, estimate);
const sweep = z
  .object({
    ...heading,
    mode: z.enum(['simulated', 'static']),
    parameters: list({ path: text, values: list({ text, number: figure }).min(1) }),
    rows: list({
      point: z.array(z.int().min(0)),
      policy: text,
      replications: number,
      figures,
      nodes: list({ id: text, figures }).optional(),
      warnings,
    }),
    failures: list(each(text, 'unit', 'message')),
  })
  .refine(({ parameters, rows }) =>
    rows.every(
      ({ point }) =>
        point.length === parameters.length &&
        parameters.every(({ values }, index) => point[index] < values.length),
    ),
  );

const delays = { ...each(figure, 'staticDelay', 'queueingDelay'), simulatedDelay: estimate };
const bottleneck = z.object({ link: text, load: figure }).nullable();
const crossing = z.object({
  where: z.enum(['at', 'below', 'above']),
  load: number,
  bottleneckLoad: figure,
});
const validation = z
  .object({
    ...heading,
    replications: number,
    policies: list({
      name: text,
      ...delays,
      nodes: list({ id: text, ...delays }),
      bottleneck,
      idealDelay: estimate,
      effects: list({ effect: z.enum(effects), ...each(estimate, 'delay', 'change') }),
      warnings,
    }).min(1),
    loadSweep: z
      .object({
        points: list({
          load: number,
          requestRate: figure,
          policies: list({ name: text, ...delays, error: estimate, bottleneck }),
          reversals: list(each(text, 'betterInModel', 'betterInSimulation')),
        }),
        limits: list({ name: text, ...each(crossing, 'fivePercent', 'twentyFivePercent') }),
      })
      .optional(),
  })
  .refine(({ policies, loadSweep: { points = [], limits = [] } = {} }) =>
    [...limits, ...points.flatMap((point) => point.policies)].every(({ name }) =>
      policies.some((policy) => policy.name === name),
    ),
  );

const graph = z.enum(GRAPHS);
const finding = z.object({ measured: estimate, verdict: z.enum(VERDICTS) });
const paper = z.object({
  version: heading.version,
  jocad: text,
  seeds: number,
  claims: list({
    ...each(text, 'topic', 'text'),
    unit: z.enum(['share', 'factor', 'count']),
    claimed: z.object(each(number.optional(), 'least', 'most')),
    graph,
    ceiling: figure,
    ...each(finding, 'paper', 'ours'),
  }),
  gains: list({
    graph,
    baseline: text,
    ...each(estimate, 'baselineDelay', 'sharingDelay', 'centralizedDelay'),
    ...each(estimate, 'fromSharing', 'fromPlacement'),
  }),
  caseStudy: solve,
  delays: list({
    ...{ experiment: z.enum([...VARIABLES, 'optimum']), graph, x: number, policy: text },
    meanDelay: estimate,
    nodes: list({ id: text, meanDelay: estimate }),
  }),
  hits: list({
    ...{ experiment: z.enum(VARIABLES), graph, x: number, policy: text },
    ...each(estimate, 'localHitRate', 'globalHitRate', 'hitRate', 'formulaHitRate'),
  }),
});

export const storedShapes: Record<StoredResults['format'], z.ZodType> = {
  'jocad-run': run,
  'jocad-solve': solve,
  'jocad-sweep': sweep,
  'jocad-validation': validation,
  'jocad-paper': paper,
};

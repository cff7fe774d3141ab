import * as z from 'zod';
import type { Estimate } from '../../core/statistics.js';
import {
  anyNumber,
  estimate,
  fields,
  figure,
  heading,
  list,
  number,
  text,
  warnings,
} from '../result-schema.js';
import { effects, type Effect } from './variant.js';

/** Three answers to "what is the mean delay?", in seconds, for the same requests. */
const delays = {
  /** The paper's model: every request finds its route idle. */
  staticDelay: figure,
  /** The model of `shared` links at the mean request rate; null without a steady state. */
  queueingDelay: figure,
  simulatedDelay: estimate,
};

const bottleneck = fields({
  /** The link with the highest offered load. */
  link: text,
  /** As a share of its capacity. */
  load: anyNumber,
});

const policy = fields({
  name: text,
  ...delays,
  nodes: list(fields({ id: text, ...delays })),
  bottleneck: bottleneck.nullable(),
  /** The simulation with every effect switched off, as the paper assumes. */
  idealDelay: estimate,
  /** The run's effects, switched on one after another; the last gives `simulatedDelay`. */
  effects: list(
    fields({
      effect: z.enum(effects),
      delay: estimate,
      /** From the step before, paired by replication. */
      change: estimate,
    }),
  ),
  warnings,
});

const loadPoint = fields({
  /** The request rate as a multiple of the scenario's. */
  load: number,
  /** Requests per second. */
  requestRate: anyNumber,
  policies: list(
    fields({
      name: text,
      ...delays,
      /** How far the simulated delay lies above the static one, as a share of the static one. */
      error: estimate,
      bottleneck: bottleneck.nullable(),
      /** Whether some link's queue grew, throughout or at the peak, so that delays are not steady. */
      isOverloaded: z.boolean(),
    }),
  ),
  /** Pairs of policies that the simulation clearly ranks the other way round. */
  reversals: list(fields({ betterInModel: text, betterInSimulation: text })),
});

const crossing = fields({
  /** `below` or `above` where it lies outside the loads tried; `load` is then the nearest tried. */
  where: z.enum(['at', 'below', 'above']),
  load: number,
  bottleneckLoad: anyNumber,
});

const loadSweep = fields({
  points: list(loadPoint),
  /** The loads at which the static model's error reaches a level, interpolated between points. */
  limits: list(fields({ name: text, fivePercent: crossing, twentyFivePercent: crossing })),
});

export const validationSchema = fields({
  format: z.literal('jocad-validation'),
  ...heading,
  replications: number,
  policies: list(policy, 1),
  loadSweep: loadSweep.optional(),
}).refine(({ policies, loadSweep: { points = [], limits = [] } = {} }) =>
  [...limits, ...points.flatMap((point) => point.policies)].every(({ name }) =>
    policies.some((policy) => policy.name === name),
  ),
);

export type ValidationResults = z.output<typeof validationSchema>;
export type PolicyValidation = z.output<typeof policy>;
export type Delays = Pick<PolicyValidation, keyof typeof delays>;
export type Bottleneck = z.output<typeof bottleneck>;
export type LoadSweep = z.output<typeof loadSweep>;
export type LoadPoint = z.output<typeof loadPoint>;
export type Crossing = z.output<typeof crossing>;

/** How far the simulated delay lies above the static one, as a share of the static one. */
export function errorOf({ staticDelay, simulatedDelay }: Delays): number | null {
  return staticDelay && simulatedDelay.mean !== null ? simulatedDelay.mean / staticDelay - 1 : null;
}

/** What an effect adds to a policy's delay; undefined if its run lacks the effect. */
export function changeBy(effect: Effect, policy: PolicyValidation): Estimate | undefined {
  return policy.effects.find((step) => step.effect === effect)?.change;
}

export function effectsOfAny(policies: readonly PolicyValidation[]): Effect[] {
  return effects.filter((effect) => policies.some((policy) => changeBy(effect, policy)));
}

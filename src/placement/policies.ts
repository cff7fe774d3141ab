import type { DeliveryRule } from '../model/sources.js';
import { byCell } from './by-cell.js';
import type { Problem, Solution, SolverOptions } from './problem.js';

export interface SolverEntry {
  /** Loads the solver on first use, so that a run pays only for those that it needs. */
  solve(problem: Problem, options: SolverOptions): Promise<Solution>;
  /** The rule where the scenario names none. */
  readonly delivery: DeliveryRule;
  /** The settings that the solver reads. */
  readonly options: readonly (keyof SolverOptions)[];
}

type Solve = (problem: Problem, options: SolverOptions) => Solution | Promise<Solution>;

function entry(
  load: () => Promise<Solve>,
  delivery: DeliveryRule,
  options: SolverEntry['options'] = [],
): SolverEntry {
  return {
    solve: async (problem, settings) => (await load())(problem, settings),
    delivery,
    options,
  };
}

/** For a policy that counts each request for its own cell, whatever other nodes are in range. */
function withoutZones(policy: SolverEntry): SolverEntry {
  return { ...policy, solve: (problem, options) => policy.solve(byCell(problem), options) };
}

/** The policies that solve for a placement, by their names in a scenario. */
export const placementPolicies = {
  greedy: entry(async () => (await import('./greedy.js')).greedy, 'vertical'),
  'most-foa': withoutZones(entry(async () => (await import('./most-foa.js')).mostFoa, 'vertical')),
  'locally-optimal': withoutZones(
    entry(async () => (await import('./locally-optimal.js')).locallyOptimal, 'vertical'),
  ),
  'guaranteed-greedy': entry(
    async () => (await import('./guaranteed-greedy.js')).guaranteedGreedy,
    'vertical',
  ),
  'random-placement': entry(
    async () => (await import('./random-placement.js')).randomPlacement,
    'neighbour-first',
    ['salt'],
  ),
  exhaustive: entry(async () => (await import('./exhaustive.js')).exhaustive, 'neighbour-first'),
  'paper-centralized': entry(
    async () => (await import('./paper-centralized.js')).paperCentralized,
    'neighbour-first',
    ['tau', 'eta', 'nodeBudget', 'timeLimit'],
  ),
  'paper-distributed': withoutZones(
    entry(async () => (await import('./paper-distributed.js')).paperDistributed, 'neighbour-first'),
  ),
  centralized: entry(
    async () => (await import('./centralized.js')).centralized,
    'neighbour-first',
    ['gap', 'effort', 'timeLimit'],
  ),
  distributed: entry(
    async () => (await import('./distributed.js')).distributed,
    'neighbour-first',
    ['maxRounds'],
  ),
  'load-aware': withoutZones(
    entry(async () => (await import('./load-aware.js')).loadAware, 'neighbour-first', [
      'rate',
      'gap',
      'effort',
      'timeLimit',
    ]),
  ),
} satisfies Record<string, SolverEntry>;

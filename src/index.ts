/* The public API. All that is exported here keeps working in every later release. */
export { InputError } from './core/errors.js';
export { observe, type Observation } from './library/observe.js';
export { save } from './library/save.js';
export { loadScenario, type LoadOptions, type Scenario } from './library/scenario.js';
export { run, solve, validate } from './library/studies.js';
export { sweep } from './library/sweep.js';

export type { Estimate } from './core/statistics.js';
export type { Cache, CacheFactory } from './eviction/cache.js';
export type { RequestFormat, RequestRow } from './formats/requests/rows.js';
export type { PlacementProblem, Solver } from './library/own-parts.js';
export type { Itinerary } from './mobility/itinerary.js';
export type { Placement } from './model/placement.js';
export type {
  EstimatorFactory,
  EvictOffer,
  PlaceProblem,
  Policy,
  PolicyContext,
  PolicyFactory,
  RoutingFactory,
} from './plugins/api.js';
export type { MobilityModel } from './plugins/mobility.js';
export type { ScenarioInput } from './scenario/schema/scenario.js';
export type { EpochEvent, HandoverEvent, RequestEvent, WindowEvent } from './simulation/events.js';
export type { RunResults } from './study/run-results.js';
export type { SolveResults } from './study/solve-results.js';
export type { SweepResults } from './study/sweep-results.js';
export type { ValidationResults } from './study/validation/results.js';

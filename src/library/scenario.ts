import type { CacheFactory } from '../eviction/cache.js';
import type { RequestFormat } from '../formats/requests/rows.js';
import { Document } from '../scenario/document.js';
import * as inner from '../scenario/load.js';
import type { ScenarioInput } from '../scenario/schema/scenario.js';
import { innerModel, innerSolver, type MobilityModel, type Solver } from './own-parts.js';

export interface LoadOptions {
  /** What the paths in a scenario given as an object are relative to; by default the current folder. */
  readonly folder?: string;
  /** By default, warnings go to the console. */
  readonly onWarning?: (message: string) => void;
  /** Your own parts, by the names under which the scenario uses them. */
  readonly solvers?: Readonly<Record<string, Solver>>;
  readonly caches?: Readonly<Record<string, CacheFactory>>;
  readonly mobilityModels?: Readonly<Record<string, MobilityModel>>;
  readonly requestFormats?: Readonly<Record<string, RequestFormat>>;
}

/** A checked scenario with its files read. It can be run any number of times. */
export interface Scenario {
  /** The names of its policies. */
  readonly policies: readonly string[];
  /** The ids of its nodes, in the order of their indexes. */
  readonly nodes: readonly string[];
}

const loaded = new WeakMap<Scenario, inner.LoadedScenario>();

/**
 * Reads a scenario from a YAML or JSON file, or takes the same keys as an object.
 * Rejects with an InputError that names the place and the cause of any error.
 */
export async function loadScenario(
  source: string | ScenarioInput,
  options: LoadOptions = {},
): Promise<Scenario> {
  const {
    folder = '.',
    onWarning = console.warn,
    solvers,
    caches,
    mobilityModels,
    requestFormats,
  } = options;
  const document =
    typeof source === 'string'
      ? await Document.read(source, onWarning)
      : new Document(source, folder);
  const contentId = (content: number): string => scenario.instance.catalogue.ids.name(content);
  const scenario: inner.LoadedScenario = await inner.loadScenario(document, {
    warn: onWarning,
    solvers: mapValues(solvers, (solver) => innerSolver(solver, contentId)),
    mobilityModels: mapValues(mobilityModels, innerModel),
    caches,
    requestFormats,
  });
  const handle = {
    policies: scenario.policies.map(({ name }) => name),
    nodes: scenario.instance.network.nodes.map(({ id }) => id),
  };
  loaded.set(handle, scenario);
  return handle;
}

export function innerScenario(handle: Scenario): inner.LoadedScenario {
  const scenario = loaded.get(handle);
  if (!scenario) throw new TypeError('Expected a scenario from `await loadScenario(...)`.');
  return scenario;
}

function mapValues<From, To>(
  table: Readonly<Record<string, From>> = {},
  convert: (value: From) => To,
): Record<string, To> {
  return Object.fromEntries(Object.entries(table).map(([name, value]) => [name, convert(value)]));
}

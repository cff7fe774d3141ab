import { InputError } from '../core/errors.js';
import type { CacheFactory } from '../eviction/cache.js';
import type { RequestFormat } from '../formats/requests/rows.js';
import { innerModel, type MobilityModel } from '../plugins/mobility.js';
import { Document } from '../scenario/document.js';
import * as inner from '../scenario/load.js';
import type { ScenarioInput } from '../scenario/schema/scenario.js';
import { innerSolver, type Solver } from './own-parts.js';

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
const withOwnParts = new WeakSet<Scenario>();

/**
 * Reads a scenario from a YAML or JSON file, or takes the same keys as an object.
 * Rejects with an InputError that names the place and the cause of any error.
 */
export async function loadScenario(
  source: string | ScenarioInput,
  options: LoadOptions = {},
): Promise<Scenario> {
  const { onWarning = console.warn, solvers, caches, mobilityModels, requestFormats } = options;
  const document = await documentOf(source, options);
  const contentId = (content: number): string => scenario.instance.catalogue.ids.name(content);
  const scenario: inner.LoadedScenario = await inner.loadScenario(document, {
    warn: onWarning,
    solvers: mapValues(solvers, (solver) => innerSolver(solver, contentId)),
    mobilityModels: mapValues(mobilityModels, (model) => innerModel(model)),
    caches,
    requestFormats,
  });
  const handle = {
    policies: scenario.policies.map(({ name }) => name),
    nodes: scenario.instance.network.nodes.map(({ id }) => id),
  };
  loaded.set(handle, scenario);
  if (solvers ?? caches ?? mobilityModels ?? requestFormats) withOwnParts.add(handle);
  return handle;
}

export async function documentOf(
  source: string | ScenarioInput,
  { folder = '.', onWarning = console.warn }: LoadOptions,
): Promise<Document> {
  return typeof source === 'string'
    ? Document.read(source, onWarning)
    : new Document(source, folder);
}

/** Undefined unless `source` is a loaded scenario. */
export function sweptDocument(source: unknown): Document | undefined {
  if (!withOwnParts.has(source as Scenario)) return loaded.get(source as Scenario)?.document;
  throw new InputError(
    "A sweep's threads cannot be given functions. Put your policy in a file, like policies: ['./mine.js'].",
  );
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

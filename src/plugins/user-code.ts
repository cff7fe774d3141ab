/* What the rest of jocad needs of users' code, whatever its language and wherever it runs. */
import { parse } from 'node:path';
import { InputError } from '../core/errors.js';
import type { Random } from '../core/random.js';
import type { Catalogue } from '../model/catalogue.js';
import type { Network } from '../model/network.js';
import type { IntervalTotals } from '../simulation/interval-meter.js';
import type { RunContext } from '../simulation/run-context.js';
import type { EvictOffer, PlaceProblem, PolicyContext, RouteLookup } from './api.js';
import type { HeldContents } from './held-contents.js';
import type { Columns } from './rows.js';

/** The parts that a file can supply, each with the methods of which it must have one. */
export const roles = {
  policy: ['place', 'evict'],
  estimator: ['estimate'],
  routing: ['route'],
} as const;

export type Role = keyof typeof roles;
export type Method = (typeof roles)[Role][number];

/** Each method's argument, in a form from which either language's view is cheap to make. */
export interface Calls {
  readonly place: Pick<PlaceProblem, 'time' | 'current' | 'sources'> & {
    readonly sizes: Float64Array;
    readonly demand: Columns;
    readonly last: IntervalTotals;
    readonly meanDelay: (placement: unknown) => number;
  };
  readonly evict: Omit<EvictOffer, 'held'> & { readonly held: HeldContents };
  readonly estimate: { readonly time: number; readonly counts: Columns };
  readonly route: RouteLookup;
}

/** One run's instance of a part. What its methods return is unchecked. */
export type Part = { readonly [M in Method]: (call: Calls[M]) => unknown };

/** A part's context, less what each language makes for itself. */
export type Setup = Omit<PolicyContext, 'random'>;

export interface UserCode {
  /** The file, and the local modules that it is known to import so far: all as real paths. */
  readonly files: ReadonlySet<string>;
  /** Those of the role's methods that the part has. */
  methodsOf(role: Role, setup: Setup): Promise<Method[]>;
  open(role: Role, setup: Setup, run: RunContext): Promise<Part>;
}

/** A part of a file, as one entry of a scenario uses it. */
export interface Plugin {
  readonly code: UserCode;
  /** For messages: like `The policy "mine"`. */
  readonly title: string;
  readonly options: Record<string, unknown>;
  readonly network: Network;
  readonly catalogue: Catalogue;
}

export const CODE_FILE = /\.(js|mjs|py)$/;

export function isCodeFile(name: unknown): name is CodeFile {
  return typeof name === 'string' && CODE_FILE.test(name);
}

export type CodeFile = `${string}.${'js' | 'mjs' | 'py'}`;

/** What a policy without a `name` is called. */
export function defaultName(policy: string): string {
  return isCodeFile(policy) ? parse(policy.replaceAll('\\', '/')).name : policy;
}

export function setupOf(
  { network, catalogue, options }: Plugin,
  replication: number,
  random: Random,
): Setup {
  return {
    nodes: network.nodes.map(({ id, storage }, node) => ({
      id,
      storage,
      neighbours: [...network.neighbours[node]],
    })),
    contentCount: catalogue.sizes.length,
    options: structuredClone(options),
    replication,
    seed: random.integer(2 ** 32),
    contentId(content) {
      if (catalogue.sizes[content] === undefined)
        throw new RangeError(`There is no content ${content}.`);
      return catalogue.ids.name(content);
    },
  };
}

/** The method that a part has, given all that it has of its role's. */
export function soleMethod(role: Role, methods: readonly Method[]): Method {
  if (methods.length === 1) return methods[0];
  throw new InputError(
    methods.length === 0
      ? `This ${role} has no method ${roles[role].map((name) => `\`${name}\``).join(' or ')}. Add one.`
      : 'This policy has both `place` and `evict`. Keep one, and put the other in a second file.',
  );
}

import { InputError, quote, type Warn } from '../core/errors.js';
import { NONE, type Ids } from '../core/ids.js';
import { range } from '../core/arrays.js';
import { expandFiles } from '../formats/files.js';
import type { Network } from '../model/network.js';
import type { Document, KeyPath } from './document.js';
import { suggestion } from './suggestion.js';

/** One part of a document, which gives its errors and warnings their file, line and key. */
export class Scope {
  /** @param files Collects every file that is read. */
  constructor(
    readonly document: Document,
    readonly warn: Warn,
    readonly files: string[],
    private readonly path: KeyPath = [],
  ) {}

  in(...path: KeyPath): Scope {
    return new Scope(this.document, this.warn, this.files, [...this.path, ...path]);
  }

  /** The top of another document that this one refers to. */
  of(document: Document): Scope {
    return new Scope(document, this.warn, this.files);
  }

  has(key: string): boolean {
    return (this.document.valueAt([...this.path, key]) ?? undefined) !== undefined;
  }

  error(problem: string): InputError {
    return this.document.error(this.path, problem);
  }

  warnHere(text: string): void {
    this.warn(this.document.located(this.path, text));
  }

  /** Warns of each of `keys` that is written here. @param reason Completes "has no effect". */
  warnOfUnused(keys: readonly string[], reason: string): void {
    for (const key of keys)
      if (this.has(key)) this.in(key).warnHere(`This has no effect ${reason}.`);
  }

  /** Places here the errors of `work` that name no file. */
  attempt<T>(work: () => T): T {
    return this.document.at(this.path, work);
  }

  findFiles(patterns: string | readonly string[]): string[] {
    const files = this.attempt(() => expandFiles([patterns].flat(), this.document.folder));
    for (const file of files) this.files.push(file);
    return files;
  }

  findFile(pattern: string): string {
    const files = this.findFiles(pattern);
    if (files.length > 1) throw this.error(`${files.length} files match. Name one.`);
    return files[0];
  }

  findNode(nodes: Ids, id: string): number {
    const node = nodes.find(id);
    if (node === NONE) throw this.error(noSuchNode(nodes, id));
    return node;
  }

  /** Like `findNode`, where only a node with users will do. */
  findCell(network: Network, id: string): number {
    return this.attempt(() => cellOf(network, id));
  }

  /** Per cell, the weight that `named` gives it, or else its default. */
  weightsByCell(
    network: Network,
    defaults: Float64Array,
    named: Record<string, number> = {},
  ): Float64Array {
    const weights = defaults.slice();
    for (const [id, weight] of Object.entries(named))
      weights[this.in(id).findCell(network, id)] = weight;
    if (!weights.some(Boolean)) throw this.error('Every weight is 0. Raise at least one.');
    return weights;
  }
}

export function cellOf({ ids, nodes }: Network, id: string): number {
  const node = ids.find(id);
  if (node === NONE) throw new InputError(noSuchNode(ids, id));
  if (nodes[node].access) return node;
  throw new InputError(`The node ${quote(id)} has no users. Name a cell, or give it \`access\`.`);
}

/** The nodes' ids for a trace, in which finding a node without users is an error. */
export function cellIdsOf(network: Network): Ids {
  const { ids } = network;
  return {
    count: ids.count,
    name: (node) => ids.name(node),
    find: (id) => (ids.find(id) === NONE ? NONE : cellOf(network, id)),
  };
}

function noSuchNode(nodes: Ids, id: string): string {
  const known = range(nodes.count).map((node) => nodes.name(node));
  return `There is no node ${quote(id)}. ${suggestion(id, known)}`;
}

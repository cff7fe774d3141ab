import type { Random } from '../core/random.js';

/**
 * One node's reactive cache. Its owner knows what it holds, from the answers of `admit` and the
 * calls of `onEvict`, so a neighbour's probe never reaches the cache and cannot change its order.
 */
export interface Cache {
  /** A held content was served. */
  use(content: number): void;
  /**
   * Offers a content that is not held, of at least one whole byte. The cache evicts until it fits
   * and returns true, or returns false and does not hold it.
   */
  admit(content: number, bytes: number): boolean;
}

/** To be called with each content that leaves, and the bytes that it had. */
export type OnEvict = (content: number, bytes: number) => void;

export type CacheFactory = (storage: number, onEvict: OnEvict) => Cache;

/** The requests that a node has yet to see. Those of the whole run are numbered from 0. */
export interface Future {
  requestsMade(): number;
  /** The number of the node's next request for the content, or Infinity. */
  nextRequest(content: number): number;
}

/** What a built-in cache may draw on. */
export interface CacheContext {
  readonly random: () => Random;
  readonly future: () => Future;
}

import { createRequire } from 'node:module';
import type { LRUCache } from 'lru-cache';
import type { Cache, CacheFactory } from './cache.js';

// Required on first use, because runs without this policy never need it.
const require = createRequire(import.meta.url);

const sizeCalculation = (bytes: number): number => bytes;

/** Evicts the least recently used content. */
export class Lru implements Cache {
  /** From each content to its bytes. */
  private readonly held: LRUCache<number, number>;

  constructor(
    private readonly storage: number,
    onEvict: Parameters<CacheFactory>[1],
  ) {
    const library = require('lru-cache') as { LRUCache: typeof LRUCache };
    this.held = new library.LRUCache<number, number>({
      // The library takes only a positive whole number.
      maxSize: Math.max(1, Math.min(Math.floor(storage), Number.MAX_SAFE_INTEGER)),
      sizeCalculation,
      dispose: (bytes, content) => onEvict(content, bytes),
    });
  }

  use(content: number): void {
    this.held.get(content);
  }

  admit(content: number, bytes: number): boolean {
    if (bytes > this.storage) return false;
    this.held.set(content, bytes);
    return true;
  }
}

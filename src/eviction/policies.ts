import type { CacheFactory } from './cache.js';
import { Fifo } from './fifo.js';
import { Lfu } from './lfu.js';
import { Lru } from './lru.js';
import { S3Fifo } from './s3-fifo.js';
import { Sieve } from './sieve.js';

/** The reactive policies, by their names in a scenario. */
export const evictionPolicies = {
  lru: (storage, onEvict) => new Lru(storage, onEvict),
  fifo: (storage, onEvict) => new Fifo(storage, onEvict),
  lfu: (storage, onEvict) => new Lfu(storage, onEvict),
  sieve: (storage, onEvict) => new Sieve(storage, onEvict),
  's3-fifo': (storage, onEvict) => new S3Fifo(storage, onEvict),
} satisfies Record<string, CacheFactory>;

/** For the policies that refuse some contents that would fit, why they do. */
export const sizeRules: Readonly<Record<string, string>> = {
  's3-fifo':
    'it admits only contents smaller than its small queue, which is a tenth of the storage',
};

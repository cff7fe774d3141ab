import { Arc } from './arc.js';
import { Belady } from './belady.js';
import type { Cache, CacheContext, OnEvict } from './cache.js';
import { Fifo } from './fifo.js';
import { Gdsf } from './gdsf.js';
import { Lfu } from './lfu.js';
import { Lru } from './lru.js';
import { RandomEviction } from './random.js';
import { S3Fifo } from './s3-fifo.js';
import { Sieve } from './sieve.js';
import { WTinyLfu } from './w-tinylfu.js';

type BuiltInFactory = (storage: number, onEvict: OnEvict, context: CacheContext) => Cache;

/** The reactive policies, by their names in a scenario. */
export const evictionPolicies = {
  lru: (storage, onEvict) => new Lru(storage, onEvict),
  fifo: (storage, onEvict) => new Fifo(storage, onEvict),
  lfu: (storage, onEvict) => new Lfu(storage, onEvict),
  sieve: (storage, onEvict) => new Sieve(storage, onEvict),
  's3-fifo': (storage, onEvict) => new S3Fifo(storage, onEvict),
  random: (storage, onEvict, { random }) => new RandomEviction(storage, onEvict, random()),
  arc: (storage, onEvict) => new Arc(storage, onEvict),
  gdsf: (storage, onEvict) => new Gdsf(storage, onEvict),
  'w-tinylfu': (storage, onEvict) => new WTinyLfu(storage, onEvict),
  belady: (storage, onEvict, { future }) => new Belady(storage, onEvict, future()),
} satisfies Record<string, BuiltInFactory>;

/** For the policies that refuse some contents that would fit, why they do. */
export const sizeRules: Readonly<Record<string, string>> = {
  's3-fifo':
    'it admits only contents smaller than its small queue, which is a tenth of the storage',
};

import { readFileSync } from 'node:fs';
import { IdList } from '../../dist/core/ids.js';
import { Random } from '../../dist/core/random.js';
import { evictionPolicies } from '../../dist/eviction/policies.js';

/**
 * A cache with an owner's record of what it holds: `held` maps contents to bytes.
 * @param coming The contents that will be requested, for `belady`.
 */
export function ownedCache(policy, storage, coming = []) {
  const held = new Map();
  const turns = new Map();
  for (let turn = coming.length - 1; turn >= 0; turn--) {
    if (!turns.has(coming[turn])) turns.set(coming[turn], []);
    turns.get(coming[turn]).push(turn);
  }
  let made = 0;
  const future = {
    requestsMade: () => made,
    nextRequest: (content) => turns.get(content)?.at(-1) ?? Infinity,
  };
  const onEvict = (content, bytes) => {
    if (held.get(content) !== bytes) throw new Error(`${content} of ${bytes} bytes is not held`);
    held.delete(content);
  };
  const context = { random: () => new Random('eviction'), future: () => future };
  const cache = evictionPolicies[policy](storage, onEvict, context);
  /** Returns whether it was a hit. */
  function request(content, bytes) {
    made++;
    turns.get(content)?.pop();
    const isHit = held.has(content);
    if (isHit) cache.use(content);
    else if (cache.admit(content, bytes)) held.set(content, bytes);
    return isHit;
  }
  return { held, request };
}

/** The rows of a CSV file without quotes, keyed by its header. */
export function readRows(path) {
  const lines = readFileSync(path, 'utf8').trim().split(/\r?\n/);
  const [header, ...rows] = lines.map((line) => line.split(','));
  return rows.map((row) => Object.fromEntries(header.map((name, column) => [name, row[column]])));
}

/** Asserts that `requests`, as `[id, bytes]`, give the counts of a row of an expected.csv. */
export function matchesRow(t, requests, row) {
  const ids = new IdList();
  const { request } = ownedCache(row.policy, Number(row.storageBytes));
  const counts = { requests: requests.length, misses: 0, missBytes: 0 };
  for (const [id, bytes] of requests) {
    if (request(ids.add(id), bytes)) continue;
    counts.misses++;
    counts.missBytes += bytes;
  }
  const expected = { requests: +row.requests, misses: +row.misses, missBytes: +row.missBytes };
  t.same(counts, expected, `${row.trace}, ${row.policy}, ${row.storageBytes} bytes`);
}

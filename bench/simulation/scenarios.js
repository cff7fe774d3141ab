/** Users who walk from cell to cell of a hexagonal grid for a day, on links that carry the load. */
export function grid({ cells, users, contents, requests, dwell = '2h', policies, ...keys }) {
  const backhaul = Math.max(1e9, (requests / 86_400) * 8 * 4e6 * 2.5);
  return {
    duration: '1d',
    topology: {
      generate: 'hex',
      nodes: cells + 1,
      storage: 0.02 * contents * 4e6,
      access: '100Mbps',
      link: '1Gbps',
      uplink: '1Gbps',
      backhaul,
    },
    contents: { count: contents, size: { min: '1MB', max: '7MB' } },
    users: { count: users },
    requests: { rate: requests / 86_400, zipf: 0.8, ranking: 'home', similarity: 0.5 },
    mobility: { model: 'markov', dwell },
    policies,
    ...keys,
  };
}

/** Each node holds its share of the most popular contents, so all three kinds of source occur. */
export function fixedPolicy(cells, contents) {
  const held = contents / 100;
  const idsFrom = (first) => Array.from({ length: held }, (_, index) => `c${first + index + 1}`);
  const nodes = Array.from({ length: cells }, (_, node) => [
    `men-${node + 1}`,
    idsFrom((node % 7) * held),
  ]);
  return { policy: 'fixed', placement: Object.fromEntries(nodes) };
}

/** A trace through one cache, as a classic cache simulator runs it. */
export function oneCache(trace, policy) {
  return {
    topology: { backhaul: '1Gbps', nodes: [{ id: 'bs', storage: '2GiB', access: '100Mbps' }] },
    requests: trace,
    transfers: 'dedicated',
    policies: [{ policy, admit: 'on-request' }],
  };
}

/** Zipf requests, 1,000 a second, at the leaves of five tiers of caches that leave copies everywhere. */
export function binaryTree({ contents, held, requests, admit }) {
  const link = { bandwidth: '10Gbps', latency: '2ms' };
  return {
    duration: requests / 1000,
    topology: {
      generate: 'tree',
      tiers: 5,
      fanOut: 2,
      storage: held * 1e5,
      access: link,
      link,
      backhaul: link,
    },
    contents: { count: contents, size: 1e5 },
    requests: { rate: 1000, zipf: 0.8, ranking: 'global' },
    transfers: 'dedicated',
    roundTrip: true,
    policies: [{ policy: 'lru', admit, delivery: 'vertical' }],
  };
}

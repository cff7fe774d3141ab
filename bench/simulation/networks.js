import { range } from '../../dist/core/arrays.js';

const sizes = { min: '1MB', max: '7MB' };
const wire = (a, b, bandwidth, latency) => ({ between: [a, b], bandwidth, latency });

/** A core ring of 100 routers with chords. At each hangs a ring of 79 more, with 20 cells. */
export const ringOfRings = {
  duration: '2h',
  topology: {
    gateways: Object.fromEntries(range(5).map((at) => [`r${20 * at}.0`, '100Gbps'])),
    nodes: range(100).flatMap((site) => [
      ...range(80).map((at) => ({ id: `r${site}.${at}`, storage: at % 20 === 0 ? '2GB' : 0 })),
      ...range(20).map((at) => ({ id: `c${site}.${at}`, storage: '400MB', access: '100Mbps' })),
    ]),
    links: range(100).flatMap((site) => [
      ...[1, 9].map((step) => wire(`r${site}.0`, `r${(site + step) % 100}.0`, '100Gbps', '2ms')),
      ...range(80).map((at) =>
        wire(`r${site}.${at}`, `r${site}.${(at + 1) % 80}`, '10Gbps', '0.1ms'),
      ),
      ...range(20).map((at) => wire(`r${site}.${4 * at}`, `c${site}.${at}`, '1Gbps', '1ms')),
    ]),
  },
  contents: { count: 100_000, size: sizes },
  users: { count: 100_000 },
  requests: { ratePerUser: '5/h', zipf: 0.8 },
  mobility: { model: 'markov', dwell: '30min' },
  policies: [{ policy: 'lru', delivery: 'vertical' }],
};

const rates = [
  { within: '50m', bandwidth: '80Mbps' },
  { within: '100m', bandwidth: '40Mbps' },
  { within: '150m', bandwidth: '16Mbps' },
];

/** Overlapping cells with walking users. Without rings a cell has one rate and a capacity. */
export function radioGrid(hasRings) {
  return {
    duration: '6h',
    topology: {
      generate: 'hex',
      nodes: 101,
      spacing: '180m',
      storage: '800MB',
      baseStationStorage: 0,
      access: hasRings ? { rates } : { bandwidth: '40Mbps', capacity: '40Mbps' },
      range: hasRings ? undefined : '150m',
      link: '100Mbps',
      uplink: '20Mbps',
      backhaul: '2Gbps',
    },
    contents: { count: 10_000, size: sizes },
    users: { count: 10_000 },
    requests: { ratePerUser: '10/h', zipf: 0.8 },
    mobility: { model: 'random-waypoint' },
    policies: ['lru'],
  };
}

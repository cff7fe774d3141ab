// The whole simulator, as whole processes: the cost of a request, and how it scales.
import { measureScenario, round, show } from './measure.js';
import { bareHeap, popAndPush } from './simulation/heap.js';
import { fixedPolicy, grid } from './simulation/scenarios.js';

function measure(size) {
  const { cells, contents = 10_000 } = size;
  return measureScenario(grid({ contents, policies: [fixedPolicy(cells, contents)], ...size }));
}

const figures = ({ cpu, peakMB }) => `${round(cpu)} s, ${round(peakMB)} MB`;

export default async function run() {
  const heap = await popAndPush(bareHeap());
  const large = await measure({ cells: 100, users: 100_000, requests: 10e6 });
  const [{ requests, moves }] = JSON.parse(large.stdout).policies;
  const perRequest = (1e9 * large.cpu) / requests.mean;
  show('a request: 100 nodes, 100,000 moving users', perRequest / heap, 'heap operations', {
    atMost: 11,
    detail: `${round(perRequest)} ns, heap ${round(heap)} ns; ${round(moves.mean / requests.mean)} moves a request; ${round(large.peakMB)} MB`,
  });

  const size = { cells: 100, users: 100_000, requests: 1e6 };
  const base = await measure(size);
  const tenfold = (what, larger) =>
    show(`ten times the ${what}`, larger.cpu / base.cpu, 'x CPU', {
      atMost: 13,
      detail: `${figures(base)} to ${figures(larger)}`,
    });
  tenfold('requests, and so transfers in flight', large);
  show('ten times the requests: memory', large.peakMB / base.peakMB, 'x peak', { atMost: 1.1 });
  tenfold('users, with their requests', await measure({ ...size, users: 1e6, requests: 10e6 }));
  tenfold(
    'cells, with their users and requests',
    await measure({ cells: 1000, users: 1e6, requests: 10e6 }),
  );
}

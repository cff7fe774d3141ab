import t from 'tap';
import { range } from '../../dist/core/arrays.js';
import { loadScenario } from '../../dist/index.js';
import { randomPlacement } from '../../dist/placement/random-placement.js';
import { near } from '../support.js';
import { MB, replayRows, simulate, sized, uneven } from './support.js';

const sources = ({ log }) => log.map(({ source }) => source).join(' ');
const contents = sized({ x: 1, y: 1, z: 1 });
const inTurn = (requests) => requests.map((text, turn) => `${100 * turn},u,${text}`);

t.test("belady goes by the requests that pass a node, and not by another cell's", async (t) => {
  const policies = [{ policy: 'belady', delivery: 'vertical' }];
  const requests = inTurn(['x,a', 'y,a', 'z,a', 'x,b', 'y,a']);
  const atCell = await replayRows(t, requests, { topology: uneven({ a: 2 }), contents, policies });
  t.equal(sources(atCell), 'origin origin origin origin a');
  const above = await replayRows(t, requests, { topology: uneven({ bs: 2 }), contents, policies });
  t.equal(sources(above), 'origin origin origin bs origin');
});

t.test('belady drops a content whose last request another node has served', async (t) => {
  const run = await replayRows(t, inTurn(['x,a', 'y,b', 'x,a', 'z,b', 'y,b']), {
    topology: uneven({ a: 1, bs: 2 }),
    contents,
    policies: [{ policy: 'belady', delivery: 'vertical' }],
  });
  t.equal(sources(run), 'origin origin a origin bs');
});

t.test('the random baselines differ by replication, and hit their share', async (t) => {
  const { results } = await simulate({
    topology: { generate: 'star', nodes: 1, storage: '20%' },
    contents: { count: 50, size: '1MB' },
    requests: { rate: '1/s', zipf: 0 },
    duration: 4000,
    transfers: 'dedicated',
    replications: 3,
    policies: ['random', 'random-placement'],
  });
  for (const { name, hitRate } of results.policies) near(t, hitRate.mean, 0.2, 0.06, name);

  const repeated = range(20).map((turn) => `${turn},u,x,a`);
  const { policy } = await replayRows(t, repeated, {
    topology: uneven({ a: 1 }),
    contents,
    demand: { a: { x: 1 } },
    replications: 60,
    policies: ['random-placement'],
  });
  near(t, policy.hitRate.mean, 1 / 3, 0.5, 'one of three contents, whatever the demand');
});

t.test('random-placement takes known contents alike, and keeps them as more appear', async (t) => {
  const network = { nodes: range(2000).map(() => ({ storage: 6 })) };
  const sizes = new Float64Array(12).fill(2);
  const place = (isKnown) => randomPlacement({ network, sizes, isKnown }, { salt: 7 }).placement;
  const [before, after] = [place((content) => content >= 2), place(() => true)];
  t.ok(before.every((held) => held.length === 3 && held[0] >= 2));
  for (const content of [2, 7, 11])
    near(t, before.filter((held) => held.includes(content)).length, 600, 0.1, 'copies');
  t.ok(after.every((held, node) => held.every((one) => one < 2 || before[node].includes(one))));
});

t.test('storage may be a share of the catalogue or a number of contents', async (t) => {
  const keys = (storage) => ({
    topology: {
      generate: 'star',
      nodes: 2,
      storage,
      baseStationStorage: '2 contents',
    },
    contents: sized({ x: 1, y: 2, z: 9 }),
    requests: { rate: 1 },
    duration: 10,
    policies: ['lru'],
  });
  const { results } = await simulate(keys('25 %'));
  t.same(results.network.nodes.map(({ storage }) => storage).sort(), [3 * MB, 8 * MB]);
  t.equal(results.scenario.topology.storage, '25%');
  await t.rejects(loadScenario(keys('120%')), /storage.*from 0% to 100%/);
  await t.rejects(loadScenario(keys('-1 contents')), /storage.*number of contents, 0 or more/);
  await t.rejects(loadScenario(keys('3 files')), /5% or 100 contents/);
});

import fc from 'fast-check';
import t from 'tap';
import { range } from '../../dist/core/arrays.js';
import { folderWith } from '../support.js';
import { MB, replayRows, simulate, sized, triangle, uneven } from './support.js';

const sources = ({ log }) => log.map(({ source }) => source).join(' ');
const contents = sized({ w: 1, x: 1, y: 1, z: 1 });
const atA = (text) => [...text].map((content, turn) => `${10 * turn},u,${content},a`);

t.test('a reserve caches what the placement lacks, and never displaces it', async (t) => {
  const run = await replayRows(t, atA('yyxzzxy'), {
    topology: uneven({ a: 2 }),
    contents,
    demand: { a: { x: 2, y: 1 } },
    policies: [{ policy: 'most-foa', reserve: '50%' }],
  });
  t.equal(sources(run), 'origin a a origin a a origin');
});

t.test(
  'a reserve evicts what is least asked for, and rather a copy that a neighbour has',
  async (t) => {
    const keys = { topology: uneven({ a: 2, b: 2 }), contents, epochs: { every: 1000 } };
    const policies = [{ policy: 'distributed', reserve: 1 }];
    const often = await replayRows(t, atA('xxxyzx'), { ...keys, policies });
    t.equal(sources(often), 'origin a a origin origin a');
    const rows = ['0,u,y,b', '10,u,x,a', '20,u,y,a', '30,u,z,a', '40,u,x,a', '50,u,y,a'];
    // At a, x saves the three cells 0.6 + 0.4 - 0.4 s for its one request, and y 0.2 s for each of two.
    const topology = triangle({ storage: 2 * MB });
    topology.nodes[2].storage = 0;
    const shared = await replayRows(t, rows, { ...keys, topology, policies });
    t.equal(sources(shared), 'origin origin b origin a b');
  },
);

t.test('an epoch takes a content over from the reserve without a fill', async (t) => {
  const run = await replayRows(t, [...atA('xxx'), '110,u,y,a', '120,u,z,a', '130,u,x,a'], {
    topology: uneven({ a: 2 }),
    contents,
    epochs: { every: 100, reserve: '50%' },
    policies: ['most-foa'],
  });
  t.equal(sources(run), 'origin a a origin origin a');
  t.match(run.policy.epochs, [{ fills: 0, reserve: 0.5 }]);
  t.equal(run.policy.totalBackhaulBytes.mean, 3 * MB);
});

t.test('auto reserves much for short-lived contents, and little for lasting ones', async (t) => {
  const lastShare = async (requests) => {
    const { policy } = await simulate({
      topology: { generate: 'mesh', nodes: 3, storage: '20 contents' },
      contents: { count: 200, size: '1MB' },
      requests: { rate: '1000/d', ...requests },
      duration: '12d',
      transfers: 'dedicated',
      epochs: { every: '1d', estimator: 'adaptive', reserve: 'auto' },
      policies: ['distributed'],
    });
    return policy.epochs.at(-1).reserve;
  };
  t.ok((await lastShare({ ranking: 'cell' })) <= 0.1);
  t.ok((await lastShare({ newContents: { rate: '100/d', lifespan: '3h', share: 0.8 } })) >= 0.4);
});

t.test("a user's policy is told the storage that the reserve leaves", async (t) => {
  const code = `export default ({ nodes }) => ({
    place: ({ sizes }) => nodes.map(({ storage }) => [...sizes.keys()].slice(0, storage / 1e6)),
  });`;
  const folder = folderWith(t, { 'first.mjs': code, 'r.csv': 'time,content,cell\n0,w,a\n9,x,a\n' });
  const keys = { topology: uneven({ a: 2 }), contents, demand: { a: { z: 1 } }, requests: 'r.csv' };
  const policies = [{ policy: './first.mjs', reserve: '50%' }];
  t.equal(sources(await simulate({ ...keys, policies }, { folder })), 'a origin');
});

t.test('reserve, fills and outages together keep to the storage and lose no request', async (t) => {
  const request = fc.tuple(fc.nat(60), fc.nat(7), fc.constantFrom('a', 'b', 'bs'), fc.nat(3));
  const options = fc.record({
    policy: fc.constantFrom('distributed', 'most-foa', 'greedy', 'centralized'),
    estimator: fc.constantFrom('window', 'adaptive', 'oracle'),
    reserve: fc.constantFrom('auto', 'auto', 0.3, 0.5, 1),
    fill: fc.constantFrom('transfer', 'transfer', 'instant'),
    fillBudget: fc.constantFrom(undefined, 4 * MB),
  });
  const requests = fc.array(request, { minLength: 30, maxLength: 80 });
  const property = fc.asyncProperty(requests, options, fc.nat(50), async (rows, policy, outage) => {
    // One request in four has another size than the catalogue's.
    const lines = rows.map(
      ([time, one, cell, odd]) => `${time},u,c${one},${cell},${odd ? '' : MB}`,
    );
    const run = await replayRows(t, lines, {
      topology: uneven({ a: 7, b: 5, bs: 4 }),
      contents: range(8).map((one) => ({ id: `c${one}`, size: (1 + (one % 3)) * MB })),
      transfers: 'shared',
      epochs: { every: 4 },
      outages: [{ node: 'a', from: outage, to: outage + 5, cache: 'lost' }],
      policies: [policy],
    });
    // The run fails if a node is given more than its storage.
    return run.log.length === rows.length;
  });
  await t.resolves(fc.assert(property, { seed: 1, numRuns: 120 }));
});

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { loadScenario, run } from '../../dist/index.js';
import { folderWith, jocad } from '../support.js';
import { example, examples, inBoth, lone, needsNumpy, needsPython } from './support.js';
import { printed, ring, trace } from './support.js';

const load = (keys, folder) => loadScenario(keys, { folder, onWarning() {} });

inBoth(t, 'LRU through evict equals lru request by request', async (t, ending) => {
  const disturbed = {
    users: { count: 10 },
    mobility: { model: 'markov', dwell: '2min' },
    outages: [{ node: 'men-1', from: '30min', to: '40min', cache: 'lost' }],
  };
  for (const [keys, admit] of [
    [disturbed, 'on-arrival'],
    [{ transfers: 'dedicated' }, 'on-request'],
  ]) {
    const folder = folderWith(t);
    const logOf = (policy) => {
      const file = join(
        folderWith(t, { s: { ...ring, ...keys, policies: [{ policy, admit }] } }),
        's',
      );
      t.equal(jocad(['run', file, '--log', 'log.csv'], folder).status, 0);
      return readFileSync(join(folder, 'log.csv'), 'utf8');
    };
    const builtIn = logOf('lru');
    t.ok(builtIn.split('\n').length > 300);
    t.equal(logOf(join(examples, `lru.${ending}`)), builtIn, admit);
  }
});

t.test('a placement policy gives the same bytes in both languages', needsPython, async (t) => {
  for (const name of ['top_k', 'starter']) {
    const [js, py] = ['js', 'py'].map((ending) => {
      const policies = [{ policy: `./${name}.${ending}`, options: { k: 3, memory: 0.7 } }];
      const folder = folderWith(t, {
        [`${name}.${ending}`]: example(`${name}.${ending}`),
        s: { ...ring, replications: 2, epochs: { every: '20min' }, policies },
      });
      return jocad(['run', 's', '--json', '--jobs', ending === 'js' ? '1' : '2'], folder).stdout;
    });
    t.ok(JSON.parse(js).policies[0].hitRate.mean > 0.2);
    t.equal(py.replaceAll(`${name}.py`, `${name}.js`), js, name);
  }
});

inBoth(t, 'what place is given', async (t, ending) => {
  const folder = folderWith(t, {
    'mine.js': `export default () => ({ async place(p) {
      const { requests, meanDelay, hitRate, totalBackhaulBytes, hits } = p.last;
      console.log(JSON.stringify([p.time, p.sizes, p.demand, p.current,
        [requests, meanDelay, hitRate, totalBackhaulBytes, hits], p.meanDelay([[1]]), p.sources(0, 1)]));
      return [new Set([p.time < 200 ? 0 : 2])];
    } });`,
    'mine.py': `import json
class Policy:
    def place(self, p):
        l = p.last
        print(json.dumps([p.time, list(p.sizes), list(p.demand), p.current,
            [l.requests, l.mean_delay, l.hit_rate, l.total_backhaul_bytes, list(l.hits)],
            p.mean_delay([[1]]), [s._asdict() for s in p.sources(0, 1)]]))
        return [{0 if p.time < 200 else 2}]`,
    'requests.csv': trace('0,x', '10,y', '98,y', '310,z'),
    s: { ...lone, warmup: 50, demand: { bs: { y: 7 } }, epochs: { every: 100 } },
  });
  const { stdout, stderr } = jocad(['run', 's', '--json', '--policy', `./mine.${ending}`], folder);
  t.equal(JSON.parse(stdout).policies[0].name, 'mine', 'nothing else is on standard output');
  const sizes = [1e6, 2e6, 3e6];
  const sources = [
    { node: 0, delay: 2 },
    { node: -1, delay: 6 },
  ];
  // The request at 98 s is half-way over the backhaul at 100 s, and completes in the next interval.
  // prettier-ignore
  t.strictSame(printed(stderr), [
    [0, sizes, [[0, 1, 7]], [[]], [0, null, null, 0, []], 2, sources],
    [100, sizes, [[0, 0, 1], [0, 1, 2]], [[0]], [2, 3.5, 0.5, 3e6, [[0, 0, 1]]], 7 / 3, sources],
    [200, sizes, [], [[0]], [1, 6, 0, 1e6, []], 0, sources],
    [300, sizes, [], [[2]], [0, null, null, 3e6, []], 0, sources],
  ]);
});

inBoth(t, 'what evict is given', async (t, ending) => {
  const folder = folderWith(t, {
    'mine.js': `export default () => ({ evict({ time, node, content, size, free, held }) {
      console.log(JSON.stringify([time, node, content, size, free, held.map(Object.values)]));
      if (time > 35) return held.map(({ content }) => content);
    } });`,
    'mine.py': `import json
class Policy:
    def evict(self, o):
        held = [[h.content, h.size, h.uses, h.last_use] for h in o.held]
        assert o.held[0] == o.held[:1][0] == list(o.held)[0] and o.held[-1] == o.held[len(held) - 1]
        print(json.dumps([o.time, o.node, o.content, o.size, o.free, held]))
        if o.time > 35:
            return (h.content for h in o.held)`,
    'requests.csv': trace('0,x', '10,y', '20,x', '30,z', '33,y', '40,z', '50,x'),
    s: { ...lone, policies: [{ policy: `mine.${ending}`, admit: 'on-request' }] },
  });
  // prettier-ignore
  t.strictSame(printed(jocad(['run', 's'], folder).stderr), [
    [30, 0, 2, 3e6, 0, [[1, 2e6, 1, 10], [0, 1e6, 2, 20]]],
    [40, 0, 2, 3e6, 0, [[0, 1e6, 2, 20], [1, 2e6, 2, 33]]],
    [50, 0, 0, 1e6, 0, [[2, 3e6, 1, 40]]],
  ]);
});

t.test('each replication has its own context and its own modules', needsPython, async (t) => {
  const folder = folderWith(t, {
    'package.json': { type: 'commonjs' },
    'state.js': 'export const made = [];',
    'old.cjs': 'module.exports = [];',
    'mine.js': `import { made } from './state.js'; import old from './old.cjs';
      export default ({ replication, options, nodes, random, contentId }) => {
        const draws = Array.from({ length: 1000 }, random);
        console.log(JSON.stringify([replication, made.push(0) * old.push(0), options, nodes[0].id, contentId(1), draws]));
        options.rate = 9;
        return { evict() {} };
      };`,
    'state.py': 'made = []',
    'mine.py': `import json
from state import made
class Policy:
    def __init__(self, c):
        made.append(0)
        draws = [c.random() for _ in range(1000)]
        print(json.dumps([c.replication, len(made), c.options, c.nodes[0].id, c.content_id(1), draws]))
    def evict(self, offer): pass`,
    'requests.csv': trace('0,x'),
    s: { ...lone, replications: 2 },
  });
  const options = "{rate: 1e-3, one: 1.0, id: 007, text: '0.5', on: False, deep: {a_B: [0.10]}}";
  const [js, py] = ['js', 'py'].map((ending) => {
    const policies = `policies=[{policy: mine.${ending}, options: ${options}}]`;
    return printed(jocad(['run', 's', '--jobs', '1', '--set', policies], folder).stderr);
  });
  const typed = { rate: 0.001, one: 1, id: '007', text: '0.5', on: false, deep: { a_B: [0.1] } };
  t.strictSame(
    js.map((line) => line.slice(0, 5)),
    [0, 1].map((replication) => [replication, 1, typed, 'bs', 'y']),
  );
  t.strictSame(py, js, 'the random numbers are the same too');
  t.equal(new Set(js.flatMap((line) => line[5])).size, 2000);
});

inBoth(t, 'an estimator and a routing strategy', async (t, ending) => {
  const policy = `./parts.${ending}`;
  const folder = folderWith(t, {
    'parts.js': `export const estimator = ({ options }) => ({
        estimate: ({ counts }) => counts.map(([cell, , count]) => [cell, options.bet, count]) });
      export const routing = () => ({ route: ({ sources }) => sources.at(-1).node });`,
    'parts.py': `class Estimator:
    def __init__(self, context): self.bet = context.options["bet"]
    def estimate(self, period): return [(cell, self.bet, n) for cell, _, n in period.counts]
class Routing:
    def route(self, lookup): return lookup.sources[-1].node`,
    'requests.csv': trace('0,x', '20,x', '150,z'),
  });
  const policies = [
    { policy: 'most-foa', estimator: policy, options: { bet: 2 } },
    { policy: 'most-foa', name: 'window' },
    { policy: 'lru', delivery: policy },
    { policy: 'lru', name: 'usual' },
  ];
  const results = await run(await load({ ...lone, epochs: { every: 100 }, policies }, folder));
  // A miss takes 3 s for x and 9 s for z, and a hit a third of that.
  t.strictSame(
    results.policies.map(({ meanDelay }) => Math.round(3 * meanDelay.mean)),
    [3 + 3 + 3, 3 + 3 + 9, 3 + 3 + 9, 3 + 1 + 9],
  );
});

t.test('a mobility model', async (t) => {
  const folder = folderWith(t, {
    'walk.js': `let runs = 0;
      export default (cells, random, { stay }) => { const slower = ++runs;
        return (home, now) => ({ cell: home, nextTime: now + stay * slower,
          advance() { this.cell = (this.cell + 1) % cells.length; this.nextTime += stay * slower; } });
      };`,
  });
  const mobility = { model: './walk.js', options: { stay: 1000 } };
  const keys = { ...ring, replications: 2, users: { count: 5 }, mobility, policies: ['lru'] };
  const [{ moves }] = (await run(await load(keys, folder))).policies;
  t.strictSame(moves, { mean: 5 * 7, ci95: 0 }, 'seven moves each in 7200 s, in every replication');
  const topology = { generate: 'tree', tiers: [{}, { fanOut: 3, storage: '1GB' }] };
  await t.rejects(
    run(await load({ ...keys, topology }, folder)),
    /sent a user to \S+, which is no cell/,
  );
});

t.test('numpy takes the arrays without a copy, and may answer', needsNumpy, async (t) => {
  const folder = folderWith(t, {
    'mine.py': `import numpy as np
class Policy:
    def place(self, problem):
        for column in (problem.sizes, *problem.demand.columns):
            assert np.asarray(column).ctypes.data == column.buffer_info()[0]
        assert np.asarray(problem.demand).shape == (900, 3)
        assert problem.mean_delay(np.arange(300).reshape(3, 100)) > 0
        return [np.arange(100), np.arange(2.0), [np.int64(299)]]`,
  });
  const contents = { count: 300, size: '1MB' };
  const results = await run(await load({ ...ring, contents, policies: ['mine.py'] }, folder));
  const held = Object.values(results.policies[0].placement);
  t.strictSame([held[0].length, held[1], held[2]], [100, ['c1', 'c2'], ['c300']]);
});

t.test('the bandits learn from their own hits', needsPython, async (t) => {
  const set = ['replications=1', 'duration=3d'].flatMap((value) => ['--set', value]);
  const { stdout } = jocad(['run', join(examples, 'policies.yaml'), '--json', ...set]);
  const rates = JSON.parse(stdout).policies.map(({ localHitRate }) => localHitRate.mean);
  // A tenth of the contents fit, so a blind choice hits a tenth of the requests.
  t.ok(rates[1] > 0.2 && rates[2] > 0.2, `${rates}`);
});

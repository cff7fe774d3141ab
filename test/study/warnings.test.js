// A result that cannot mean what it seems to is named, with the reason, wherever results go.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { loadScenario, solve } from '../../dist/index.js';
import { MB, replayRows, simulate, sized, uneven } from '../simulation/support.js';
import { folderWith, jocad } from '../support.js';

const contents = sized({ x: 3, y: 7 });
const requests = ['0,u,x,a', '50,u,y,a', '150,u,x,a'];
const base = { topology: uneven({ a: 20 }), contents };
const messageOf = ({ warnings }, kind) =>
  warnings.find((warning) => warning.kind === kind)?.message;

t.test('a policy that held nothing is named with the reason', async (t) => {
  const outages = [{ node: 'a', from: 99, to: 120, cache: 'lost' }];
  const cases = [
    [{ policies: ['s3-fifo'] }, /a tenth of the storage/],
    [{ policies: ['lru'], topology: uneven({ a: 2 }) }, /storage is 2 MB, .* content has 3 MB/],
    [{ policies: ['lru'], topology: uneven({ b: 20 }) }, /no node with room .* was offered/],
    [{ policies: ['most-foa'] }, /first epoch is due after 1 d, .* end after 2.5 min/],
    [{ policies: ['most-foa'], epochs: { every: 100, fillBudget: MB } }, /fillBudget/],
    [{ policies: ['most-foa'], epochs: { every: 100, fill: 'instant' }, outages }, /were down/],
    [{ policies: [{ policy: 'fixed', placement: { a: [] } }] }, /names no content/],
  ];
  for (const [keys, reason] of cases) {
    const { policy } = await replayRows(t, requests, { ...base, ...keys });
    t.match(messageOf(policy, 'held-nothing'), reason);
  }
  const { results } = await replayRows(t, requests, { ...base, policies: ['none', 'lru'] });
  t.same(
    results.policies.flatMap(({ warnings }) => warnings),
    [],
  );

  const keys = {
    topology: uneven({ a: 2 }),
    contents,
    demand: { a: { x: 1 } },
    policies: ['greedy'],
  };
  const solved = await solve(await loadScenario(keys, { onWarning() {} }));
  t.match(messageOf(solved.policies[0], 'held-nothing'), /no content fits/);
});

t.test('s3-fifo says so when it refuses most contents', async (t) => {
  const keys = { topology: uneven({ a: 40 }), contents, policies: ['s3-fifo'] };
  const { policy } = await replayRows(t, [...requests, '200,u,y,a', '250,u,y,a'], keys);
  t.match(messageOf(policy, 'too-large'), /refused 75%/);
});

t.test('a setting that the run left without effect is named', async (t) => {
  const epochs = { every: 100 };
  const estimating = (estimator) => ({ epochs, policies: [{ policy: 'most-foa', estimator }] });
  const cases = [
    [estimating('home'), /home has no effect/],
    [estimating('mobility-aware'), /mobility-aware has no effect/],
    [
      { demand: { a: { x: 1 } }, epochs: { every: 900 }, policies: ['most-foa'] },
      /`epochs` has no/,
    ],
    [{ moves: ['0,u,a', '70,u,a'], policies: ['lru'] }, /no user changed cell/],
  ];
  for (const [keys, reason] of cases) {
    const { policy } = await replayRows(t, requests, { ...base, ...keys });
    t.match(messageOf(policy, 'no-effect'), reason);
  }
  const away = await replayRows(t, ['0,u,x,b', ...requests], { ...base, ...estimating('home') });
  t.equal(messageOf(away.policy, 'no-effect'), undefined);
});

t.test("the scenario's own warnings are told and kept", async (t) => {
  const counted = { ...uneven(), nodes: uneven().nodes.map((node) => ({ ...node, storage: 100 })) };
  const cases = [
    [{ topology: counted }, /3 nodes is 100 B, .* every content. A bare number is bytes/],
    [{ users: { homes: { a: 2 } } }, /homes: .* every request names its cell/],
    [{ replications: 3 }, /replications: This has no effect/],
    [{ sweep: { seed: [1, 2] } }, /sweep: This has no effect/],
    [{ policies: ['load-aware'] }, /dedicated transfers have none/],
  ];
  for (const [keys, text] of cases) {
    const run = await replayRows(t, requests, { ...base, policies: ['lru'], ...keys });
    t.match(run.warnings, [text]);
    t.same(
      run.results.warnings.map(({ message }) => message),
      run.warnings,
    );
  }
});

t.test('moves last until a user arrives, and the advised shift lines them up', async (t) => {
  const topology = uneven({ a: 20 });
  topology.nodes.slice(0, 2).forEach((node, at) => (node.position = { x: 1000 * at, y: 0 }));
  const folder = folderWith(t, {
    'early.csv': 'time,user,content\n20,0,x\n90,0,y\n',
    'late.csv': 'time,user,content\n520,0,x\n590,0,y\n',
    'm.tcl': '$node_(0) set X_ 0\n$node_(0) set Y_ 0\n$ns_ at 1 "$node_(0) setdest 1000 0 10"\n',
  });
  const run = (requests, shift) =>
    simulate(
      { topology, contents, requests, mobility: { trace: 'm.tcl', shift }, policies: ['lru'] },
      { folder },
    );
  t.same((await run('early.csv')).warnings, []);
  t.match((await run('late.csv', 7)).warnings, [/from 7 to 108 s. .*`shift: 520`/]);
  const linedUp = await run('late.csv', 520);
  t.same([linedUp.warnings, linedUp.log.map(({ cell }) => cell)], [[], ['a', 'b']]);
});

t.test('every warning of every command is in its saved results and its report', async (t) => {
  const folder = folderWith(t, {
    'in/s.json': {
      topology: { generate: 'star', nodes: 2, storage: 100 },
      contents: { count: 5, size: '1MB' },
      requests: { rate: '60/h', drift: '1/d' },
      ...{ duration: '1h', precision: 1e-9, maxReplications: 2, sweep: { seed: [1] } },
      policies: ['most-foa', 'lru'],
    },
  });
  for (const command of ['run', 'solve', 'validate', 'sweep']) {
    const { stderr } = jocad([command, 'in/s.json', '--out', command], folder);
    const told = [...stderr.matchAll(/^warning: (.*)$/gm)].map(([, text]) => text);
    const [json, csv, page] = ['results.json', 'results.csv', 'report.html'].map((file) =>
      readFileSync(join(folder, command, file), 'utf8'),
    );
    t.ok(told.length >= 3, `${command} warns`);
    for (const text of told) {
      const [words] = text.match(/[\w ]+/g).sort((a, b) => b.length - a.length);
      t.ok(json.includes(words) && page.includes(words), `${command} keeps "${words}"`);
    }
    t.match(csv, /held-nothing input/);
    t.notMatch(json, 'in/s.json', 'paths are relative to the scenario');
  }
});

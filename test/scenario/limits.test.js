import t from 'tap';
import { InputError, loadScenario, run, solve } from '../../dist/index.js';
import { folderWith } from '../support.js';

const base = {
  duration: '1d',
  topology: { generate: 'ring', nodes: 5 },
  contents: { count: 200, size: '10MB' },
  users: { count: 100 },
  requests: { rate: '100/h' },
  policies: ['most-foa'],
};
const load = (keys, options) => loadScenario({ ...base, ...keys }, { onWarning() {}, ...options });

t.test('a slip of a unit is refused before any work', async (t) => {
  const newContents = { rate: '1000/s', lifespan: '1d', share: 0.5 };
  const flashCrowds = [{ at: 0, duration: '1h', content: 'c1', rate: '1e7/s' }];
  const cases = [
    [{ requests: { rate: '1e9/s' } }, /^requests.rate: .* 86,000,000,000,000 requests/],
    [{ requests: { ratePerUser: '1e4/s' } }, /^requests.ratePerUser: .* 86,000,000,000 requests/],
    [{ requests: { rate: 1, flashCrowds } }, /^requests.flashCrowds.0.rate: .* 36,000,000,000/],
    // 10 MB take 8 s at 10 Mbps.
    [{ requests: { rate: '1e6/s' }, duration: '1h' }, /8,000,000 requests that are open at once/],
    [{ requests: { rate: 1, newContents } }, /newContents.rate: .* 172,800,000 new contents/],
    [{ mobility: { model: 'markov', dwell: '1ms' } }, /^mobility: .* 8,600,000,000 moves/],
    [{ mobility: { model: 'gauss-markov', step: '1us' } }, /^mobility: .* moves/],
    [{ mobility: { model: 'manhattan', block: 0.001 } }, /^mobility: .* moves/],
    [{ mobility: { model: 'random-waypoint', speed: 1e9 } }, /^mobility: .* moves/],
    [{ duration: '100y', epochs: { every: '1min' } }, /^epochs.every: .* 53,000,000 epochs/],
    [
      { topology: { generate: 'ring', nodes: 1000 }, contents: { count: 40e6, size: 1 } },
      /^contents: 1,000 nodes times 40,000,000 contents .* fewer contents/,
    ],
  ];
  for (const [keys, message] of cases) {
    const error = await load(keys)
      .then(run)
      .catch((error) => error);
    t.type(error, InputError);
    t.match(error.message, message);
  }
});

t.test('long work is announced, and the static model needs none of it', async (t) => {
  const warnings = [];
  await load(
    { duration: '100y', epochs: { every: '1h' } },
    { onWarning: (text) => warnings.push(text) },
  );
  t.match(warnings, [/880,000 epochs, so a simulation will take long/]);
  t.ok((await solve(await load({ requests: { rate: '1e9/s' } }))).policies[0].meanDelay > 8);
});

t.test('a demand without rows is an error', async (t) => {
  const folder = folderWith(t, { 'd.csv': 'cell,content,weight\n' });
  await t.rejects(load({ demand: 'd.csv' }, { folder }), /has no rows/);
  const { warnings } = await solve(await load({ demand: { bs: { c1: 0 } }, requests: undefined }));
  t.match(warnings, [{ message: /Every weight is 0/ }], 'and one without weight is a warning');
});

import { spawnSync } from 'node:child_process';
import * as fs from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { loadScenario, save, solve } from '../../dist/index.js';
import { placementFiles } from '../../dist/report/file-sets.js';
import { bin, folderWith, jocad } from '../support.js';

const synthetic = {
  duration: '1h',
  topology: { generate: 'ring', nodes: 3 },
  contents: { count: 20, size: '5MB' },
  requests: { rate: '100/h' },
  policies: ['greedy'],
};
const inputs = {
  's.json': synthetic,
  'scenario.yaml': synthetic,
  'sites.json': { ...synthetic, topology: { file: 'nodes.csv', storage: '1GB' } },
  'nodes.csv': 'id,x,y\na,0,0\nb,100,0\nc,0,100\n',
  'replay.json': { topology: synthetic.topology, requests: 'results.csv', policies: ['lru'] },
  'results.csv': 'time,content,size\n0,a,100\n1,b,100\n',
};
const MINE = 'my own work\n';

const run = (command, folder) => jocad(command.split(' '), folder);

/** Every ordinary file below `folder`, with its text. */
function contentsOf(folder) {
  const names = fs.readdirSync(folder, { recursive: true }).sort();
  return Object.fromEntries(
    names
      .filter((name) => fs.lstatSync(join(folder, name)).isFile())
      .map((name) => [name, fs.readFileSync(join(folder, name), 'utf8')]),
  );
}

function refuses(t, folder, command, stderr) {
  const before = contentsOf(folder);
  t.match(run(command, folder), { status: 2, stdout: /^$/, stderr }, command);
  t.strictSame(contentsOf(folder), before, 'and nothing has changed');
}

/** Runs a shell line in which `jocad` is the command, and gives jocad's own status. */
function shell(line, cwd) {
  const script = `jocad() { NODE_OPTIONS= "$NODE" "$BIN" "$@"; }; ${line}; exit \${PIPESTATUS[0]}`;
  const env = { ...process.env, NODE: process.execPath, BIN: bin };
  return spawnSync('bash', ['-c', script], { cwd, env, encoding: 'utf8' });
}

t.test('no command overwrites what it reads', async (t) => {
  const folder = folderWith(t, inputs);
  fs.symlinkSync('results.csv', join(folder, 'soft.csv'));
  fs.linkSync(join(folder, 'results.csv'), join(folder, 'hard.csv'));
  for (const command of [
    'run replay.json --out .',
    'solve replay.json --policy greedy --out .',
    'validate replay.json --policy none --out .',
    'sweep replay.json --out .',
    'merge replay.json . --out .',
    'generate scenario.yaml --out .',
    'run replay.json --log results.csv',
    'run replay.json --log soft.csv',
    'run replay.json --log hard.csv',
    'run replay.json --log replay.json',
    'solve s.json --lp s.json',
    'solve sites.json --lp nodes.csv',
    'convert results.csv --out hard.csv',
  ]) {
    refuses(t, folder, command, /This is an input/);
  }
  fs.symlinkSync('nowhere', join(folder, 'dangling.yaml'));
  refuses(t, folder, 'init dangling.yaml', /exists already/);
});

t.test('no command overwrites a file of the user in its folder', async (t) => {
  // This much work would outlast the test, so each refusal comes before it.
  const endless = { ...synthetic, duration: '10y', replications: 1000 };
  for (const [command, name] of [
    ['run s.json', 'results.json'],
    ['run s.json', 'links.csv'],
    ['run s.json', 'placements/greedy.json'],
    ['run s.json', 'charts/mean-delay.svg'],
    ['run s.json', 'charts'],
    ['run s.json', 'jocad-files.json'],
    ['solve s.json', 'nodes.csv'],
    ['validate s.json --loads 1,2', 'loads.csv'],
    ['sweep s.json', 'report.html'],
    ['sweep s.json --shard 1/2', 'units/format.json'],
    ['paper', 'claims.csv'],
    ['generate s.json', 'demand.csv'],
  ]) {
    const folder = folderWith(t, { 's.json': endless, [`out/${name}`]: MINE });
    refuses(t, folder, `${command} --out out`, `out/${name}`);
  }
});

t.test('two outputs of one command cannot share a name', async (t) => {
  const folder = folderWith(t, inputs);
  fs.mkdirSync(join(folder, 'out'));
  fs.symlinkSync('out', join(folder, 'alias'));
  for (const log of ['out/results.csv', 'alias/nodes.csv', 'out/charts', 'out/charts/map-1.svg'])
    refuses(t, folder, `run s.json --out out --log ${log}`, /--log: --out needs this name/);
  refuses(t, folder, 'run s.json --out new --log new', /--log: --out needs this name/);
  t.equal(run('run s.json --out out --log out/log.csv', folder).status, 0);
  t.match(contentsOf(folder)['out/log.csv'], /^time,user,/);
});

for (const hasManifest of [true, false]) {
  t.test(`a folder ${hasManifest ? 'with' : 'without'} a manifest holds one run`, async (t) => {
    const mine = { 'loads.csv': MINE, 'charts/mine.svg': MINE, 'notes.txt': MINE };
    const folder = folderWith(t, mine);
    const scenario = join(folderWith(t, inputs), 's.json');
    const fresh = folderWith(t);
    t.equal(run(`run ${scenario} --out .`, folder).status, 0);
    mine['placements/kept.json'] = contentsOf(folder)['placements/greedy.json'];
    fs.writeFileSync(join(folder, 'placements/kept.json'), mine['placements/kept.json']);
    if (!hasManifest) fs.rmSync(join(folder, 'jocad-files.json'));
    t.equal(run('report .', folder).status, 0);
    for (const out of [folder, fresh]) run(`solve ${scenario} --policy none --out .`, out);
    t.strictSame(contentsOf(folder), { ...contentsOf(fresh), ...mine });

    fs.appendFileSync(join(folder, 'report.html'), MINE);
    refuses(t, folder, 'report .', /report.html: .* edited since/);
  });

  t.test(`generate replaces its own files, ${hasManifest ? 'with' : 'without'} one`, async (t) => {
    const moving = { ...synthetic, users: { count: 5 }, mobility: { model: 'markov' } };
    const folder = folderWith(t, { 's.json': synthetic, 'moving.json': moving });
    run('generate moving.json --out out', folder);
    t.ok(fs.existsSync(join(folder, 'out/mobility.csv')));
    if (!hasManifest) fs.rmSync(join(folder, 'out/jocad-files.json'));
    for (const out of ['out', 'fresh']) run(`generate s.json --out ${out}`, folder);
    t.strictSame(contentsOf(join(folder, 'out')), contentsOf(join(folder, 'fresh')));
  });
}

t.test('a saved placement that is read is neither replaced nor removed', async (t) => {
  const placement = 'out/placements/greedy.json';
  const fixed = (name) => ({ ...synthetic, policies: [{ policy: 'fixed', placement, name }] });
  const folder = folderWith(t, { ...inputs, 'a.json': fixed('greedy'), 'b.json': fixed('again') });
  const solved = async (file) => solve(await loadScenario(join(folder, file), { onWarning() {} }));
  await save(await solved('s.json'), join(folder, 'out'));
  refuses(t, folder, 'run a.json --out out', /greedy.json: This is an input/);
  await t.rejects(save(await solved('a.json'), join(folder, 'out')), /This is an input/);
  await t.rejects(save(await solved('s.json'), folder), /jocad did not write it/);
  await save(await solved('b.json'), join(folder, 'out'));
  t.strictSame(fs.readdirSync(join(folder, 'out/placements')), ['again.json', 'greedy.json']);
});

t.test('a merge that finds no unit leaves earlier results alone', async (t) => {
  const folder = folderWith(t, inputs);
  run('sweep s.json --out out', folder);
  const before = contentsOf(folder);
  t.match(run('merge s.json out --set seed=2 --out out', folder), {
    status: 1,
    stderr: /stay as they were/,
  });
  t.strictSame(contentsOf(folder), before);
});

t.test('a closed pipe ends quietly, and costs no file', async (t) => {
  const long = `time,content\n${'1,a\n'.repeat(100_000)}`;
  const folder = folderWith(t, { ...inputs, 'long.csv': long });
  for (const [line, out] of [
    ['jocad sweep s.json --out a 2>&1 | true', 'a'],
    ['jocad run s.json --set duration=10d --log /dev/stdout --out b | true', 'b'],
  ]) {
    t.match(shell(line, folder), { status: 0, stderr: /^(Wrote .*\n)?$/ }, line);
    t.ok(fs.existsSync(join(folder, out, 'report.html')));
  }
  for (const line of [
    'jocad run s.json --set duration=1000y --log /dev/stdout | head -2',
    'jocad convert long.csv --out /dev/stdout | head -2',
    'jocad --help | true',
  ]) {
    t.match(shell(line, folder), { status: 0, stderr: /^$/ }, line);
  }
});

t.test('a full disk gets one message', { skip: !fs.existsSync('/dev/full') }, async (t) => {
  const folder = folderWith(t, inputs);
  for (const line of ['jocad run s.json --out a > /dev/full', 'jocad run s.json --log /dev/full'])
    t.match(shell(line, folder), { status: 2, stderr: /^error: .*the disk is full.*\n$/ }, line);
  t.ok(fs.existsSync(join(folder, 'a/report.html')));
});

t.test('placements get names that every file system takes and tells apart', async (t) => {
  t.strictSame(
    placementFiles(['COM1', 'lpt9', '北京', 'a/b', 'A:B', '..']),
    ['COM1-2', 'lpt9-2', '北京', 'a-b', 'A-B-2', 'policy'].map((name) => `placements/${name}.json`),
  );
});

t.test('a name cannot reverse the text of a terminal', async (t) => {
  const policies = [{ policy: 'greedy', name: 'a\u202eb' }];
  const folder = folderWith(t, { 's.json': { ...synthetic, policies }, 't.json': { '\u202e': 1 } });
  t.match(run('solve s.json', folder).stdout, 'a?b');
  t.notMatch(run('solve t.json', folder).stderr, '\u202e');
});

import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { join } from 'node:path';
import t from 'tap';
import { progressLine, progressLog } from '../../dist/cli/terminal.js';
import { small, startJocad, until } from '../study/sweep-support.js';
import { folderWith, jocad } from '../support.js';

const filesIn = (folder) => (existsSync(folder) ? readdirSync(folder).sort() : []);
const hasTemporaryFile = (folder, of) => filesIn(folder).some((name) => name.startsWith(`.${of}`));

/** Requests arrive far faster than they are served, and pile up. */
const flood = { ...small, requests: { rate: '1e5/s' }, duration: '10min', policies: ['none'] };
const smallHeap = { NODE_OPTIONS: '--max-old-space-size=60' };

for (const [signal, status] of [
  ['SIGINT', 130],
  ['SIGTERM', 143],
]) {
  t.test(`${signal} stops work that never yields, and the earlier files stay`, async (t) => {
    const folder = folderWith(t, { 'short.json': small, 'long.json': flood });
    const out = join(folder, 'out');
    const texts = () => filesIn(out).map((name) => [name, readFileSync(join(out, name), 'utf8')]);
    jocad(['generate', 'short.json', '--out', 'out'], folder);
    const before = texts();
    const running = startJocad(t, ['generate', 'long.json', '--out', 'out'], folder);
    await until(() => hasTemporaryFile(out, 'requests'));
    running.kill(signal);
    t.equal(await running.ended, status);
    t.match(running.stderr, /Stopped.\n$/);
    t.strictSame(texts(), before);
  });
}

t.test('Ctrl-C stops a command that waits for a pipe', async (t) => {
  const folder = folderWith(t);
  spawnSync('mkfifo', ['pipe'], { cwd: folder });
  const running = startJocad(t, 'convert pipe --kind requests --out out.csv'.split(' '), folder);
  const pipe = await open(join(folder, 'pipe'), 'w');
  t.teardown(() => pipe.close());
  running.kill('SIGINT');
  t.ok([130, 'SIGINT'].includes(await running.ended), 'a shell shows 130 for both');
  t.strictSame(filesIn(folder), ['pipe']);
});

t.test('an interrupted report leaves the new results without the old report', async (t) => {
  const folder = folderWith(t, { 's.json': small });
  const out = join(folder, 'out');
  jocad(['run', 's.json', '--out', 'out'], folder);
  const running = startJocad(t, ['solve', 's.json', '--out', 'out'], folder);
  await until(() => !filesIn(out).includes('links.csv'));
  running.kill('SIGINT');
  await running.ended;
  const { results, report } = JSON.parse(readFileSync(join(out, 'jocad-files.json'))).files;
  const listed = ['jocad-files.json', ...Object.keys({ ...results, ...report })];
  const found = readdirSync(out, { recursive: true }).filter((name) => name.includes('.'));
  t.strictSame(found.sort(), listed.sort());
  t.equal(JSON.parse(readFileSync(join(out, 'results.json'))).format, 'jocad-solve');
  t.notOk(listed.includes('charts/delay-distribution.svg'));
});

t.test('running out of memory gets a message, and leaves no temporary file', async (t) => {
  const folder = folderWith(t, { 's.json': flood });
  const running = startJocad(t, ['run', 's.json', '--log', 'log.csv'], folder, smallHeap);
  t.equal(await running.ended, 1);
  t.match(running.stderr, /^error: Out of memory\..*max-old-space-size.*\n$/m);
  t.strictSame(filesIn(folder), ['s.json']);
});

t.test('a slow start has an estimate of the time that is left', async (t) => {
  t.match(progressLine('Simulating', 1 / 1801, 2000), /\] 0%, 1(\.0+)? h left$/);
  t.match(progressLine('Simulating', 0, 2000), /\] 0%$/);
});

t.test(
  'a log hears early how long the work takes, then rarely, and not of short work',
  async (t) => {
    const linesFor = (seconds) => {
      const lines = [];
      const log = progressLog('Sweeping', (line) => lines.push(line));
      for (let second = 0; second <= seconds; second++) log(second / seconds, 1000 * second);
      return lines;
    };
    const hour = linesFor(3605);
    t.equal(hour[0], 'Sweeping: 0% after 5 s, about 1 h left.');
    // At 5, 15, 45, 135 and 405 s, and then every ten minutes.
    t.equal(hour.length, 10);
    t.same(linesFor(9), []);
  },
);

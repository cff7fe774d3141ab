import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { InputError, loadScenario, run } from '../../dist/index.js';
import { startJocad, until } from '../study/sweep-support.js';
import { folderWith, jocad } from '../support.js';
import { inBoth, lone, needsPython, trace } from './support.js';

const requests = { 'requests.csv': trace('0,x', '10,y', '30,z') };
const keys = { ...lone, demand: { bs: { x: 1 } } };

/** A policy whose method evaluates one expression. */
const returning = (method, expression) => ({
  'mine.js': `export default () => ({ ${method}: (given) => (${expression}) });`,
  'mine.py': `class Policy:\n    def ${method}(self, given):\n        return ${expression}\n`,
});

async function errorOf(t, files, policy) {
  const options = { folder: folderWith(t, { ...requests, ...files }), onWarning() {} };
  return loadScenario({ ...keys, policies: [policy] }, options)
    .then(run)
    .catch((error) => error);
}

inBoth(t, 'a wrong answer is explained', async (t, ending) => {
  for (const [method, expression, message] of [
    ['place', '7', /`place` returned 7\. It must be a list that has, for each of the 1 nodes/],
    ['place', '[[0], [1]]', /a list of length 2/],
    ['place', '[0]', /returned 0 for node bs/],
    ['place', '[["x"]]', /returned 'x' as a content of node bs. A content is an index/],
    ['place', '[[3]]', /returned 3 as a content/],
    ['place', '[[0.5]]', /returned 0.5 as a content/],
    ['place', '[[1e999]]', /`place` returned .*inf/i],
    ['place', '[[0, 2]]', /4,000,000 bytes on node bs, whose storage is 3,000,000/],
    ['evict', '0', /at time 36 s:\n`evict` returned 0\. It must return a list/],
    ['evict', '[2]', /dropped 2, which is not a content that node bs holds/],
    ['evict', '[given.held[0]]', /Return the `content` of entries/],
    ['evict', '[1, 1]', /left 2,000,000 bytes free on node bs, and the offered content needs 3,0/],
  ]) {
    const error = await errorOf(t, returning(method, expression), `./mine.${ending}`);
    t.match(error.message, /^The policy "mine" failed in replication 0 at time/);
    t.match(error.message, message);
  }
});

inBoth(t, "an exception shows the user's own traceback", async (t, ending) => {
  const folder = folderWith(t, {
    ...requests,
    s: { ...lone, replications: 2, policies: [{ policy: `mine.${ending}`, name: 'bold' }] },
    'mine.js': `export default ({ replication }) => ({ evict() {
      console.log('last words');
      if (replication === 1) throw new RangeError('too far');
    } });`,
    'mine.py': `class Policy:
    def __init__(self, context): self.replication = context.replication
    def evict(self, offer): print('last words'); assert self.replication != 1, 'too far'`,
  });
  const { status, stdout, stderr } = jocad(['run', 's', '--jobs', '2'], folder);
  t.strictSame([status, stdout], [1, '']);
  t.match(stderr, /last words\n[^]*error: The policy "bold" failed in replication 1 at time 36 s:/);
  t.match(stderr, /Error: too far/);
  t.match(stderr, /mine\.js:3:|mine\.py", line 3/);
  t.notMatch(stderr, /dist|_host|jocad-copy|node:/);
});

inBoth(t, 'a file that is no policy', async (t, ending) => {
  const errorIn = (js, py, more) =>
    errorOf(t, { 'mine.js': js, 'mine.py': py, ...more }, `./mine.${ending}`);
  const both = 'class Policy:\n    place = evict = lambda self, given: []';
  for (const [error, message] of [
    [await errorOf(t, {}, `./mine.${ending}`), /There is no file/],
    [await errorIn('export const a = 1;', 'a = 1'), /not a function|no class `Policy`/],
    [await errorIn('export default () => ({})', 'class Policy: pass'), /`place` or `evict`/],
    [await errorIn('export default () => ({ place() {}, evict() {} })', both), /has both/],
  ]) {
    t.type(error, InputError);
    t.match(error, { message, place: { key: 'policies.0.policy' } });
  }
  const broken = { 'other.js': 'export const a = 1;\n)', 'other.py': 'a = 1\n)' };
  const { message } = await errorIn("import './other.js';", 'import other', broken);
  t.match(message, /other\.(js:2|py", line 2)\n[^]*SyntaxError/);
});

t.test('an unknown policy mentions files, and an absent Python its variable', async (t) => {
  t.match((await errorOf(t, {}, 'mine')).message, /name its file, like \.\/mine\.py/);
  const folder = folderWith(t, { ...requests, ...returning('evict', '[]'), s: lone });
  const JOCAD_PYTHON = join(folder, 'absent');
  const started = startJocad(t, ['run', 's', '--policy', 'mine.py'], folder, { JOCAD_PYTHON });
  t.equal(await started.ended, 2);
  t.match(started.stderr, /could not be started as .*absent.*JOCAD_PYTHON/);
});

t.test('a key that takes a name or a file suggests the name', async (t) => {
  const error = await errorOf(t, {}, { policy: 'lru', delivery: 'fastes' });
  t.match(error.message, /Did you mean "fastest"/);
});

t.test("a file may have the name of one of Python's modules", needsPython, async (t) => {
  const code = 'import random\nclass Policy:\n    def evict(self, offer): random.random()';
  const folder = folderWith(t, { ...requests, s: lone, 'random.py': code });
  t.match(jocad(['run', 's', '--policy', 'random.py'], folder), { status: 0 });
});

t.test('a Python that dies fails the run', needsPython, async (t) => {
  const error = await errorOf(t, returning('evict', '__import__("os")._exit(0)'), 'mine.py');
  t.match(error.message, /at time 36 s:\nPython ended without an answer/);
});

/** A zombie has ended; it only waits for a parent to notice. */
function isRunning(pid) {
  try {
    process.kill(pid, 0);
    return !existsSync('/proc/self') || !/\) Z/.test(readFileSync(`/proc/${pid}/stat`, 'utf8'));
  } catch {
    return false;
  }
}

for (const [signal, end] of Object.entries({ SIGINT: 130, SIGKILL: 'SIGKILL' })) {
  t.test(`no process outlives ${signal}, even one that holds the GIL`, needsPython, async (t) => {
    const folder = folderWith(t, {
      ...requests,
      s: { ...lone, replications: 2, policies: ['mine.py'] },
      'mine.py': `import os, subprocess
class Policy:
    def evict(self, offer):
        print("busy", os.getpid(), "busy", subprocess.Popen(["sleep", "600"]).pid)
        sum(range(10**11))`,
    });
    const started = startJocad(t, ['run', 's', '--jobs', '2'], folder);
    const pids = () => (started.stderr.match(/(?<=busy )\d+/g) ?? []).map(Number);
    await until(() => pids().length === 4);
    t.ok(pids().every(isRunning));
    started.kill(signal);
    t.equal(await started.ended, end);
    await until(() => !pids().some(isRunning));
    t.notMatch(started.stderr, /error|Traceback/);
  });
}

t.test('a policy that exits or hangs is a failure', async (t) => {
  for (const expression of ['process.exit(0)', 'new Promise(() => {})']) {
    const scenario = JSON.stringify({ ...keys, policies: ['mine.js'] });
    const folder = folderWith(t, {
      ...requests,
      ...returning('place', expression),
      's.json': scenario,
    });
    t.match(jocad(['run', 's.json'], folder), { status: 1, stderr: /ended early/ }, expression);
  }
});

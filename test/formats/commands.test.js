import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { load as parse } from 'js-yaml';
import { bin, folderWith, jocad } from '../support.js';
import { sample, samplePath } from './support.js';

const inspect = (args, cwd) => JSON.parse(jocad(['inspect', '--json', ...args], cwd).stdout);

t.test('inspect counts each kind of file', async (t) => {
  t.has(inspect([samplePath('requests.csv')]), {
    kind: 'requests',
    records: 4,
    users: 2,
    contents: 3,
    bytes: 1506200,
    oneTimeContents: 2,
  });
  t.has(inspect([samplePath('walk.movements')]), {
    kind: 'mobility',
    records: 5,
    users: 2,
    end: 30,
  });
  t.has(inspect([samplePath('ring.gml')]), { kind: 'topology', nodes: 3, links: 2 });
});

t.test('inspect gives a snippet that keeps the flags', async (t) => {
  const folder = folderWith(t, { 'a.csv': 'x,7,8,5\ny,7,9,oops\n', 'ids.txt': '1\n2\n1\n' });
  const { stdout, stderr } = jocad(
    ['inspect', 'a.csv', '--columns', 'time=4,content=2', '--skip-bad-rows'],
    folder,
  );
  t.match([stdout, stderr], [/skipped rows +1\nrecords +1\n/, /warning: a.csv: Skipped 1 bad row/]);
  t.same(parse(stdout.slice(stdout.indexOf('#'))), {
    requests: { trace: 'a.csv', columns: { time: 4, content: 2 }, badRows: 'skip' },
    contents: { size: '200MB' },
  });
  t.has(inspect(['ids.txt'], folder), { records: 3, contents: 2, bytes: null, start: null });
  t.match(jocad(['inspect', 'a.csv'], folder), { status: 2, stdout: /^$/, stderr: /--columns/ });
  t.match(jocad(['inspect', 'a.csv', '--sample', '2'], folder), {
    status: 2,
    stderr: /--sample: "2"/,
  });
});

t.test('convert', async (t) => {
  const folder = folderWith(t, { 'a.csv': sample('requests.csv') });
  jocad(['convert', 'a.csv', '--out', 'new/b.csv'], folder);
  t.equal(readFileSync(join(folder, 'new/b.csv'), 'utf8'), sample('requests.csv'));
  t.equal(jocad(['convert', 'a.csv', '--out', './a.csv'], folder).status, 2);

  const args = [bin, 'convert', '/dev/stdin', '--kind', 'requests', '--out', '/dev/stdout'];
  const piped = spawnSync(process.execPath, args, {
    input: '1::20::4::880000001\n',
    encoding: 'utf8',
  });
  t.equal(piped.stdout, 'time,user,content\n880000001,1,20\n');

  jocad(['convert', samplePath('ring.gml'), '--out', 'ring.yaml'], folder);
  t.has(parse(readFileSync(join(folder, 'ring.yaml'), 'utf8')), {
    version: 1,
    baseStation: '1',
    nodes: [{ id: '0', position: { latitude: 46.5, longitude: 11.25 } }],
    links: [{ between: ['0', '1'], bandwidth: 1155e6 }],
  });
  t.has(inspect(['ring.yaml'], folder), { format: 'jocad', nodes: 3, links: 2 });
});

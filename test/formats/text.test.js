import { mkdirSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import t from 'tap';
import { expandFiles } from '../../dist/formats/files.js';
import { AtomicFile, csvDataLine, csvLine, writeFileAtomic } from '../../dist/formats/output.js';
import { readContents, readDemand } from '../../dist/formats/tables.js';
import { readText } from '../../dist/formats/text/document.js';
import { InputError } from '../../dist/core/errors.js';
import { folderWith, root } from '../support.js';
import { refuses, requests, sample, samplePath, zstdStored } from './support.js';

const CLEAN = 'time,user,content,size\n1.5,zoë,a b,1500\n2,bob,007,20\n';
const ROWS = ['1.5 a b 1500 zoë', '2 007 20 bob'];
const utf16 = (text) => Buffer.from(text, 'utf16le');

t.test('a table reads the same however it was saved', async (t) => {
  const semicolons = CLEAN.replaceAll(',', ';');
  const variants = {
    clean: CLEAN,
    'byte-order mark': `\ufeff${CLEAN}`,
    'UTF-16': utf16(`\ufeff${CLEAN}`),
    'UTF-16, big-endian': utf16(`\ufeff${CLEAN}`).swap16(),
    'UTF-16 without a mark': utf16(CLEAN),
    'windows-1252': Buffer.from(CLEAN, 'latin1'),
    CRLF: CLEAN.replaceAll('\n', '\r\n'),
    CR: CLEAN.replaceAll('\n', '\r'),
    'no last line end': CLEAN.trimEnd(),
    tabs: CLEAN.replaceAll(',', '\t'),
    bars: CLEAN.replaceAll(',', '|'),
    'double colons': CLEAN.replaceAll(',', '::'),
    'aligned with spaces':
      '  time user  content size\n  1.5  zoë   "a b"   1500 \n  2\tbob   007     20\n',
    'decimal commas': semicolons.replace('1.5', '1,5'),
    'thousands points': semicolons.replace('1.5', '1,5').replace('1500', '1.500'),
    'thousands commas': semicolons.replace('1500', '1,500'),
    'a sep= line': `sep=;\n${semicolons}`,
    quotes: CLEAN.replace(/[^,\n]+/g, '"$&"'),
    'spaces around values': CLEAN.replaceAll(',', ' , '),
    synonyms: CLEAN.replace(/.*/, 'Timestamp ,User ID,movieId,SIZE (bytes)'),
    'units in the header': 'time_ms,user,content,size (kB)\n1500,zoë,a b,1.5\n2000,bob,007,0.02\n',
    'units in the values': CLEAN.replace('1500', '1.5 kB'),
    exponents: CLEAN.replace('1500', '1.5E+03').replace('1.5,', '15e-1,'),
    'a title': `Requests by time, user and size\nExported:,2024-01-31,,\n\n${CLEAN}`,
    comments: `# made by hand\n# ${CLEAN}# the end\n`,
    'empty rows and columns': `${CLEAN.replaceAll('\n', ',,\n\n  \n')},,,,,\n`,
    'an index column': ',time,user,content,size\n0,1.5,zoë,a b,1500\n1,2,bob,007,20\n',
    'a repeated header': CLEAN.replace('\n2,', '\ntime,user,content,size\n2,'),
    'rows out of order': 'size,content,user,time\n20,007,bob,2\n1500,a b,zoë,1.5\n',
    gzip: gzipSync(CLEAN),
    'gzip in two members': Buffer.concat([gzipSync(CLEAN.slice(0, 30)), gzipSync(CLEAN.slice(30))]),
    zstd: zstdStored(CLEAN),
    'a JSON array': JSON.stringify(
      [
        { time: 1.5, user: 'zoë', content: 'a b', size: 1500 },
        { time: 2, user: 'bob', content: '007', size: 20 },
      ],
      null,
      1,
    ),
  };
  for (const [name, data] of Object.entries(variants))
    t.same((await requests(t, data)).rows, ROWS, name);
});

t.test('code pages', async (t) => {
  const data = Buffer.from('time,content\n0,\xcc\xe8\xf0\n1,\x81\n2,\x8d\n3,\x80\n', 'latin1');
  const guessed = await requests(t, data);
  t.same(guessed.rows, ['0 Ìèð', '1 \x81', '2 \x8d', '3 €'], 'unassigned bytes stay distinct');
  t.match(guessed.warnings, [/windows-1252.*--encoding/]);
  t.equal((await requests(t, data, { encoding: 'cp1251' })).rows[0], '0 Мир');
  await refuses(t, requests(t, data, { encoding: 'klingon' }), /not a known encoding/);
});

t.test('characters, quotes and line ends survive the borders between chunks', async (t) => {
  const ids = Array.from({ length: 30_000 }, (_, i) => (i % 7 ? `é${i}😀` : `"${i}\r\n,`));
  const text = `time,content\r\n${ids.map((id, i) => csvDataLine([i, id]).slice(0, -1)).join('\r\n')}`;
  const expected = ids.map((id, i) => `${i} ${id}`).join();
  const packed = [gzipSync(text), gzipSync(text, { level: 0 }), zstdStored(text)];
  for (const data of [text, utf16(`\ufeff${text}`), ...packed]) {
    t.ok((await requests(t, data)).rows.join() === expected);
  }
  const lastLine = 2 + ids.length + Math.ceil(ids.length / 7);
  await refuses(t, requests(t, `${text}\r\nsoon,a`), new RegExp(`:${lastLine}: "soon"`));
});

t.test('a damaged archive is an error, never a shorter trace', async (t) => {
  const zstd = readFileSync(samplePath('access.log.zst'));
  t.same((await requests(t, zstd)).rows, (await requests(t, sample('access.log'))).rows);
  for (const packed of [zstd, gzipSync(sample('access.log'))]) {
    const flipped = Buffer.from(packed);
    flipped[packed.length - 2] ^= 1;
    for (const data of [packed.subarray(0, -1), packed.subarray(0, 100), flipped]) {
      await refuses(t, requests(t, data, { badRows: 'skip' }), /cut short or damaged/);
    }
  }
  await refuses(t, requests(t, 'PK\x03\x04 and so on'), /zip archive.*Unpack it/);
  await refuses(t, requests(t, Buffer.alloc(99, '\x01\x02\x7f')), /neither text nor/);
});

t.test('a bad row stops the run, or is counted if the user asks', async (t) => {
  const errors = {
    'x,b,1': /"x" is not a valid time/,
    ',b,1': /time is missing/,
    '1,,1': /content is missing/,
    '1,b,-5': /negative/,
    '1,b,2.5': /whole number of bytes/,
    '1,b,NaN': /"NaN" is not a number/,
    '1,b,1e400': /not a number/,
    '1,b': /2 fields, but the table has 3/,
    '1,b,1,5': /4 fields/,
    '1,"b,1': /never closes/,
    '1700000000000,b,1': /out of range in s/,
  };
  for (const [row, message] of Object.entries(errors)) {
    const data = `time,content,size\n0,a,1\n\n${row}\n2,c,1\n3,a,1\n`;
    await refuses(t, requests(t, data), new RegExp(`data:4: .*${message.source}.*--skip-bad-rows`));
    const { rows, trace, warnings } = await requests(t, data, { badRows: 'skip' });
    t.same([rows, trace.contents.count], [['0 a 1', '2 c 1', '3 a 1'], 2]);
    t.match(warnings, [/Skipped 1 bad row\. The first is line 4/]);
  }
});

t.test('what is ambiguous names the option that settles it', async (t) => {
  await refuses(t, requests(t, '5,6,7\n8,9,10\n'), /no header.*--columns/);
  t.same((await requests(t, '5,6,7\n', { columns: { time: 3, content: 1 } })).rows, ['7 5']);
  await refuses(t, requests(t, 'Zeit,Film\n1,a\n'), /header is "Zeit, Film".*--columns/);
  t.same((await requests(t, 'Zeit,Film\n1,a\n', { columns: { time: 'zeit', content: 2 } })).rows, [
    '1 a',
  ]);
  await refuses(t, requests(t, 'time,id,ID\n1,a,b\n'), /Columns 2 and 3/);
  await refuses(t, requests(t, CLEAN, { columns: { content: 9 } }), /no column "9"/);
  await refuses(t, requests(t, CLEAN, { columns: { colour: 1 } }), /"colour".*Choose from/);
  t.equal((await requests(t, CLEAN, { columns: { user: 'none' } })).rows[1], '2 007 20');
  await refuses(t, requests(t, 'time\tid\ttags\n1.500\ta\t3,4\n'), /may be 1.5 or 1500/);
  t.same((await requests(t, 'time;id;host\n1.500;a;192.168.100.200\n')).rows, ['1.5 a']);
  const points = 'time;id;size\n1;a;2.000\n';
  t.match((await requests(t, points)).warnings, [/"2.000" may be 2 or 2000.*--decimal/]);
  t.match(await requests(t, points, { decimal: ',' }), {
    rows: ['1 a 2000'],
    warnings: { length: 0 },
  });
  const commas = 'time;content\n1,500;a\n';
  await refuses(t, requests(t, commas, { badRows: 'skip' }), /may be 1500 or 1.5.*--decimal/);
  t.same((await requests(t, commas, { decimal: ',' })).rows, ['1.5 a']);
  t.same((await requests(t, commas, { decimal: '.' })).rows, ['1500 a']);
  t.match((await requests(t, 'time,id\n0,"a\n1,b\n2,c"\n')).warnings, [/:2: .*runs on to line 4/]);
});

t.test('any id comes back from csvDataLine as it was', async (t) => {
  const unit = fc.constantFrom(...'a0 7#",;|:\t\n\r\0=\'é😀');
  const ids = [
    '__proto__',
    '# a',
    'content',
    ...fc.sample(fc.string({ unit, minLength: 1 }), { seed: 1, numRuns: 3000 }),
  ];
  const folder = folderWith(t);
  writeFileAtomic(
    join(folder, 'c.csv'),
    [['id', 'size'], ...ids.map((id) => [id, 1])].map(csvDataLine),
  );
  const read = [];
  await readContents(join(folder, 'c.csv'), {}, { warn() {} }, (id) => read.push(id));
  t.equal(JSON.stringify(read), JSON.stringify(ids));
});

t.test('csvLine keeps spreadsheets from running text', async (t) => {
  t.equal(
    csvLine(['=1+1', '@a', '-5', '-x', -0.1 - 0.2, null, 'a"b']),
    `'=1+1,'@a,-5,'-x,-0.30000000000000004,,"a""b"\n`,
  );
});

t.test('tables of contents and demand', async (t) => {
  const folder = folderWith(t, {
    'contents.csv': 'Content;Size\na;1,5 GB\nb;200MB\nc;12\nTotal;1,7 GB\n',
    'demand.csv': 'node,content,count\nbs,a,3.5\nbs,b,0\n',
  });
  const [contents, demand] = ['contents.csv', 'demand.csv'].map((name) => join(folder, name));
  const [rows, warnings] = [[], []];
  const context = { warn: (message) => warnings.push(message) };
  await readContents(contents, {}, context, (...row) => rows.push(row.join()));
  await readDemand(demand, {}, context, (...row) => rows.push(row.join()));
  t.match(warnings, [/guessed: id=Content\./, /row "Total"/, /guessed: cell=node,weight=count\./]);
  t.same(rows, ['a,1500000000', 'b,200000000', 'c,12', 'bs,a,3.5', 'bs,b,0']);
  const object = (_, content) => {
    if (content === 'b') throw new InputError('Unknown.');
  };
  await refuses(t, readDemand(demand, {}, context, object), /demand.csv:3: Unknown/);
});

t.test('whole documents and paths', async (t) => {
  const folder = folderWith(t, {
    'a.yaml': gzipSync(utf16('\ufeffa: é\r\n')),
    'p-10.csv': '',
    'p-2.csv': '',
    'x[1].csv': '',
  });
  t.equal(await readText(join(folder, 'a.yaml')), 'a: é\n');
  await refuses(t, readText(join(folder, 'none')), /none: .*no such file/);
  await refuses(t, readText(folder), /it is a folder/);
  t.same(
    expandFiles(['x[1].csv', 'p-*.csv', 'p-2.csv'], folder),
    ['x[1].csv', 'p-2.csv', 'p-10.csv'].map((name) => join(folder, name)),
  );
  t.same(expandFiles([join(folder, '*.yaml')], '.'), [join(folder, 'a.yaml')]);
  t.throws(() => expandFiles(['*.bin'], folder), {
    name: 'InputError',
    message: /^No file matches/,
  });
});

t.test('limits', async (t) => {
  const member = gzipSync(Buffer.alloc(8e6, 'a'));
  const endless = Buffer.concat([gzipSync('time,id\n0,a\n'), ...Array(40).fill(member)]);
  await refuses(t, requests(t, endless), /:3: This line is longer than the limit of 64 MB/);
  await refuses(t, readText(join(folderWith(t, { endless }), 'endless')), /more than 256 MB/);
  await refuses(t, requests(t, `time,id\n${'1,'.repeat(20_000)}\n`), /10,000 columns/);
});

t.test('a file appears whole or not at all', async (t) => {
  const folder = folderWith(t, { 'old.csv': 'old' });
  const old = join(folder, 'old.csv');
  const file = new AtomicFile(old);
  file.write('new'.repeat(50_000));
  file.discard();
  const output = JSON.stringify(new URL('dist/formats/output.js', `file://${root}`));
  const script = `import(${output}).then((m) => { new m.AtomicFile('left.csv'); process.exit(); })`;
  t.equal(spawnSync(process.execPath, ['-e', script], { cwd: folder }).status, 0);
  t.same([readdirSync(folder), readFileSync(old, 'utf8')], [['old.csv'], 'old']);

  symlinkSync(old, join(folder, 'link'));
  writeFileAtomic(join(folder, 'link'), ['a', 'b']);
  t.equal(readFileSync(old, 'utf8'), 'ab', 'a link is followed');
  mkdirSync(join(folder, 'sub'));
  t.throws(() => writeFileAtomic(join(folder, 'sub'), ''), {
    name: 'InputError',
    message: /folder/,
  });
  t.throws(() => writeFileAtomic(join(old, 'x'), ''), {
    name: 'InputError',
    message: /not a folder/,
  });
});

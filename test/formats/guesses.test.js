// Each guess is checked against the data, and following a message gives the right result.
import t from 'tap';
import { advised, mobility, refuses, requests, topology } from './support.js';

const NEW_YEAR_2024 = 1704067200;
const table = (header, count, row) =>
  [header, ...Array.from({ length: count }, (_, index) => row(index))].join('\n');

/** Reads `data` as `rows` with one warning, and by its advice as `advisedRows` without any. */
async function follows(t, read, data, { options, rows, warning, advisedRows }) {
  const first = await read(t, data, options);
  if (rows) t.same(first.rows, rows);
  t.match([first.warnings.length, first.warnings[0]], [1, warning]);
  const second = await read(t, data, { ...options, ...advised(first.warnings[0]) });
  t.same([second.rows, second.warnings], [advisedRows, []], `following ${warning}`);
}

t.test('a duration is not the clock', async (t) => {
  const at = (second) => `2024-01-01T00:00:0${second}Z`;
  const data = (clock) =>
    `time,${clock},content\n0.5,${at(1)},a\n0.25,${at(2)},b\n0.75,${at(3)},a\n`;
  for (const clock of ['date', 'logged']) {
    await follows(t, requests, data(clock), {
      rows: [`${NEW_YEAR_2024 + 1} a`, `${NEW_YEAR_2024 + 2} b`, `${NEW_YEAR_2024 + 3} a`],
      warning: /because "time" looks like a duration/,
      advisedRows: ['0.25 b', '0.5 a', '0.75 a'],
    });
  }
  t.match((await requests(t, 'request_time,content\n0.1,a\n0.2,a\n')).warnings, [
    /though that looks like a duration/,
  ]);
  t.has(await requests(t, 'time,content\n5,a\n1,b\n3,a\n'), { rows: ['1 b', '3 a', '5 a'] });
  const unnamed = `logged,content\n${at(1)},a\n`;
  t.match(await requests(t, unnamed), {
    rows: [`${NEW_YEAR_2024 + 1} a`],
    guesses: [/time=logged/],
  });
  t.same((await requests(t, unnamed, { rate: 1 })).rows, ['0 a']);
});

t.test('a row number is not the content', async (t) => {
  for (const name of ['song', 'track_name']) {
    await follows(t, requests, `id,time,${name}\n1,5,x\n2,6,y\n3,7,x\n`, {
      rows: ['5 x', '6 y', '7 x'],
      warning: /because "id" numbers the rows/,
      advisedRows: ['5 1', '6 2', '7 3'],
    });
  }
  await follows(t, requests, 'id,time,what\n1,5,x\n2,6,y\n3,7,x\n', {
    warning: /though that numbers the rows/,
    advisedRows: ['5 1', '6 2', '7 3'],
  });
  const unique = table('id,time,what', 60, (row) => `r${row},${row},x`);
  t.match((await requests(t, unique)).warnings, [/60 records has another content.*content=id/]);
  t.same((await requests(t, unique, { columns: { content: 'id' } })).warnings, []);
  const moves = await mobility(t, 'id,time,node,cell\n1,0,u,a\n2,5,u,b\n');
  t.match(moves, { rows: ['0 u a', '5 u b'], warnings: [/user is taken from "node"/] });
});

t.test('an empty field is not the user, nor a negative one the size', async (t) => {
  for (const blank of ['', '-']) {
    await follows(t, requests, `time,content,user,ip\n1,a,${blank},p\n2,a,${blank},q\n`, {
      rows: ['1 a - p', '2 a - q'],
      warning: /because "user" is empty/,
      advisedRows: ['1 a', '2 a'],
    });
  }
  t.same((await requests(t, 'time,content,object_size,bytes_sent\n1,a,-1,40\n')).rows, ['1 a 40']);
});

t.test('where two columns fit, the other is named', async (t) => {
  await follows(t, requests, 'time,content,file_size,bytes_sent\n1,a,900,40\n', {
    rows: ['1 a 900'],
    warning: /"file_size", but "bytes_sent" fits too/,
    advisedRows: ['1 a 40'],
  });
  const twice = `ts,time_iso8601,item,url\n${NEW_YEAR_2024},2024-01-01T00:00:00Z,7,/a\n${NEW_YEAR_2024},2024-01-01 00:00:00,7,/a\n`;
  t.same((await requests(t, twice)).warnings, [], 'unless both say the same');
  await follows(t, requests, 'time,content,views\n1,a,2\n', {
    rows: ['1 a'],
    warning: /Each row is one request/,
    advisedRows: ['1 a', '1 a'],
  });
});

t.test('guessed columns are named once for a trace', async (t) => {
  const data = 'ts,key,bytes,user_id\n1,a,5,u\n';
  t.match(
    (await requests(t, { a: data, b: data })).guesses.join('|'),
    /^[^|]*guessed: time=ts,content=key,size=bytes\.[^|]*$/,
  );
  const columns = { time: 'ts', content: 'key', size: 'bytes' };
  t.equal((await requests(t, data, { columns })).guesses, undefined);
  t.equal((await requests(t, 'Timestamp,content_id,Size (kB)\n1,a,5\n')).guesses, undefined);
});

t.test('a date beside a time of day is not dropped', async (t) => {
  const data = '2023-12-31 23:59:00 /a\n2024-01-01 00:01:00 /b\n';
  t.match(await requests(t, data, { columns: { time: 2, content: 3 } }), {
    rows: [`${NEW_YEAR_2024 - 60} /a`, `${NEW_YEAR_2024 + 60} /b`],
    guesses: [/date=1/],
  });
});

t.test('a list of ids has neither fields nor markers', async (t) => {
  const ragged = '1 get a\n2 put b 70\n3 get a\n4 put c 80 x\n';
  await refuses(t, requests(t, ragged, { rate: 1 }), /content=N.*--delimiter\) to none/);
  t.same((await requests(t, ragged, { columns: { time: 1, content: 3 } })).rows, [
    '1 a',
    '2 b',
    '3 a',
    '4 c',
  ]);
  t.equal((await requests(t, ragged, { rate: 1, delimiter: 'none' })).rows[1], '1 2 put b 70');
  await refuses(t, requests(t, 'a\nb c\nd\n', { columns: { content: 2 } }), /set `delimiter`/);

  t.match(await requests(t, '1\n*\n2\n---\n/\n', { rate: 1 }), {
    rows: ['0 1', '1 2', '2 /'],
    warnings: [/Left out 2 lines with a marker/],
  });
  t.match((await requests(t, '1\n2\n3\nEND\n', { rate: 1 })).warnings, [/even "END"/]);
  const titles = 'Big Film\nA Very Long Film\nThe Other Film\n';
  const { rows, warnings } = await requests(t, titles, { rate: 1 });
  t.match(warnings, [/even "Big Film".*`format` \(--format\) ids/]);
  t.strictSame((await requests(t, titles, { rate: 1, format: 'ids' })).warnings, []);
  t.equal(rows[1], '1 A Very Long Film');
  await refuses(t, requests(t, 'router\na NA 1 1\nlink\n', { rate: 1 }), /reads as a topology/);
});

t.test('times that make no sense as seconds', async (t) => {
  await follows(t, requests, 'time,content\n45400.25,a\n45402.5,a\n', {
    warning: /serial dates/,
    advisedRows: [`${45400.25 * 86400} a`, `${45402.5 * 86400} a`],
  });
  await follows(t, requests, `time,content\n0,a\n${NEW_YEAR_2024},b\n`, {
    warning: /missing dates/,
    advisedRows: [`${NEW_YEAR_2024} b`],
  });
});

t.test('degrees are not metres', async (t) => {
  const step = (time, x) =>
    `<timestep time="${time}"><vehicle id="v" x="${x}" y="50.125"/></timestep>`;
  const files = [
    'time,user,x,y\n0,v,8.5,50.125\n4,v,8.75,50.125\n',
    'timestep_time;vehicle_id;vehicle_x;vehicle_y\n0;v;8.5;50.125\n4;v;8.75;50.125\n',
    `<fcd-export>${step(0, 8.5)}${step(4, 8.75)}</fcd-export>`,
    '0 4 8 9 50 51\n0 v 8.5 50.125\n4 v 8.75 50.125\n',
  ];
  const project = (latitude, longitude) => ({ x: 1000 * longitude, y: 8 * latitude });
  for (const data of files) {
    const { warnings } = await mobility(t, data, {}, { project });
    t.match(warnings, [/span only 25 cm and look like degrees/]);
    const read = await mobility(t, data, advised(warnings[0]), { project });
    t.same([read.rows[0], read.warnings], ['0 v 8500,401 by 62.5,0 until 4', []]);
  }
  t.same((await mobility(t, files[0], { columns: { x: 'x', y: 'y' } })).warnings, []);
  const sites = 'id,X,Y\na,39.9,116.4\nb,39.95,116.3\n';
  const { nodes } = await topology(t, sites, advised((await topology(t, sites)).warnings[0]));
  t.strictSame(nodes[0], { id: 'a', latitude: 39.9, longitude: 116.4 });
});

t.test("BonnMotion's third dimension", async (t) => {
  const path = '0 10 20 0 50 110 120 0 200 260 270 0\n';
  const read = (text) => mobility(t, { 'a.movements': text });
  const guessed = await read(path);
  t.match(guessed, { trace: { rows: 3, end: 200 }, warnings: [/#3D.*#2D/] });
  t.strictSame((await read(`#3D\n${path}`)).rows, guessed.rows);
  t.has((await read(`#2D\n${path}`)).trace, { rows: 4, end: 260 });
  t.has((await mobility(t, '#3D\n0 1 2 0 10 5 6 0\n0 3 4 1\n')).trace, { rows: 3, end: 10 });
});

t.test('the advice of errors settles what is ambiguous', async (t) => {
  const cases = [
    ['a,5\n', /content=N/, { columns: { time: 2, content: 1 } }, ['5 a']],
    ['content\na\n', /--rate/, { rate: 1 }, ['0 a']],
    ['time,url,url\n1,a,b\n', /content=2/, { columns: { content: 2 } }, ['1 a']],
    ['time,content\n01/02/1970,a\n', /dmy or mdy/, { dateOrder: 'mdy' }, ['86400 a']],
    ['time,content\n"1,500",a\n', /--decimal/, { decimal: ',' }, ['1.5 a']],
    ['time,content\n300000000000,a\n', /100ns/, { timeUnit: '100ns' }, ['30000 a']],
    ['time,content\n1,a\nx,b\n', /badRows: skip/, { badRows: 'skip' }, ['1 a']],
  ];
  for (const [data, message, options, rows] of cases) {
    await refuses(t, requests(t, data), message);
    t.same((await requests(t, data, options)).rows, rows);
  }
});

t.test("columns are compared alike in any of the machine's time zones", async (t) => {
  const { TZ } = process.env;
  t.teardown(() => (TZ === undefined ? delete process.env.TZ : (process.env.TZ = TZ)));
  process.env.TZ = 'Asia/Tokyo';
  const data = table(
    'timestamp,datetime,content',
    3,
    (row) => `${NEW_YEAR_2024 + row},1 Jan 2024 00:00:0${row},a`,
  );
  t.same((await requests(t, data)).warnings, []);
});

t.test("a header's unit is used, or else questioned", async (t) => {
  for (const [unit, seconds] of [
    ['hr', 7200],
    ['hour', 7200],
    ['mins', 120],
    ['day', 172_800],
  ]) {
    const { rows, warnings } = await requests(t, `time (${unit}),content\n2,a\n`);
    t.same([rows, warnings], [[`${seconds} a`], []], unit);
  }
  t.same((await requests(t, 'time（h）,content,size（kB）\n2,a,3\n')).rows, ['7200 a 3000']);
  const ticks = 'time (ticks),content\n2,a\n';
  t.match((await requests(t, ticks)).warnings, [/time in "ticks".*--time-unit/]);
  t.same((await requests(t, ticks, { timeUnit: 's' })).warnings, []);
  t.same((await requests(t, `time (epoch),content\n${NEW_YEAR_2024},a\n`)).warnings, []);
  const { warnings } = await mobility(t, 'time,user,x (cm),y (cm)\n0,u,100,200\n');
  t.match([warnings.length, warnings[0]], [1, /positions in "cm".*read as metres/]);
});

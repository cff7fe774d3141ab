import { createRequire } from 'node:module';
import { gzipSync } from 'node:zlib';
import t from 'tap';
import { near } from '../support.js';
import { advised, mobility, refuses, requests, zstdStored } from './support.js';

// The loader that tap puts before `import` cannot resolve this package's own imports.
const { parquetWriteBuffer } = createRequire(import.meta.url)('hyparquet-writer');

const NEW_YEAR_2024 = 1704067200;
const lines = (...records) => records.map((record) => `${JSON.stringify(record)}\n`).join('');

t.test('W3C extended logs', async (t) => {
  const iis = `#Software: Microsoft Internet Information Services 10.0
#Fields: date time s-ip cs-method cs-uri-stem cs-uri-query cs-username c-ip sc-status sc-bytes cs-bytes time-taken
2023-12-31 23:59:00 10.0.0.1 GET /a v=2 - 192.0.2.1 200 700 80 15
2024-01-01 00:01:00 10.0.0.1 POST /b - ann 192.0.2.2 200 - 90 16
#Date: 2024-01-02 00:00:00
#Fields: time c-ip cs(User-Agent) cs-uri-stem cs-method sc-status
00:00:05 192.0.2.3 "A browser" /a GET 200
`;
  const { rows, warnings } = await requests(t, iis, {}, { zone: 'Asia/Tokyo' });
  t.same(rows, [
    `${NEW_YEAR_2024 - 60} /a?v=2 700 192.0.2.1`,
    `${NEW_YEAR_2024 + 60} /b - 192.0.2.2`,
    `${NEW_YEAR_2024 + 86405} /a - 192.0.2.3`,
  ]);
  t.same((await requests(t, iis, advised(warnings[0]))).rows, [rows[0], rows[2]]);
  await refuses(t, requests(t, `${iis}00:00:06 192.0.2.3\n`), /:8: .*2 fields.*names 6/);

  const cloudFront =
    '#Version: 1.0\n#Fields: date time x-edge-location sc-bytes cs-uri-stem\n2024-01-01\t00:00:07\tAAA1\t100\t/a b\n';
  for (const options of [{}, { columns: { time: 2, content: 5, size: 4 } }])
    t.same((await requests(t, cloudFront, options)).rows, [`${NEW_YEAR_2024 + 7} /a b 100`]);
});

t.test('JSON logs', async (t) => {
  const nginx = {
    time_local: '01/Jan/2024:01:00:03 +0100',
    remote_addr: '192.0.2.1',
    remote_user: '-',
    status: '200',
    body_bytes_sent: '512',
    request_time: '0.004',
  };
  const read = await requests(
    t,
    lines({ ...nginx, request: 'GET /a?b HTTP/1.1' }, { ...nginx, request: '' }),
  );
  t.same(read.rows, [`${NEW_YEAR_2024 + 3} /a?b 512 192.0.2.1`]);
  t.match(read.warnings, [/Left out 1 line/]);

  const caddy = (ts, request) => ({
    ts,
    msg: 'handled request',
    request: { method: 'GET', uri: '/v', ...request },
    user_id: '',
    bytes_read: 9,
    duration: 0.5,
    size: 40,
    status: 200,
  });
  const start = { ts: NEW_YEAR_2024, msg: 'serving initial configuration' };
  const recent = await requests(
    t,
    lines(start, caddy(NEW_YEAR_2024 + 0.5, { remote_ip: '10.0.0.1', client_ip: '192.0.2.7' })),
  );
  t.same(recent.rows, [`${NEW_YEAR_2024 + 0.5} /v 40 192.0.2.7`]);
  const old = await requests(
    t,
    lines(caddy(1, { remote_addr: '[::1]:4000' }), caddy(2, { remote_addr: '192.0.2.7:4001' })),
  );
  t.same(old.rows, ['1 /v 40 [::1]', '2 /v 40 192.0.2.7']);
});

t.test('stray blanks in a log line make no new content', async (t) => {
  const log = ['GET /a HTTP/1.0', 'GET /a  HTTP/1.0', 'GET  /a\tHTTP/1.0 ', ' GET /a ']
    .map((request) => `h - - [01/Jan/2024:00:00:00 +0000] "${request}"  200 5\n`)
    .join('');
  t.same((await requests(t, log)).rows, Array(4).fill(`${NEW_YEAR_2024} /a 5 h`));
});

t.test("Meta's traces", async (t) => {
  const kv =
    'op_time,key,key_size,op,op_count,size\n7,k,8,GET,2,200\n8,m,8,SET,5,300\n9,m,8,GET_LEASE,1,300\n';
  const reads = await requests(t, kv);
  t.same(reads.rows, ['7 k 200', '7 k 200', '9 m 300']);
  t.match(reads.warnings, [/Left out 1 row with writes.*for the column op/]);
  t.same((await requests(t, kv, { where: { op: 'SET' } })).rows, Array(5).fill('8 m 300'));
  t.same((await requests(t, 'key,op,size,op_count,key_size\n4,GET,9,2,40\n', { rate: 2 })).rows, [
    '0 4 9',
    '0.5 4 9',
  ]);
  await refuses(t, requests(t, kv.replace('GET,2', 'GET,1e12')), /:2: The count "1e12"/);

  const cdn =
    'timestamp,cacheKey,OpType,objectSize,responseSize\n1704067200500,v,1,9000,50\n1704067201000,p,1,-1,40\n';
  t.same((await requests(t, cdn)).rows, [
    `${NEW_YEAR_2024 + 0.5} v 50`,
    `${NEW_YEAR_2024 + 1} p 40`,
  ]);
  t.same((await requests(t, cdn, { columns: { size: 'objectSize' } })).rows, [
    `${NEW_YEAR_2024 + 0.5} v 9000`,
    `${NEW_YEAR_2024 + 1} p`,
  ]);

  const storage =
    'op_time,block_id,io_size,io_offset,op_name,op_count\n3,b,64,128,getChunkData.Permanent,2\n4,b,32,0,putChunk.Permanent,1\n';
  t.same((await requests(t, storage)).rows, ['3 b:128 64', '3 b:128 64']);
});

t.test('MSR Cambridge, and ticks of 100 ns', async (t) => {
  // From 1601 to 1970 are 134,774 days, and from the year 1 there are 719,162.
  const ticks = (days, seconds) => BigInt(days * 86400 + NEW_YEAR_2024 + seconds) * 10_000_000n;
  const msr = `${ticks(134_774, 0)},hm,0,Read,512,4096,900\n${ticks(134_774, 120)},hm,1,Write,512,1024,70\n`;
  for (const data of [msr, `Timestamp,Hostname,DiskNumber,Type,Offset,Size,ResponseTime\n${msr}`]) {
    const { rows, trace, warnings } = await requests(t, data);
    t.match(rows, [/ hm:0:512 4096$/, / hm:1:512 1024$/]);
    near(t, trace.start, NEW_YEAR_2024, 1e-14);
    near(t, trace.end - trace.start, 120, 1e-6);
    t.same((await requests(t, data, advised(warnings[0]))).rows, [rows[0]]);
  }
  const wrong = await requests(t, msr, { timeUnit: 'ns', where: { 2: 'hm' } });
  const { trace } = await requests(t, msr, advised(wrong.warnings[0]));
  near(t, trace.end - trace.start, 120, 1e-6);
  near(
    t,
    (await requests(t, `time,content\n${ticks(719_162, 0)},a\n`)).trace.start,
    NEW_YEAR_2024,
    1e-13,
  );
});

t.test("IBM's object store", async (t) => {
  const puts = '1000 REST.PUT.OBJECT a 2048\n'.repeat(300);
  const data = `${puts}1500 REST.GET.OBJECT a 2048 100 199\n2000 REST.DELETE.OBJECT a\n2500 REST.GET.OBJECT b 0 0 -1\n`;
  const { rows, warnings } = await requests(t, data);
  t.same(rows.slice(299), ['1 a 2048', '1.5 a 100', '2 a', '2.5 b 0']);
  t.same((await requests(t, data, advised(warnings[0]))).rows, ['1.5 a 100', '2.5 b 0']);
  const ragged = data.slice(puts.length);
  t.equal((await requests(t, ragged, { columns: { size: 4 } })).rows[0], '1.5 a 2048');
});

t.test('ratings to 10', async (t) => {
  const data = '1::0000101::10::1400000000\n2::0000101::7::1400000500\n';
  const { rows, guesses } = await requests(t, data);
  t.same(rows, ['1400000000 0000101 - 1', '1400000500 0000101 - 2']);
  t.has(await requests(t, data, advised(guesses[0])), { rows, guesses: undefined });
});

t.test("SUMO's CSV", async (t) => {
  const header = 'timestep_time;person_id;person_x;person_y;vehicle_id;vehicle_x;vehicle_y\n';
  const data = `${header}0.00;;;;;;\n1.00;p;5;6;;;\n1.00;;;;v;10;20\n1.00;v;7;8;;;\n`;
  const { rows, trace } = await mobility(t, data);
  t.same(
    rows.filter((row) => !row.endsWith('leaves')),
    ['1 p 5,6', '1 v 10,20', '1 person:v 7,8'],
  );
  t.equal(trace.rows, 3);
  t.equal(
    (await mobility(t, 'timestep_time;person_id;person_x;person_y\n0;;;\n1;p;5;6\n')).rows[0],
    '1 p 5,6',
  );
  await refuses(t, mobility(t, `${header}0;;;;;10;20\n`), /:2: The user is missing/);
});

t.test('Parquet', async (t) => {
  const count = 450;
  const each = (make) => Array.from({ length: count }, (_, row) => make(row));
  const file = (columnData) => Buffer.from(parquetWriteBuffer({ columnData, rowGroupSize: 100 }));
  const data = file([
    { name: 'notes', type: 'STRING', data: each(() => 'unused') },
    {
      name: 'timestamp',
      type: 'TIMESTAMP',
      data: each((row) => new Date(1000 * NEW_YEAR_2024 + 250 * row)),
    },
    { name: 'content', type: 'INT64', data: each((row) => 2n ** 62n + BigInt(row % 3)) },
    { name: 'size', type: 'DOUBLE', data: each((row) => (row === 1 ? null : row)) },
  ]);
  const expected = each(
    (row) =>
      `${NEW_YEAR_2024 + row / 4} ${2n ** 62n + BigInt(row % 3)}${row === 1 ? '' : ` ${row}`}`,
  );
  t.same((await requests(t, data)).rows, expected);
  t.same((await requests(t, gzipSync(data))).rows, expected);
  await refuses(t, requests(t, data.subarray(0, -20)), /Parquet file cannot be read/);

  const moves = (cell) =>
    file([
      { name: 'time', type: 'INT32', data: [4, 5] },
      { name: 'user', type: 'STRING', data: ['007', '7'] },
      { name: 'cell', type: 'STRING', data: ['a', cell] },
    ]);
  t.same((await mobility(t, moves('b'))).rows, ['4 007 a', '5 7 b']);
  await refuses(t, mobility(t, moves(null)), /row 2: The cell is missing/);
});

t.test('padding and skippable frames in archives', async (t) => {
  const [first, second] = [gzipSync('time,content\n1,a\n'), gzipSync('2,b\n')];
  // The second size puts the next member at the start of a chunk.
  for (const zeros of [1, (24 << 13) - first.length, 500_000]) {
    const padding = Buffer.alloc(zeros);
    t.same((await requests(t, Buffer.concat([first, padding, second, padding]))).rows, [
      '1 a',
      '2 b',
    ]);
  }
  const skipped = Buffer.alloc(8 + 70_000, 'x');
  skipped.writeUInt32LE(0x184d2a50);
  skipped.writeUInt32LE(70_000, 4);
  t.same((await requests(t, Buffer.concat([skipped, zstdStored('time,content\n1,a\n')]))).rows, [
    '1 a',
  ]);
  await refuses(
    t,
    requests(t, `${'{"a":'.repeat(101)}1${'}'.repeat(101)}\n`),
    /nested more than 100/,
  );
});

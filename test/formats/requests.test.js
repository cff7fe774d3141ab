import fc from 'fast-check';
import t from 'tap';
import { IdList } from '../../dist/core/ids.js';
import { Random } from '../../dist/core/random.js';
import { traceStatistics } from '../../dist/formats/requests/statistics.js';
import { IdKey } from '../../dist/formats/spool/id-key.js';
import { IdTable } from '../../dist/formats/spool/id-table.js';
import { sortedByTime } from '../../dist/formats/spool/sort.js';
import { Spool } from '../../dist/formats/spool/spool.js';
import { near } from '../support.js';
import { oracleGeneral, refuses, requests, sample } from './support.js';

const NEW_YEAR_2024 = 1704067200;

t.test('well-known data sets need no options', async (t) => {
  const sets = {
    'MovieLens 100K': [
      '5\t20\t3\t880000009\n6\t21\t5\t880000001\n',
      '880000001 21 - 6',
      '880000009 20 - 5',
    ],
    'MovieLens 10M': ['1::20::4.5::880000001\n', '880000001 20 - 1'],
    webcachesim: ['1 7 120\n2 8 64\n', '1 7 120', '2 8 64'],
    'LRB with features': ['1 7 120 3 0 5\n2 8 64 2 1 1\n', '1 7 120', '2 8 64'],
    Wikimedia: [
      'relative_unix\thashed_path_query\timage_type\tresponse_size\ttime_firstbyte\n0\t-8331\tjpeg\t99\t1.2E-4\n',
      '0 -8331 99',
    ],
    'Wikimedia without a header': ['0\t-8331\tsvg+xml\t99\t1.2E-4\n', '0 -8331 99'],
    Twitter: [
      '0,z:a,3,40,8,get,0\n0,z:b,3,0,8,get,0\n1,z:b,c,5,50,9,set,60\n',
      '0 z:a 40 8',
      '0 z:b 0 8',
      '1 z:b,c 50 9',
    ],
    libCacheSim: [
      '# time, object, size, next_access_vtime\n0, 13000000000000000001, 737, -1\n',
      '0 13000000000000000001 737',
    ],
    'JSON Lines': [
      sample('requests.jsonl'),
      '10 18446744073709551615 100 ann',
      '11.5 18446744073709551614 200',
      '12 say "1234567890123456" - bob',
    ],
    Squid: [
      sample('squid.log'),
      '1700000000.25 http://a.example/x 4000 192.0.2.1',
      '1700000001.5 http://a.example/x 4010 192.0.2.2',
    ],
    oracleGeneral: [
      oracleGeneral([
        [5, 2n ** 64n - 1n, 9],
        [6, 3, 0],
        [7, 3, 4e9],
      ]),
      '5 18446744073709551615 9',
      '7 3 4000000000',
    ],
  };
  for (const [name, [data, ...rows]] of Object.entries(sets))
    t.same((await requests(t, data)).rows, rows, name);
  t.match((await requests(t, sets.webcachesim[0])).guesses, [/taken as time=1,content=2,size=3/]);
  t.same((await requests(t, '1,7,120\n', { format: 'webcachesim' })).guesses, undefined);
  await refuses(t, requests(t, sets.oracleGeneral[0].subarray(0, 50)), /ends 2 bytes into/);
  await refuses(t, requests(t, sample('ring.gml')), /reads as a topology \(gml\)/);
  await refuses(t, requests(t, '1', { format: 'xls' }), /Choose from: .*oracleGeneral/);
});

t.test('web server logs', async (t) => {
  const { rows, warnings } = await requests(t, sample('access.log'));
  t.same(rows, [
    `${NEW_YEAR_2024} /a.mp4?q=1 5000 192.0.2.1`,
    `${NEW_YEAR_2024 + 1} /form 12 2001:db8::1`,
    `${NEW_YEAR_2024 + 2} /two words.gif 0 host.example`,
  ]);
  t.match(warnings, [/Left out 1 line/, /including 2 lines.*--where/]);
  const where = { method: 'GET', status: [200, 304] };
  t.same((await requests(t, sample('access.log'), { where })).rows, [rows[0], rows[2]]);
  await refuses(t, requests(t, `${sample('access.log')}192.0.2.1 - - [01/Ja`), /:5: .*Common Log/);
});

t.test('bare ids replay at a rate', async (t) => {
  t.same((await requests(t, { a: '7\n007\n', b: 'id\n7\n' }, { rate: 4 })).rows, [
    '0 7',
    '0.25 007',
    '0.5 7',
  ]);
  t.same((await requests(t, 'Big Film\nshort\nshort\n', { rate: 1 })).rows, [
    '0 Big Film',
    '1 short',
    '2 short',
  ]);
  await refuses(t, requests(t, '7\n8\n'), /--rate/);
});

t.test('times', async (t) => {
  const timesOf = async (texts, options, context) => {
    const { rows } = await requests(
      t,
      `time;id\n${texts.map((text) => `${text};a\n`).join('')}`,
      options,
      context,
    );
    return rows.map(parseFloat);
  };
  const evening = NEW_YEAR_2024 + 30 * 86400 + 18.5 * 3600;
  const spellings = `1706725800|1706725800000|1706725800000000|1706725800000000000|2024-01-31T18:30:00Z
    |2024-01-31 18:30|2024-01-31 19:30:00.000+01|2024-01-31T13:00:00-05:30|2024/1/31 18:30:00 UTC|31.01.2024 18:30
    |31/01/2024 18:30|1/31/2024 6:30:00 PM|31 Jan 2024 18:30|31-Jan-2024 18:30|January 31, 2024 18:30
    |Wed, 31 Jan 2024 18:30:00 GMT|20240131183000|20240131T183000Z`;
  for (const text of spellings.split(/\s*\|/)) t.same(await timesOf([text]), [evening], text);
  t.same(await timesOf(['0:00:01,5', '12:10 am', '25:00']), [1.5, 600, 90_000]);
  t.same(await timesOf(['1500'], { timeUnit: 'ms' }), [1.5]);
  t.same((await requests(t, 'date,time,id\n2024-01-31,18:30:00,a\n')).rows, [`${evening} a`]);
  await refuses(t, timesOf(['2023-02-29 10:00']), /not a valid time/);
  await refuses(t, timesOf(['28166372003061629']), /--time-unit/);

  const days = (times) => times.map((time) => (time - NEW_YEAR_2024) / 86400);
  const early = Array(300).fill('01/02/2024');
  await refuses(t, timesOf(early), /:2: The date "01\/02\/2024".*--date-order/);
  await refuses(t, timesOf(['31/01/24']), /--date-order/);
  t.same(days(await timesOf(['01/02/24'], { dateOrder: 'mdy' })), [1]);
  t.same(
    days(await timesOf([...early, '13/02/2024'])).slice(-2),
    [31, 43],
    'a late date settles it',
  );
  t.same(days(await timesOf([...early, '01/13/2024'])).slice(-2), [1, 12]);
  await refuses(t, timesOf(['13/01/2024', '01/14/2024']), /:3: .*not a valid time/);

  // Rome went from UTC+1 to UTC+2 at 01:00 UTC on 31 March 2024, day 90 of the year.
  const inRome = await timesOf(
    ['2024-01-01 01:00', '2024-03-31 01:00', '2024-03-31 03:00', '2024-03-31 05:00Z'],
    {},
    { zone: 'Europe/Rome' },
  );
  t.same(
    inRome.map((time) => (time - NEW_YEAR_2024) / 3600),
    [0, 2160, 2161, 2165],
  );
  t.same(
    await timesOf(
      ['07:59', '08:00', '08:30', '09:00'],
      { from: '08:00', to: '09:00' },
      { zone: 'Europe/Rome' },
    ),
    [7 * 3600, 7.5 * 3600],
    "times of day are in the zone, as those of the scenario's keys are",
  );
  await refuses(t, timesOf(['1'], {}, { zone: 'Mars' }), /not a time zone/);
});

t.test('files merge by time, and ids are numbered by their first request', async (t) => {
  const { rows, trace } = await requests(t, {
    a: 'time,user,content,size\n5,u,late,7\n2,v,7,0\n3,u,7,9\n',
    b: oracleGeneral([
      [2, 8, 1],
      [4, 7, 5],
    ]),
    empty: '',
    c: 'time,content\n1,unsized\n',
  });
  t.same(rows, ['1 unsized', '2 7 0 v', '2 8 1', '3 7 9 u', '4 7 5', '5 late 7 u']);
  t.same(
    ['unsized', '7', '8', 'late', '07'].map((id) => trace.contents.find(id)),
    [0, 1, 2, 3, -1],
  );
  t.same(
    [[...trace.firstSizes], trace.users.name(0), trace.start, trace.end],
    [[-1, 9, 1, 7], 'v', 1, 5],
  );
});

t.test("cells take the network's numbers", async (t) => {
  const cells = new IdList(['b', 'a']);
  const { rows } = await requests(t, sample('requests.csv'), {}, { cells });
  t.same(rows, [
    '1700000000 news, late 1500000 ann a',
    '1700000001.5 007 2500 bob b',
    '1700000003 7 1200 ann',
    '1700000004 007 2500 - a',
  ]);
  await refuses(
    t,
    requests(t, 'time,id,cell\n0,x,c\n', {}, { cells }),
    /:2: The cell "c" is not a node/,
  );
});

t.test('range, scale, shift and sample', async (t) => {
  const data = 'time,id\n10,a\n20,b\n30,c\n40,d\n';
  t.same(
    (await requests(t, data, { from: 15, to: '1970-01-01 00:00:40', scale: 0.5, shift: 100 })).rows,
    ['120 b', '125 c'],
  );
  await refuses(t, requests(t, data, { from: '1min' }), /run from 10 to 40/);
  await refuses(t, requests(t, data, { from: 'noon' }), /--from/);
  await refuses(t, requests(t, 'time,id\n'), /no requests/);

  const many = `time,id\n${Array.from({ length: 20_000 }, (_, i) => `${i},${i % 10_000}\n`).join('')}`;
  const sampled = async (share, seed) =>
    (await requests(t, many, { sample: share }, { seed })).trace;
  const [tenth, fifth, other] = [
    await sampled(0.1, 1),
    await sampled(0.2, 1),
    await sampled(0.1, 2),
  ];
  const shared = (a, b) =>
    Array.from(a.firstSizes, (_, i) => a.contents.name(i)).filter((id) => b.contents.find(id) >= 0)
      .length;
  near(t, tenth.contents.count, 1000, 0.12, 'within four standard deviations');
  t.equal(tenth.records, 2 * tenth.contents.count, 'a content keeps all its requests');
  t.equal(shared(tenth, fifth), tenth.contents.count, 'a larger sample holds the smaller');
  near(t, shared(tenth, other), 100, 0.4, 'another seed draws anew');
});

t.test('the profile of an exact Zipf law', async (t) => {
  const lines = Array.from({ length: 50 }, (_, i) =>
    `0,${i},10\n`.repeat(Math.round(2000 / (i + 1) ** 0.8)),
  );
  const { trace } = await requests(t, `time,id,size\n${lines.join('')}0,once,5\n0,1,\n`);
  const profile = traceStatistics(trace);
  near(t, profile.zipfExponent, 0.8, 0.005);
  t.has(profile, { oneTimeContents: 1, uniqueBytes: 505, bytes: 10 * trace.records - 5 });
});

t.test('the id table agrees with a Map', async (t) => {
  const numbers = fc
    .oneof(fc.nat(50), fc.bigInt(0n, 2n ** 65n), fc.bigInt(2n ** 64n - 3n, 2n ** 64n + 3n))
    .map(String);
  const ids = fc.sample(
    fc.oneof(
      numbers,
      numbers.map((id) => `0${id}`),
      fc.string({ unit: 'grapheme', maxLength: 3 }),
    ),
    { seed: 1, numRuns: 20_000 },
  );
  // These two have the same FNV-1a hash and length.
  ids.push('declinate', 'macallums');
  const [table, list, key] = [new IdTable(), new IdList(), new IdKey()];
  t.ok(ids.every((id) => table.add(key.setText(id)) === list.add(id)));
  t.ok(ids.every((id) => table.name(table.find(id)) === id));
});

t.test('a spool on disk sorts stably and reads both ways', async (t) => {
  const random = new Random('spool');
  const records = Array.from({ length: 3 * 4096 }, (_, index) => [random.integer(500), index]);
  const spool = new Spool(2, 0);
  for (const record of records) spool.copy(Float64Array.from(record), 0);
  const all = (reader) => {
    const read = [];
    while (reader.next()) read.push([...reader.data.subarray(reader.at, reader.at + 2)]);
    return read.join(' ');
  };
  t.ok(all(spool.readBackwards()) === records.toReversed().join(' '));
  t.ok(all(sortedByTime(spool, 1000).read()) === records.toSorted(([a], [b]) => a - b).join(' '));
});

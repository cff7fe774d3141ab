import t from 'tap';
import { IdList } from '../../dist/core/ids.js';
import { mobilityLines } from '../../dist/formats/mobility/write.js';
import { mobility, refuses, sample } from './support.js';

const FEBRUARY_2 = 1201910400;
const at = (seconds, rest) => `${FEBRUARY_2 + seconds} ${rest}`;

const EXPECTED = {
  'stays.csv': [
    '0 ann a',
    '40 ann b',
    '60 ann a',
    '100 ann c',
    '120 ann leaves',
    '130 ann a',
    '140 ann leaves',
  ],
  'walk.ns_movements': [
    '0 0 0,0',
    '0 1 5,6',
    '10 0 0,0 by 3,4 until 30',
    '15 1 50,6',
    '16 1 50,6',
    '20 0 30,40 by 0,-4 until 30',
  ],
  'walk.movements': [
    '0 0 0,0 by 2,0 until 10',
    '0 1 7,8',
    '5 1 7,8 by 1,0 until 15',
    '10 0 20,0 by 0,2 until 30',
    '15 1 17,8',
    '30 0 20,40',
  ],
  'one.txt': [
    '0 p1 0,0 by 3,4 until 10',
    '0 p2 50,50',
    '0 p2 leaves',
    '10 p1 30,40',
    '10 p1 leaves',
  ],
  'fcd.xml': [
    '0 1.0 0,0 by 10,2 until 2',
    '2 1.0 20,4',
    '2 1.0 leaves',
    '2 person:1.0 3,3',
    '2 person:1.0 leaves',
  ],
  'taxis.csv': [
    at(0, `7 116.5,39.5 by 0.025,-0.025 until ${FEBRUARY_2 + 10}`),
    at(5, '9 116.25,40'),
    at(5, '9 leaves'),
    at(10, '7 116.75,39.25'),
    at(10, '7 leaves'),
  ],
};

t.test('each format is told by content, and converts to the same replay', async (t) => {
  for (const [name, expected] of Object.entries(EXPECTED)) {
    const { rows, trace } = await mobility(t, sample(name));
    t.same(rows, expected, name);
    t.same(
      (await mobility(t, [...mobilityLines(trace)].join(''))).rows,
      expected,
      `${name}, converted`,
    );
  }
});

t.test('cells', async (t) => {
  const cells = new IdList(['b', 'a']);
  const { rows, trace } = await mobility(
    t,
    'time,user,cell\n9,u,a\n0,v,b\n0,v,a\n',
    { maxGap: 1 },
    { cells },
  );
  t.same(rows, ['0 v b', '0 v a', '9 u a']);
  t.has([trace.kind, trace.start, trace.end, trace.users.name(0)], ['cells', 0, 9, 'v']);
  await refuses(t, mobility(t, 'time,user,cell\n0,u,\n'), /:2: The cell is missing/);
  await refuses(t, mobility(t, 'time,user\n0,u\n'), /cell or the position/);
  await refuses(
    t,
    mobility(t, { a: 'time,user,cell\n0,u,a\n', b: sample('one.txt') }),
    /must agree/,
  );
});

t.test('intervals', async (t) => {
  t.same(
    (await mobility(t, sample('stays.csv'), { maxGap: 10 })).rows,
    EXPECTED['stays.csv'].toSpliced(4, 1),
  );
  t.same((await mobility(t, 'user,start,duration (min),cell\nu,5,2,a\n')).rows, [
    '5 u a',
    '125 u leaves',
  ]);
  const shanghai =
    'month,date,start time,end time,location(latitude/lontitude),user id\n200802,2,2008-02-02 00:00:00,2008-02-02 00:01:00,31.25/121.5,f3\n';
  t.same((await mobility(t, shanghai)).rows, [at(0, 'f3 121.5,31.25'), at(60, 'f3 leaves')]);
  await refuses(t, mobility(t, 'user,start,end,cell\nu,5,4,a\n'), /ends before it starts/);
});

t.test('gaps and repeated fixes', async (t) => {
  const data = 'time,user,x,y\n0,u,0,0\n10,u,10,0\n10,u,10,0\n7210,u,7210,0\n';
  const [first, last] = ['0 u 0,0 by 1,0 until 10', ['7210 u 7210,0', '7210 u leaves']];
  const joined = await mobility(t, data);
  t.same(joined.rows, [first, '10 u 10,0 by 1,0 until 7210', ...last]);
  t.match(joined.warnings, [/gaps of up to 2 h.*--max-gap/]);
  t.same((await mobility(t, data, { maxGap: 10 })).rows, [
    first,
    '10 u 10,0',
    '10 u leaves',
    ...last,
  ]);
  t.same(joined.trace.bounds, [
    { x: 0, y: 0 },
    { x: 7210, y: 0 },
  ]);
});

t.test('a time range keeps who is where at its start, and scaling keeps the paths', async (t) => {
  const options = { from: 5, to: 20, scale: 2, shift: 1 };
  const { rows } = await mobility(t, '0 0 0 10 20 0 30 20 40\n', options);
  t.same(rows, ['6 0 10,0 by 1,0 until 16', '16 0 20,0 by 0,1 until 56', '36 0 20,20']);
  t.same((await mobility(t, sample('stays.csv'), { from: 50, to: 110 })).rows, [
    '50 ann b',
    '60 ann a',
    '100 ann c',
  ]);
  t.same((await mobility(t, 'time,user,cell\n0,u,a\n1,u,b\n', { from: 50 })).rows, ['50 u b']);
  await refuses(t, mobility(t, sample('stays.csv'), { from: 200 }), /run from 0 to 140/);
});

t.test('taxi data sets', async (t) => {
  const firstOf = async (data) => (await mobility(t, data)).rows[0];
  t.equal(await firstOf('lat,lng,time,taxi\n39.5,116.5,3,7\n'), '3 7 116.5,39.5');
  t.equal(
    await firstOf({ '1.txt': '', '7.txt': '7,2008-02-02 00:00:00,116.5,39.5\n' }),
    at(0, '7 116.5,39.5'),
    'T-Drive',
  );
  t.equal(
    await firstOf({ 'new_ab.txt': `37.5 -122.5 0 ${FEBRUARY_2}\n` }),
    at(0, 'new_ab -122.5,37.5'),
    'Cabspotting',
  );
  t.equal(
    await firstOf('15;2008-02-02 01:00:00.5+01;POINT(41.75 12.5)\n'),
    at(0.5, '15 12.5,41.75'),
    'Rome',
  );
  const plt =
    'Geolife trajectory\nWGS 84\nAltitude is in Feet\nReserved 3\n0,2,255,My Track,0,0,2,8421376\n0\n39.5,116.5,0,49,39480.0,2008-02-02,00:00:00\n';
  t.equal(
    await firstOf({ '000/a.plt': plt, '001/a.plt': plt }),
    at(0, '000/a 116.5,39.5'),
    'GeoLife',
  );
  await refuses(t, mobility(t, '7,2008-02-02 00:00:00,12.5,41.5\n'), /no header.*--columns/);
  await refuses(t, mobility(t, 'time,id,lat,lon\n0,7,116.5,39.5\n'), /swapped/);
  const { rows, warnings } = await mobility(t, 'time,id,lat,lon\n0,7,0,0\n1,7,1,2\n');
  t.match([rows[0], warnings], ['1 7 2,1', [/Left out 1 row at latitude 0/]]);
});

t.test("degrees become the network's metres", async (t) => {
  const cells = new IdList(['a']);
  const project = (latitude, longitude) => ({
    x: 100 * (longitude - 116),
    y: 100 * (latitude - 39),
  });
  t.equal(
    (await mobility(t, sample('taxis.csv'), {}, { cells, project })).rows[1],
    at(5, '9 25,100'),
  );
  await refuses(t, mobility(t, sample('taxis.csv'), {}, { cells }), /nodes have none/);
  const geo =
    '<!-- <fcd-output.geo value="true"/> -->\n<fcd-export><timestep time="1:00:00:02"><vehicle id="v" x="117" y="41"/></timestep></fcd-export>';
  t.equal((await mobility(t, geo, {}, { cells, project })).rows[0], '86402 v 100,200');
});

t.test('errors in movement files', async (t) => {
  t.same((await mobility(t, '#3D\n0 0 0 9 4 8 0 9\n')).rows, ['0 0 0,0 by 2,0 until 4', '4 0 8,0']);
  await refuses(t, mobility(t, { 'a.movements': '0 0 0 5 1\n' }), /:1: .*5 numbers/);
  await refuses(t, mobility(t, { 'a.movements': '0 0 0\n5 0 0 4 1 1\n' }), /:2: .*backwards/);
  await refuses(
    t,
    mobility(t, '$node_(0) set X_ 1\n$ns_ at 1 "$node_(0) setdest 1 2'),
    /:2: .*ns-2/,
  );
  await refuses(
    t,
    mobility(t, sample('fcd.xml').replace('</fcd-export>', ''), { badRows: 'skip' }),
    /not valid XML/,
  );
  await refuses(t, mobility(t, sample('fcd.xml').replace('x="3.00"', '')), /:7: The x is missing/);
});

t.test('timeUnit is warned of where the format has seconds', async (t) => {
  const options = { format: 'bonnmotion', timeUnit: 'ms' };
  const { warnings } = await mobility(t, '0 1 2 10 3 4\n', options);
  t.match(warnings, [/timeUnit.* has no effect, because bonnmotion times are seconds/]);
});

import fc from 'fast-check';
import jStat from 'jstat';
import t from 'tap';
import { Random } from '../../dist/core/random.js';
import { CellPoints } from '../../dist/mobility/cell-points.js';
import { placeTotals } from '../../dist/model/demand.js';
import { activityOf, cellsAt } from '../activity.js';
import { countBy, fitsCdf, fitsWeights } from '../fit.js';
import { folderWith, near } from '../support.js';

/** Nodes at the given `[x, y, range]`, and after them a base station without a position. */
function sites(places) {
  const nodes = places.map(([x, y, range], index) => ({
    id: `s${index}`,
    position: { x, y },
    range,
  }));
  return {
    baseStation: 'bs',
    nodes: [...nodes, { id: 'bs' }],
    storage: 0,
    access: 1,
    uplink: 1,
    backhaul: 1,
  };
}

const crossings = (moves) => moves.filter(({ from, to }) => from >= 0 && to >= 0);

t.test('the Markov model', async (t) => {
  const occupancy = async (topology, mobility) => {
    const keys = {
      topology,
      duration: 3000,
      users: { count: 4000 },
      mobility: { model: 'markov', dwell: 60, ...mobility },
    };
    const { moves } = await activityOf(keys);
    return { counts: countBy(cellsAt(moves, 3000), topology.nodes), moves };
  };
  // On a line 1-2-3 a step enters bs with chance 1/3, and bs leads to any node. So bs holds 1/4,
  // p1 = p2 / 3 + 1/12 and p2 = 4 p1 / 3 + 1/12.
  const line = await occupancy({ generate: 'line', nodes: 4 });
  fitsWeights(t, line.counts, [1 / 5, 7 / 20, 1 / 5, 1 / 4], 'a line');
  fitsWeights(
    t,
    (await occupancy({ generate: 'mesh', nodes: 5 })).counts,
    [1, 1, 1, 1, 1],
    'a mesh',
  );

  const transitions = { 'men-1': { 'men-1': 3, bs: 1 }, bs: { 'men-1': 1 } };
  fitsWeights(
    t,
    (await occupancy({ generate: 'star', nodes: 2 }, { transitions })).counts,
    [4, 1],
    'given transitions',
  );

  const firstMoves = new Map(
    crossings(line.moves)
      .toReversed()
      .map(({ user, time }) => [user, time]),
  );
  fitsCdf(
    t,
    [...firstMoves.values()],
    (time) => jStat.exponential.cdf(time, 1 / 60),
    'dwell times',
  );
});

t.test('random waypoint starts in its steady state', async (t) => {
  // On a line the density of moving users is 6 x (1 - x), so 11/16 are in the middle half.
  const topology = sites([
    [0, 0],
    [500, 0],
    [1000, 0],
  ]);
  const area = { west: 0, east: 1000, south: 0, north: 1e-3 };
  // A trip takes 1000/3 m times the mean of 1 / speed, and a pause as long puts half at rest.
  const trip = ((1000 / 3) * Math.log(9)) / 8;
  for (const [pause, middle] of [
    [0, 11 / 16],
    [trip, (11 / 16 + 1 / 2) / 2],
  ]) {
    const mobility = { model: 'random-waypoint', speed: { min: 1, max: 9 }, pause, area };
    const { moves } = await activityOf({
      topology,
      mobility,
      duration: 1000,
      users: { count: 6000 },
    });
    for (const time of [0, 999]) {
      fitsWeights(
        t,
        countBy(cellsAt(moves, time), 3),
        [1 - middle, 2 * middle, 1 - middle],
        `at ${time} s`,
      );
    }
    const early = crossings(moves).filter(({ time }) => time < 100).length;
    near(t, early, crossings(moves).length / 10, 0.05, 'no slowing down');
  }
});

t.test('uniformly spread users cross a border at the rate that geometry gives', async (t) => {
  const topology = sites([
    [250, 500],
    [750, 500],
  ]);
  const area = { west: 0, east: 1000, south: 0, north: 1000 };
  const perUserSecond = async (mobility) => {
    const { moves } = await activityOf({
      topology,
      mobility: { ...mobility, area, speed: 5 },
      duration: 2000,
      users: { count: 1000 },
    });
    return crossings(moves).length / 2e6;
  };
  // The mean eastward speed over the width: 2 v / pi for any heading, v / 2 on a grid.
  near(t, await perUserSecond({ model: 'gauss-markov' }), 10 / Math.PI / 1000, 0.06);
  near(t, await perUserSecond({ model: 'manhattan', block: 200 }), 2.5 / 1000, 0.1);
});

t.test('the expected demand is where the mobility starts its users', async (t) => {
  const sharesOf = async (...args) => {
    const demand = (await activityOf(...args)).experiment.demand();
    return [...placeTotals(demand, 3)].map((total) => total / demand.total);
  };
  const topology = sites([
    [250, 500, 100],
    [750, 500, 200],
  ]);
  const mobility = { model: 'gauss-markov', area: { west: 0, east: 1000, south: 0, north: 1000 } };
  const [small, large] = await sharesOf({ topology, mobility, duration: 1, users: { count: 1 } });
  near(t, small, Math.PI * 0.1 ** 2, 0.12);
  near(t, large, Math.PI * 0.2 ** 2, 0.06);

  const folder = folderWith(t, { 'moves.csv': 'time,user,cell\n0,u,s1\n5,u,s0\n9,v,s1' });
  const traced = await sharesOf({ topology, mobility: 'moves.csv' }, folder);
  t.strictSame(traced.map(Math.round), [0, 1, 0]);
});

t.test('commuters are at work by day and at home by night', async (t) => {
  const topology = sites([
    [0, 0],
    [2000, 0],
    [4000, 0],
  ]);
  const mobility = { model: 'commuters', spread: '10min', workplaces: { s0: 0, s1: 0 } };
  const { moves } = await activityOf({ topology, mobility, duration: '2d', users: { count: 30 } });
  const atHour = (hour) => countBy(cellsAt(moves, 3600 * hour), 3);
  t.strictSame([6, 12, 22, 36].map(atHour), [
    [10, 10, 10],
    [0, 0, 30],
    [10, 10, 10],
    [0, 0, 30],
  ]);
  t.equal(crossings(moves).length, 4 * (10 * 2 + 10), 'they pass the cell between');
});

async function followTrace(t, places, rows, mobility) {
  const folder = folderWith(t, { 'moves.csv': ['time,user,x,y', ...rows].join('\n') });
  const { moves } = await activityOf(
    { topology: sites(places), duration: 1000, mobility: { trace: 'moves.csv', ...mobility } },
    folder,
  );
  return moves;
}

t.test('position traces', async (t) => {
  const steps = async (...args) =>
    (await followTrace(t, ...args)).map(({ time, to }) => [+time.toFixed(4), to]);
  const there = ['0,u,0,0', '100,u,1000,0'];
  t.strictSame(
    await steps(
      [
        [0, 0],
        [1000, 0],
      ],
      there,
    ),
    [
      [0, 0],
      [50, 1],
      [100, -1],
    ],
    'interpolated, then gone',
  );
  t.strictSame(
    await steps(
      [
        [0, 0],
        [1000, 0],
      ],
      there,
      { hysteresis: 30 },
    ),
    [
      [0, 0],
      [53, 1],
      [100, -1],
    ],
  );
  t.strictSame(
    await steps(
      [
        [0, 0, 200],
        [1000, 0, 300],
      ],
      there,
    ),
    [
      [0, 0],
      [20, 2],
      [70, 1],
      [100, -1],
    ],
    'out of range',
  );
  const wobble = ['0,u,490,0', '10,u,510,0', '20,u,490,0'];
  t.strictSame(
    await steps(
      [
        [0, 0],
        [1000, 0],
      ],
      wobble,
      { hysteresis: 30 },
    ),
    [
      [0, 0],
      [20, -1],
    ],
    'no ping-pong',
  );
  const gap = ['0,u,0,0', '10,u,10,0', '500,u,1000,0', '510,u,990,0'];
  t.strictSame(
    await steps(
      [
        [0, 0],
        [1000, 0],
      ],
      gap,
      { maxGap: 60 },
    ),
    [
      [0, 0],
      [10, -1],
      [500, 1],
      [510, -1],
    ],
  );
});

t.test('at any time a user is with the nearest site in range', async (t) => {
  const metres = fc.nat(20).map((step) => 50 * step);
  const place = fc.tuple(metres, metres, fc.constantFrom(undefined, 100, 250));
  const property = fc.asyncProperty(
    fc.array(place, { minLength: 1, maxLength: 40, size: 'max' }),
    fc.array(fc.tuple(metres, metres), { minLength: 4, maxLength: 4 }),
    async (places, fixes) => {
      const moves = await followTrace(
        t,
        places,
        fixes.map(([x, y], index) => `${100 * index},u,${x},${y}`),
      );
      for (let time = 0.37; time < 300; time += 1.3) {
        const [from, to] = fixes.slice(Math.floor(time / 100));
        const [x, y] = [0, 1].map(
          (axis) => from[axis] + ((to[axis] - from[axis]) * (time % 100)) / 100,
        );
        const gaps = places.map(([px, py, range = Infinity]) => [
          Math.hypot(px - x, py - y),
          range,
        ]);
        const nearest = Math.min(
          ...gaps.map(([gap, range]) => (gap < range - 1e-3 ? gap : Infinity)),
        );
        const [gap, range] = gaps[cellsAt(moves, time)[0]] ?? [Infinity, Infinity];
        if (gap > nearest + 1e-3 || gap > range + 1e-3) return false;
      }
      return true;
    },
  );
  t.equal((await fc.check(property, { seed: 3, numRuns: 100 })).counterexample, null);
});

t.test("a trace's users move by a model only on the days when they are active", async (t) => {
  const noon = 43_200;
  const decade = 3650 * 86_400;
  const folder = folderWith(t, {
    'requests.csv': `time,user,content,cell\n0,u,c1,s0\n${decade + noon},u,c1,\n`,
  });
  const mobility = { model: 'commuters', spread: 0, workplaces: { s0: 0 } };
  const { moves, requests } = await activityOf(
    {
      topology: sites([
        [0, 0],
        [2000, 0],
      ]),
      requests: 'requests.csv',
      mobility,
    },
    folder,
  );
  t.strictSame(
    requests.map(({ cell, home }) => [cell, home]),
    [
      [0, 0],
      [1, 0],
    ],
    'at work at noon',
  );
  t.ok(moves.length < 10);
});

t.test('points are drawn from all of a large cell, also behind small cells', async (t) => {
  const small = [0, 1, 2, 3, 4, 5].map((corner) => ({
    position: {
      x: 150 * Math.cos((corner * Math.PI) / 3),
      y: 150 * Math.sin((corner * Math.PI) / 3),
    },
    range: 100,
  }));
  const nodes = [{ position: { x: 0, y: 0 }, range: 1000 }, ...small].map((node) => ({
    ...node,
    access: {},
  }));
  const points = new CellPoints({ nodes, baseStation: 0 });
  const random = new Random(1, 'points');
  const drawn = Array.from({ length: 20_000 }, () => points.draw(0, random));
  const beyond = (metres) => drawn.filter(({ x, y }) => Math.hypot(x, y) > metres).length;
  // The small cells end at 250 m, so beyond that the counts go by the areas of whole rings.
  near(t, beyond(750) / beyond(250), (1000 ** 2 - 750 ** 2) / (1000 ** 2 - 250 ** 2), 0.03);
});

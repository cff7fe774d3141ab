import t from 'tap';
import { folderWith, near } from '../support.js';
import {
  MB,
  outcomes,
  perSecond,
  replayRows,
  simulate,
  sized,
  tenMegabyteContents,
  triangle,
} from './support.js';

/**
 * Replays rows of `time,user,content,cell` on the triangle. A 10 MB content takes 1 s on the
 * backhaul, 5 s from bs to a node, 2 s between a and b, and 10 s to the user.
 */
function replay(t, requests, { moves, mobility, ...keys }) {
  const folder = folderWith(t, {
    'requests.csv': `time,user,content,cell\n${requests.join('\n')}\n`,
    'moves.csv': `time,user,cell\n${moves?.join('\n')}\n`,
  });
  const scenario = {
    topology: triangle(),
    contents: tenMegabyteContents,
    requests: 'requests.csv',
    mobility: moves ? { trace: 'moves.csv', ...mobility } : mobility,
    ...keys,
  };
  return simulate(scenario, { folder });
}

const fixed = (placement, delivery) => [{ policy: 'fixed', placement, delivery }];

t.test('delivery rules', async (t) => {
  const requests = ['0,u,x,a', '100,u,x,b', '200,u,x,bs', '300,u,y,b'];
  const placement = { a: ['x'], bs: ['y'] };
  const by = async (rule) =>
    outcomes(await replay(t, requests, { policies: fixed(placement, rule) }));
  t.strictSame(await by('neighbour-first'), ['a 10', 'a 12', 'a 15', 'bs 15']);
  t.strictSame(await by('fastest'), ['a 10', 'a 12', 'origin 11', 'bs 15']);
  t.strictSame(await by('vertical'), ['a 10', 'origin 16', 'origin 11', 'bs 15']);
});

t.test('ties go to the node listed first, and the origin comes last', async (t) => {
  const topology = { ...triangle(), backhaul: perSecond(2) };
  const policies = fixed({ b: ['x'], a: ['x'] }, 'fastest');
  t.strictSame(outcomes(await replay(t, ['0,u,x,bs'], { topology, policies })), ['a 15']);
});

t.test('sharing', async (t) => {
  const requests = ['0,u,x,a', '1,v,x,a'];
  const by = async (transfers, keys) =>
    outcomes(await replay(t, requests, { transfers, policies: fixed({ b: ['x'] }), ...keys }));
  t.strictSame(await by('dedicated'), ['b 12', 'b 12']);
  // u sends 5 MB alone and 5 MB at half speed; v the other way round.
  t.strictSame(await by('shared'), ['b 13', 'b 13']);
  t.strictSame(await by('pipelined'), ['b 10', 'b 10']);
  // u gets 1 MB alone, and then both get 0.75 MB/s for 12 s.
  const topology = triangle({ access: { bandwidth: perSecond(1), capacity: perSecond(1.5) } });
  t.strictSame(await by('pipelined', { topology }), ['b 13', 'b 13']);
});

t.test('short delays keep their precision at Unix times', async (t) => {
  const keys = { contents: [{ id: 'x', size: 3 }], policies: fixed({ a: ['x'] }) };
  const { log } = await replay(t, ['0,u,x,a', '1700000000.123,u,x,a'], keys);
  near(t, log[1].delay, 3e-6, 1e-12);
});

t.test('handovers', async (t) => {
  const by = (handover, transfers = 'shared', moveAt = 4) =>
    replay(t, ['0,u,x,'], {
      moves: ['0,u,a', '1,u,a', `${moveAt},u,b`],
      mobility: { handover, handoverDelay: 0.5 },
      transfers,
      policies: fixed({ a: ['x'] }),
    });
  for (const transfers of ['dedicated', 'shared']) {
    t.strictSame(outcomes(await by('resume', transfers)), [`a ${4 + 0.5 + 6 / 5 + 6}`]);
    t.strictSame(outcomes(await by('restart', transfers)), [`a ${4 + 0.5 + 12}`]);
    t.strictSame(outcomes(await by('finish', transfers)), ['a 10']);
  }
  t.strictSame(outcomes(await by('resume', 'pipelined')), ['a 10.5']);
  t.strictSame(outcomes(await by('restart', 'pipelined')), ['a 14.5']);
  t.strictSame(outcomes(await by('finish', 'pipelined')), ['a 10']);

  const { policy } = await by('restart');
  t.match(policy, {
    handovers: { mean: 1 },
    interruptedRequests: { mean: 1 },
    wastedBytes: { mean: 4 * MB },
    meanDelayWithHandover: { mean: 16.5 },
  });
  t.equal(
    (await by('restart', 'shared', 10)).policy.handovers.mean,
    0,
    'completions precede moves',
  );
});

t.test('a cancelled hop counts on the backhaul for what it sent', async (t) => {
  const { policy } = await replay(t, ['0,u,x,'], {
    moves: ['0,u,a', '0.25,u,b'],
    policies: ['none'],
  });
  t.equal(policy.backhaulBytes.mean, 12.5 * MB);
  t.equal(policy.wastedBytes.mean, 2.5 * MB);
});

t.test('epochs', async (t) => {
  const by = (requests, epochs, keys) =>
    replay(t, requests, {
      epochs: { every: 100, at: '00:01:40', ...epochs },
      policies: ['most-foa'],
      ...keys,
    });

  t.test('a content serves once it has arrived, and its fill competes with users', async (t) => {
    // The fill takes the backhaul from 100 to 101 and then shares bs -> a from 104 on.
    const run = await by(['0,u,x,a', '103,u,x,a', '109,u,x,a']);
    t.strictSame(outcomes(run), ['origin 16', 'origin 18', 'a 10']);
    t.equal(run.policy.fillBackhaulBytes.mean, 10 * MB);
    t.equal(run.policy.backhaulBytes.mean, 20 * MB);
  });

  t.test('an instant fill serves a request at the same instant, and costs nothing', async (t) => {
    const run = await by(['0,u,x,a', '100,u,x,a'], { fill: 'instant' });
    t.strictSame(outcomes(run), ['origin 16', 'a 10']);
    t.equal(run.policy.fillBackhaulBytes.mean, 0);
  });

  t.test('a fill takes the fastest holder, and an empty window keeps the placement', async (t) => {
    const run = await by(['0,u,x,a', '1e9,u,x,a'], {}, { demand: { b: { x: 1 } } });
    t.strictSame(outcomes(run), ['origin 16', 'a 10']);
    t.equal(run.policy.fillBackhaulBytes.mean, 0);
    t.equal(run.policy.epochs.length, 1);
  });

  t.test('old contents go only as room is needed', async (t) => {
    const keys = { topology: triangle({ storage: 20 * MB }), demand: { a: { y: 1 } } };
    t.strictSame(outcomes(await by(['0,u,x,a', '150,u,y,a'], {}, keys)), ['origin 16', 'a 10']);
  });

  t.test('a running fill goes on if the next epoch wants it, and else stops', async (t) => {
    const topology = { ...triangle(), backhaul: perSecond(0.08) };
    const keys = { topology, transfers: 'dedicated' };
    const kept = await by(['0,u,x,a', '150,u,x,a', '231,u,x,a'], {}, keys);
    t.equal(kept.log[2].source, 'a', 'it took 125 s + 5 s from 100');
    const dropped = await by(['0,u,x,a', '150,u,y,a', '399,u,y,a'], {}, keys);
    near(t, dropped.policy.fillBackhaulBytes.mean, 8 * MB + 10 * MB);
  });

  t.test('estimators', async (t) => {
    const requests = ['0,u,x,a', '1,u,x,a', '2,u,x,a', '110,u,y,a', '210,u,z,a'];
    const heldAt = async (estimator) => {
      const { policy } = await by(requests, { estimator, fill: 'instant' });
      return policy.placement.a;
    };
    t.strictSame(await heldAt('window'), ['y']);
    t.strictSame(await heldAt('ewma'), ['x'], '1.5 for x against 0.5 for y');
    t.strictSame(await heldAt('oracle'), ['z']);
  });

  t.test('home is blind to where users are; mobility-aware is not', async (t) => {
    const requests = ['10,u,x,', '11,u,x,', '12,u,y,', '100,u,z,'];
    const placed = async (estimator) => {
      const keys = { moves: ['0,u,a', '5,u,b'] };
      return (await by(requests, { estimator, fill: 'instant' }, keys)).policy.placement;
    };
    t.strictSame(await placed('home'), { a: ['x'], b: [], bs: [] });
    t.strictSame(await placed('mobility-aware'), { a: [], b: ['x'], bs: [] });
  });

  t.test('a fill budget goes to what saves most per byte', async (t) => {
    const { policy } = await by(['0,u,x,a', '1,u,y,b', '2,u,y,b', '190,u,z,a'], {
      fillBudget: 15 * MB,
    });
    t.strictSame(policy.placement, { a: [], b: ['y'], bs: [] });
  });

  t.test('a daily epoch keeps its local time when the clocks change', async (t) => {
    const days = [29, 30, 31].map((day) => `2024-03-${day}T12:00:00Z,u,x,a`);
    const { policy } = await by(days, { every: '1d', at: '04:00' }, { zone: 'Europe/Rome' });
    t.strictSame(
      policy.epochs.map(({ time }) => new Date(1000 * time).toISOString()),
      ['2024-03-30T03:00:00.000Z', '2024-03-31T02:00:00.000Z'],
    );
  });
});

t.test('reactive caches', async (t) => {
  const lru = (keys) => [{ policy: 'lru', ...keys }];

  t.test('concurrent misses share one fetch, at a node and at the base station', async (t) => {
    const run = await replay(t, ['0,u,x,a', '0.5,v,x,b', '2,w,x,a', '7,u,x,a'], {
      policies: lru(),
    });
    t.strictSame(outcomes(run), ['origin 16', 'origin 15.5', 'origin 14', 'a 10']);
    t.equal(run.policy.joinedRequests.mean, 2);
    t.equal(run.policy.backhaulBytes.mean, 10 * MB);
  });

  t.test('on-request admits at the lookup', async (t) => {
    const run = await replay(t, ['0,u,x,a', '0.5,v,x,a'], {
      policies: lru({ admit: 'on-request' }),
    });
    t.strictSame(outcomes(run), ['origin 16', 'a 10']);
  });

  t.test('the base station admits what it relays, unless told not to', async (t) => {
    const held = async (keys) =>
      (await replay(t, ['0,u,x,a'], { policies: lru(keys) })).policy.placement;
    t.strictSame(await held({}), { a: ['x'], b: [], bs: ['x'] });
    t.strictSame(await held({ admitRelayed: false }), { a: ['x'], b: [], bs: [] });
  });

  t.test('a joined request survives the handover of the one that began the fetch', async (t) => {
    const by = (transfers) =>
      replay(t, ['0,u,x,', '2,v,x,a'], { moves: ['0,u,a', '3,u,bs'], transfers, policies: lru() });
    t.strictSame(outcomes(await by('shared')), ['origin 13', 'origin 14']);
    // The last 7 MB reach a at 2 MB/s, at 6.5 s.
    t.equal(outcomes(await by('pipelined'))[1], 'origin 14.5');
  });

  t.test('a shared fetch stops when the last request has left it', async (t) => {
    const moves = ['0,u,a', '0,v,a', '3,u,bs', '4,v,bs'];
    const { policy } = await replay(t, ['0,u,x,', '2,v,x,'], { moves, policies: lru() });
    t.strictSame(policy.placement.a, []);
    t.equal(policy.wastedBytes.mean, 10 * MB + 6 * MB, 'the backhaul hop, and 3 s of the link');
  });

  t.test('an outage leaves alone the part of a fetch that others need', async (t) => {
    const outages = [{ link: ['a', 'bs'], from: 0.9, to: 100 }];
    const run = await replay(t, ['0,u,x,a', '0.5,v,x,b'], { outages, policies: lru() });
    t.equal(outcomes(run)[1], 'origin 15.5');
    t.equal(run.policy.backhaulBytes.mean, 10 * MB);
  });

  t.test("a miss does not join the base station's fetch from a node", async (t) => {
    const topology = { ...triangle(), links: triangle().links.slice(1) };
    const policies = lru();
    const contents = [
      { id: 'x', size: 10 * MB },
      { id: 'y', size: 10 * MB },
    ];
    // y replaces x at bs, which then fetches x from a.
    const run = await replay(t, ['0,u,x,a', '50,u,y,b', '100,u,x,bs', '101,v,x,b'], {
      topology,
      contents,
      policies,
    });
    t.strictSame(outcomes(run).slice(2), ['a 15', 'origin 16']);
  });

  t.test('a request does not join a smaller fetch', async (t) => {
    const folder = folderWith(t, {
      'r.csv': 'time,content,cell,size\n0,x,a,1000000\n0.05,x,a,10000000\n0.2,x,a,0',
    });
    const keys = {
      topology: triangle(),
      requests: 'r.csv',
      transfers: 'dedicated',
      policies: lru(),
    };
    t.strictSame(outcomes(await simulate(keys, { folder })), ['origin 1.6', 'origin 16', 'bs 0']);
  });

  t.test('a remainder is not admitted', async (t) => {
    const { policy } = await replay(t, ['0,u,x,'], { moves: ['0,u,a', '10,u,b'], policies: lru() });
    t.strictSame(policy.placement.b, []);
  });

  t.test('serving counts as a use, and being asked does not', async (t) => {
    const topology = triangle({ storage: 20 * MB });
    const keptBy = async (node, third) => {
      const requests = ['0,u,x,a', '100,u,y,a', third, `300,u,z,${node}`];
      return (await replay(t, requests, { topology, policies: lru() })).policy.placement[node];
    };
    t.strictSame(await keptBy('a', '200,u,x,b'), ['x', 'z'], 'a served b');
    t.strictSame(await keptBy('bs', '200,u,x,b'), ['y', 'z'], 'bs was only asked');
  });
});

t.test('outages', async (t) => {
  const by = (requests, outage, placement, keys) =>
    replay(t, requests, { outages: [outage], policies: fixed(placement), ...keys });

  t.test('a running transfer re-routes', async (t) => {
    const run = await by(['0,u,x,b'], { link: ['a', 'b'], from: 1, to: 50 }, { a: ['x'] });
    t.strictSame(outcomes(run), ['a 17']);
    t.match(run.policy, { reroutedRequests: { mean: 1 }, wastedBytes: { mean: 5 * MB } });
  });

  t.test('a request without a route waits', async (t) => {
    const run = await by(['0,u,y,a', '20,u,x,a'], { link: 'backhaul', from: 10, to: 50 }, {});
    t.strictSame(outcomes(run), ['origin 16', 'origin 46']);
    t.equal(run.policy.waitingRequests.mean, 1);
  });

  t.test('users attach elsewhere, and come back to a cache that is kept or lost', async (t) => {
    const requests = ['0,u,x,a', '20,u,x,a', '60,u,x,a'];
    const after = (cache) => by(requests, { node: 'a', from: 4, to: 50, cache }, { a: ['x'] });
    const kept = await after('kept');
    t.strictSame(outcomes(kept), ['a 10.6', 'origin 11', 'a 10']);
    t.strictSame(
      kept.log.map(({ cell }) => cell),
      ['a', 'bs', 'a'],
    );
    t.equal(outcomes(await after('lost'))[2], 'origin 16');
  });
});

t.test('figures', async (t) => {
  const requests = ['0,u,z,a', '100,u,x,a', '200,u,x,b', '300,u,y,a', '400,u,z,a'];
  const { policy, log } = await replay(t, requests, {
    warmup: 100,
    window: 150,
    policies: fixed({ a: ['x'] }),
  });
  t.strictSame(
    log.map(({ measured }) => measured),
    [false, true, true, true, true],
  );
  const means = Object.entries(policy).map(([name, figure]) => [name, figure?.mean]);
  t.has(Object.fromEntries(means), {
    requests: 4,
    meanDelay: (10 + 12 + 16 + 16) / 4,
    p50Delay: 12,
    p95Delay: 16,
    localHitRate: 0.25,
    globalHitRate: 0.25,
    hitRate: 0.5,
    byteHitRate: 0.5,
    firstTimeMisses: 1,
    backhaulBytes: 20 * MB,
    backhaulUtilisation: 2 / 316,
    peakBackhaulUtilisation: 2 / 166,
  });
  t.strictSame(
    policy.nodes.map(({ requests }) => requests.mean),
    [3, 1, 0],
  );
  t.strictSame(
    policy.windows.map(({ start, meanDelay }) => [start, meanDelay.mean]),
    [
      [100, 11],
      [250, 16],
    ],
  );
  t.strictSame(policy.warnings, []);
});

t.test('warnings', async (t) => {
  const every = (seconds) => Array.from({ length: 50 }, (_, index) => `${index * seconds},u,x,a`);
  const warningsAt = async (seconds) =>
    (await replay(t, every(seconds), { policies: ['none'] })).policy.warnings;
  t.match(await warningsAt(4), [{ kind: 'saturated', message: 'bs -> a is offered 128%' }]);
  t.strictSame(await warningsAt(6), []);

  const burst = await replay(t, [...every(0), '1e7,u,x,a'], { policies: ['none'] });
  t.match(burst.policy.warnings, [{ kind: 'overloaded-at-peak', message: 'in bursts' }]);

  const moves = Array.from({ length: 9 }, (_, step) => `${5 * step},u,${step % 2 ? 'b' : 'a'}`);
  const starved = await replay(t, ['0,u,x,'], {
    moves,
    mobility: { handover: 'restart' },
    policies: ['none'],
  });
  t.match(starved.policy.warnings, [{ message: 'restart 8 times' }]);

  // A move at 0.25 s repeats a quarter of the backhaul's work, and takes back the offer to a.
  const moved = await replay(t, ['0,u,x,', '100,v,x,bs'], {
    moves: ['0,u,a', '0.25,u,b'],
    policies: ['none'],
  });
  const offered = Object.fromEntries(
    moved.policy.links.map(({ name, offeredLoad }) => [name, offeredLoad.mean]),
  );
  t.has(offered, { backhaul: 0.0225, 'bs -> a': 0, 'bs -> b': 0.05 });

  const keys = { epochs: { every: 100 }, policies: ['most-foa'] };
  const { policy } = await replay(t, ['0,u,x,a', '20,u,y,a', '150,u,x,a'], keys);
  t.match(policy.warnings, [{ kind: 'sparse-window' }]);
});

t.test('a round trip waits out the latency of every hop, the access hop included', async (t) => {
  const topology = {
    backhaul: { bandwidth: perSecond(10), latency: 0.5 },
    nodes: [{ id: 'bs', storage: 0, access: { bandwidth: perSecond(2), latency: 0.125 } }],
  };
  const keys = { topology, contents: sized({ x: 10 }), roundTrip: true, policies: ['none'] };
  t.strictSame(outcomes(await replayRows(t, ['0,u,x'], keys)), [`origin ${2 * 0.625 + 1 + 5}`]);
});

// Handovers and outages during shared fetches and fills, on a network whose rates all differ.
import t from 'tap';
import { near } from '../support.js';
import { MB, outcomes, perSecond, replayRows, sized, uneven } from './support.js';

const contents = sized({ x: 20, y: 10 });
const lru = (keys) => [{ policy: 'lru', ...keys }];
const caching = { topology: uneven({ a: 50, b: 50, bs: 50 }), contents };

t.test('a request that joins a fetch after a handover still waits out the delay', async (t) => {
  // v's fetch reaches b at 12 s. u comes at 11 s and may start at 14 s, with 10 s to go.
  const run = await replayRows(t, ['0,v,x,b', '10,u,x'], {
    ...caching,
    moves: ['0,u,a', '11,u,b'],
    mobility: { handoverDelay: 3 },
    policies: lru({ admitRelayed: false, delivery: 'vertical' }),
  });
  t.strictSame(outcomes(run), ['origin 22', 'origin 14']);
  t.equal(run.policy.joinedRequests.mean, 0, 'only a first lookup counts as joined');
});

t.test('misses join a fetch at the base station and at their own node', async (t) => {
  // x is at bs after 2 s, at a after 6 s and at b after 12 s.
  const run = await replayRows(t, ['0,u,x,a', '1,v,x,b', '1.5,w,x,b'], {
    ...caching,
    policies: lru(),
  });
  t.strictSame(outcomes(run), ['origin 26', 'origin 21', 'origin 20.5']);
  t.equal(run.policy.joinedRequests.mean, 2);
  t.equal(run.policy.backhaulBytes.mean, 20 * MB);
});

t.test('a content is offered after a handover only if the user has kept none of it', async (t) => {
  const second = async (moveTime, handover, admit) => {
    const run = await replayRows(t, ['0,u,y', '100,v,y,b'], {
      ...caching,
      moves: ['0,u,a', `${moveTime},u,b`],
      mobility: { handover },
      policies: lru({ admitRelayed: false, delivery: 'vertical', admit }),
    });
    return run.log[1].source;
  };
  // The access hop begins after 3 s.
  for (const admit of ['on-arrival', 'on-request']) {
    t.equal(await second(2, 'resume', admit), 'b');
    t.equal(await second(4, 'resume', admit), 'origin');
    t.equal(await second(4, 'restart', admit), 'b');
  }
});

t.test('a pipelined fetch that outlives its user is wasted from its first byte', async (t) => {
  const topology = { ...uneven({ a: 50, b: 50 }), backhaul: perSecond(0.5) };
  const wasted = async (handover) => {
    const { policy } = await replayRows(t, ['0,u,y', '1,v,y'], {
      ...{ topology, contents, transfers: 'pipelined' },
      moves: ['0,u,a', '0,v,a', '4,u,bs', '6,v,bs'],
      mobility: { handover },
      policies: lru({ admitRelayed: false }),
    });
    return policy.wastedBytes.mean;
  };
  // 2 MB cross three hops for u, and then 0.5 MB cross two for v, on a backhaul shared with u.
  near(t, await wasted('restart'), (3 * 2 + 2 * 0.5) * MB);
  near(t, await wasted('resume'), 2 * 0.5 * MB);
});

t.test('a fetch that has lost its user and is then cut by an outage is wasted', async (t) => {
  // 20 MB cross the backhaul and 3 s x 2 MB/s the link to b.
  const { policy } = await replayRows(t, ['0,u,x', '1,v,x,b'], {
    ...caching,
    moves: ['0,u,b', '3,u,a'],
    outages: [{ link: ['bs', 'b'], from: 5, to: 6 }],
    policies: lru({ admitRelayed: false, delivery: 'vertical' }),
  });
  near(t, policy.wastedBytes.mean, 26 * MB);
});

t.test('at an outage, restart throws away what the user has received', async (t) => {
  // u gets 2 MB/s from a for 3 s, and after that 1 MB/s from the origin.
  const delay = async (handover) => {
    const { log } = await replayRows(t, ['0,u,x,b'], {
      topology: { ...uneven({ a: 20 }), backhaul: perSecond(1) },
      ...{ contents, transfers: 'pipelined', mobility: { handover } },
      outages: [{ link: ['a', 'b'], from: 3, to: 99 }],
      policies: [{ policy: 'fixed', placement: { a: ['x'] } }],
    });
    return log[0].delay;
  };
  near(t, await delay('resume'), 3 + 14);
  near(t, await delay('restart'), 3 + 20);
});

t.test("a failed node's users go to the nearest linked node", async (t) => {
  const cellWith = async (xs) => {
    const topology = uneven();
    topology.nodes.forEach((node, at) => (node.position = xs && { x: xs[at], y: 0 }));
    const outages = [{ node: 'a', from: 0, to: 99 }];
    const { log } = await replayRows(t, ['1,u,x,a'], {
      topology,
      contents,
      outages,
      policies: ['none'],
    });
    return log[0].cell;
  };
  t.equal(await cellWith([0, 100, 300]), 'b');
  t.equal(await cellWith([0, 300, 100]), 'bs');
  t.equal(await cellWith(undefined), 'bs', 'without positions, to the base station');
});

const filling = {
  topology: uneven({ b: 20 }),
  contents,
  epochs: { every: 100 },
  policies: ['most-foa'],
};

t.test('a fill that an outage cuts goes on with the bytes that the node lacks', async (t) => {
  // By 106 s b has 8 MB. The other 12 MB take 1.2 + 6 s from 110 s.
  const outages = [{ link: ['bs', 'b'], from: 106, to: 110 }];
  const run = await replayRows(t, ['0,u,x,b', '117,u,x,b', '117.4,u,x,b'], { ...filling, outages });
  t.strictSame(outcomes(run), ['origin 22', 'origin 22', 'b 10']);
  near(t, run.policy.fillBackhaulBytes.mean, 32 * MB);
});

t.test('instant fills do not reach a node that has lost its cache until it is back', async (t) => {
  const sources = async (cache) => {
    const { log, policy } = await replayRows(t, ['0,u,x,b', '151,u,x,b', '201,u,x,b'], {
      ...filling,
      epochs: { every: 100, fill: 'instant' },
      outages: [{ node: 'b', from: 50, to: 150, cache }],
    });
    return [...log.map(({ source }) => source), policy.epochs[0].fills];
  };
  t.strictSame(await sources('lost'), ['origin', 'origin', 'b', 0]);
  t.strictSame(await sources('kept'), ['origin', 'b', 'b', 1]);
});

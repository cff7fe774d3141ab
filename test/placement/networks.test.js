// Solvers on graphs and radio zones, where a slower source can rank before a faster one.
import loadHighs from 'highs';
import t from 'tap';
import { nearestNeighbours } from '../../bench/solvers/families.js';
import { range } from '../../dist/core/arrays.js';
import { numberedIds } from '../../dist/core/ids.js';
import { Random } from '../../dist/core/random.js';
import { Delivery } from '../../dist/model/delivery.js';
import { addTail } from '../../dist/model/demand-tail.js';
import { DemandBuilder, forEachPair } from '../../dist/model/demand.js';
import { Network } from '../../dist/model/network.js';
import { deliveryRules } from '../../dist/model/sources.js';
import { trafficOf } from '../../dist/model/traffic.js';
import { centralized } from '../../dist/placement/centralized.js';
import { DemandDual } from '../../dist/placement/centralized/demand-dual.js';
import { savingsOf } from '../../dist/placement/centralized/savings.js';
import { distributed } from '../../dist/placement/distributed.js';
import { exhaustive } from '../../dist/placement/exhaustive.js';
import { guaranteedGreedy } from '../../dist/placement/guaranteed-greedy.js';
import { loadAware } from '../../dist/placement/load-aware.js';
import { lpFile } from '../../dist/placement/lp-file.js';
import { paperCentralized } from '../../dist/placement/paper-centralized.js';
import { isFeasible, meanDelayOf } from './instances.js';

const highs = await loadHighs();

/** Five nodes, of which the last three are cells with two rings, and four equal contents. */
function problemOf(seed) {
  const random = new Random('networks', seed);
  const wire = () => ({ bandwidth: random.uniform(4e6, 80e6), latency: random.uniform(0, 0.5) });
  const nodes = range(5).map((node) => {
    const rings = [9, 99].map((within) => ({ within, bandwidth: wire().bandwidth }));
    const access = node < 2 ? undefined : { ...wire(), ...rings[1], capacity: Infinity, rings };
    return { id: `n${node}`, storage: random.integer(3) * 1e6, access };
  });
  const pairs = [...range(4).map((node) => [random.integer(node + 1), node + 1])];
  if (pairs[3][0] !== 0) pairs.push([0, 4]);
  const links = pairs.map((between) => ({ between, ...wire() }));
  const network = new Network({
    nodes,
    links,
    gateways: [{ node: 0, ...wire() }],
    roundTrip: seed % 2 === 1,
  });
  const attached = (node) => ({ node, ring: random.integer(2) });
  const zones = range(seed % 4 < 2 ? 0 : 3).map((zone) => {
    const own = attached(2 + zone);
    return { own, inRange: [own, attached(2 + ((zone + 1) % 3))] };
  });
  const builder = new DemandBuilder(5 + zones.length);
  for (const place of range(3 + zones.length))
    for (const content of range(4)) builder.add(2 + place, content, random.next());
  const delivery = new Delivery(
    network,
    deliveryRules[seed % 3],
    [1, 2, Infinity][random.integer(3)],
    zones,
  );
  return {
    network,
    delivery,
    sizes: new Float64Array(4).fill(1e6),
    demand: { ...builder.build(4), zones },
  };
}

/** The placements that differ from `placement` in one node's contents. */
function* neighboursOf({ network }, placement, nodes = range(5)) {
  for (const node of nodes) {
    for (const set of range(16)) {
      const contents = range(4).filter((content) => set & (1 << content));
      if (contents.length * 1e6 <= network.nodes[node].storage)
        yield placement.with(node, contents);
    }
  }
}

/** Adds the best copy again and again, evaluating all of them each time. */
function plainGreedy(problem, placement = range(5).map(() => [])) {
  const isOneMore = (other) =>
    other.flat().length === placement.flat().length + 1 &&
    placement.every((held, node) => held.every((content) => other[node].includes(content)));
  const delay = (held) => meanDelayOf(problem, held);
  const [best] = [...neighboursOf(problem, placement)]
    .filter(isOneMore)
    .sort((a, b) => delay(a) - delay(b));
  return best && delay(best) < delay(placement) - 1e-12 ? plainGreedy(problem, best) : placement;
}

/** The best bound on the delay that the method for many nodes proves in its first steps. */
function dualBound(problem) {
  const savings = savingsOf(problem);
  const dual = new DemandDual(savings, new Uint8Array(savings.copyCount));
  const bounds = range(60).map(() => (dual.step(0), dual.upperBound()));
  return savings.baseline - Math.min(...bounds);
}

t.test('every solver keeps its promise', async (t) => {
  for (const seed of range(48)) {
    const problem = problemOf(seed);
    const delay = (placement) => meanDelayOf(problem, placement);
    const text = [...lpFile(problem, numberedIds('c', 4))].join('');
    const optimum = highs.solve(text, { mip_rel_gap: 0, output_flag: false }).ObjectiveValue;
    const { placement, lowerBound } = await centralized(problem);
    const agreed = (await distributed(problem)).placement;
    const isOptimal = (held) => Math.abs(delay(held) / optimum - 1) < 1e-6;
    const promises = {
      exhaustive: isOptimal(exhaustive(problem).placement),
      centralized: isOptimal(placement) && lowerBound <= delay(placement),
      dual: dualBound(problem) <= optimum * (1 + 1e-6),
      distributed: [...neighboursOf(problem, agreed)].every(
        (other) => delay(other) > delay(agreed) * 0.999,
      ),
      greedy:
        Math.abs(delay(guaranteedGreedy(problem).placement) - delay(plainGreedy(problem))) < 1e-9,
      paper: seed > 7 || isFeasible(problem, (await paperCentralized(problem, {})).placement),
      loadAware:
        seed > 1 ||
        isFeasible(problem, (await loadAware(problem, { rate: 1, effort: 0.1 })).placement),
    };
    t.same(
      Object.keys(promises).filter((name) => !promises[name]),
      [],
      `seed ${seed}`,
    );
  }
});

t.test(
  'a bound for a cut demand holds for the whole, and its multipliers tighten it',
  async (t) => {
    const noisy = nearestNeighbours({ nodes: 24, contents: 300, rule: 'vertical' });
    const smooth = new DemandBuilder(24);
    forEachPair(noisy.demand, (cell, content) =>
      smooth.add(cell, content, (1 + cell / 9) * (content + 1) ** -0.8),
    );
    const whole = { ...noisy, demand: smooth.build(300) };
    const { delivery, sizes } = whole;
    const reachable = meanDelayOf(whole, (await centralized(whole, { gap: 0.002 })).placement);
    for (const [name, isKept] of Object.entries({
      'little is cut': (_place, content) => content < 100,
      'held contents are cut': (_place, content) => content < 5,
      'cells differ': (place, content) => content < 4 * place,
    })) {
      const builder = new DemandBuilder(24);
      forEachPair(whole.demand, (...pair) => isKept(...pair) && builder.add(...pair));
      const tail = (visit) =>
        forEachPair(whole.demand, (...pair) => isKept(...pair) || visit(...pair));
      const demand = { ...builder.build(300), tail };
      const solution = await centralized({ ...whole, demand }, { gap: 0.002 });
      const [priced, plain] = [solution, { placement: solution.placement }].map((given) => {
        const traffic = trafficOf(delivery, sizes, demand, given.placement);
        const added = addTail(traffic, delivery, sizes, demand, given);
        return (solution.lowerBound * demand.total + added) / whole.demand.total;
      });
      t.ok(plain <= priced && priced <= reachable, name, { plain, priced, reachable });
      if (name === 'little is cut') t.ok(priced > plain * 1.005, 'tighter', { plain, priced });
    }
  },
);

// Seeded families of large placement problems, for the benchmarks and the tests of quality.
import { range, sum } from '../../dist/core/arrays.js';
import { Random } from '../../dist/core/random.js';
import { Delivery } from '../../dist/model/delivery.js';
import { DemandBuilder } from '../../dist/model/demand.js';
import { Network } from '../../dist/model/network.js';
import { QueueingModel } from '../../dist/model/queueing-model.js';
import { bytesPerChannel, trafficOf } from '../../dist/model/traffic.js';

function assemble({ storage, access, links, backhaul, rule, sizes, demand }) {
  const nodes = storage.map((bytes, node) => ({ id: `n${node}`, storage: bytes, access }));
  const baseStation = nodes.length - 1;
  const gateways = [{ node: baseStation, ...backhaul }];
  const network = new Network({ nodes, links, gateways, baseStation });
  const delivery = new Delivery(network, rule);
  return { network, delivery, sizes, demand: demand.build(sizes.length) };
}

/** The factor c for which min(1, c * weight) adds up to `count`. */
function inclusionFactor(weights, count) {
  let factor = count / sum(weights);
  for (let step = 0; step < 20; step++) {
    factor *= count / sum(weights.map((weight) => Math.min(1, factor * weight)));
  }
  return factor;
}

/**
 * Zipf 0.8 with log-normal noise per cell. With `pairs`, a cell asks for a sample that leans to the
 * popular contents.
 */
function noisyZipf(random, cells, contents, pairs) {
  const sizes = Float64Array.from(range(contents), () => Math.round(random.uniform(100e6, 300e6)));
  const popularity = range(contents).map((rank) => (rank + 1) ** -0.8);
  const factor = pairs === undefined ? Infinity : inclusionFactor(popularity, pairs / cells.length);
  const demand = new DemandBuilder(cells.length);
  popularity.forEach((weight, content) => {
    for (const cell of cells) {
      if (random.next() >= factor * weight) continue;
      demand.add(cell, content, Math.max(weight, 1 / factor) * Math.exp(random.normal()));
    }
  });
  return { sizes, demand };
}

/**
 * Nodes at random in a square, each linked to its 4 nearest at 30 to 100 Mbps and to the base
 * station at 10 Mbps. Each node stores `share` of the catalogue.
 */
export function nearestNeighbours({
  nodes,
  contents,
  rule,
  pairs,
  share = 0.02,
  latency = 0,
  seed = 1,
}) {
  const random = new Random(seed, 'nearest neighbours');
  const wire = (bandwidth) => ({ bandwidth, latency: random.uniform(0, 2 * latency) });
  const points = range(nodes - 1).map(() => [random.next(), random.next()]);
  const links = new Map();
  points.forEach(([x, y], node) => {
    const distances = points.map(([u, v]) => Math.hypot(u - x, v - y));
    const nearest = range(nodes - 1).sort((a, b) => distances[a] - distances[b]);
    for (const other of nearest.slice(1, 5)) {
      const between = [Math.min(node, other), Math.max(node, other)];
      links.set(String(between), { between, ...wire(random.uniform(30e6, 100e6)) });
    }
    links.set(node, { between: [node, nodes - 1], ...wire(10e6) });
  });

  const { sizes, demand } = noisyZipf(random, range(nodes), contents, pairs);
  return assemble({
    storage: range(nodes).map(() => Math.round(share * sum(sizes))),
    access: { bandwidth: 10e6, latency, capacity: Infinity },
    links: [...links.values()],
    backhaul: wire(60e6),
    rule,
    sizes,
    demand,
  });
}

/** A root, 10 and 90 aggregation sites and 900 cells, which store 5, 2.5, 1 and 0.25% of all bytes. */
export function operatorTree({ contents, pairs, rule, hops, seed = 1 }) {
  const random = new Random(seed, 'operator tree');
  const tierOf = (node) => [1, 11, 101, 1001].findIndex((end) => node < end);
  const parentOf = (node) =>
    [0, 1 + Math.floor((node - 11) / 9), 11 + Math.floor((node - 101) / 10)][tierOf(node) - 1];
  const { sizes, demand } = noisyZipf(random, range(1001).slice(101), contents, pairs);
  const bytes = sum(sizes);
  const nodes = range(1001).map((node) => ({
    id: `n${node}`,
    storage: Math.round([0.05, 0.025, 0.01, 0.0025][tierOf(node)] * bytes),
    access: node > 100 ? { bandwidth: 100e6, latency: 0, capacity: Infinity } : undefined,
  }));
  const links = range(1001)
    .slice(1)
    .map((node) => ({
      between: [parentOf(node), node],
      bandwidth: [1e9, 500e6, 200e6][tierOf(node) - 1],
      latency: 0.002,
    }));
  const gateways = [{ node: 0, bandwidth: 100e6, latency: 0.03 }];
  const network = new Network({ nodes, links, gateways });
  return {
    network,
    delivery: new Delivery(network, rule, hops),
    sizes,
    demand: demand.build(contents),
  };
}

/**
 * Cells without storage, each linked to some of the caches, which have no users. Links are so fast
 * that latency decides, and a cache holds about `holds` contents of average size.
 */
export function remoteCaches({ caches, contents, pairs, holds, reach, rule, seed = 1 }) {
  const random = new Random(seed, 'remote caches');
  const cells = caches;
  const baseStation = caches + cells;
  const wire = (latency) => ({ bandwidth: 1e15, latency });
  const links = range(caches).map((cache) => ({ between: [cache, baseStation], ...wire(1) }));
  for (let cell = caches; cell < baseStation; cell++) {
    const order = range(caches);
    random.shuffle(order);
    for (const cache of order.slice(0, 2 + random.integer(2 * reach - 3))) {
      links.push({ between: [cache, cell], ...wire(random.uniform(0.001, 0.25)) });
    }
    links.push({ between: [cell, baseStation], ...wire(random.uniform(0.3, 1.3)) });
  }
  const sizes = Float64Array.from(range(contents), () => 1e6 * (1 + random.integer(50)));
  const demand = new DemandBuilder(baseStation + 1);
  for (let pair = 0; pair < pairs; pair++) {
    const content = Math.floor(contents * random.next() ** 2);
    demand.add(caches + random.integer(cells), content, 1 + random.integer(1000));
  }
  return assemble({
    storage: range(baseStation + 1).map((node) => (node < caches ? holds * 25e6 : 0)),
    access: { ...wire(0), capacity: Infinity },
    links,
    backhaul: wire(0),
    rule,
    sizes,
    demand,
  });
}

/** The same problem with four times the demand in the first cell. */
export function withHotCell(problem) {
  const { places: cells } = problem.demand;
  const weights = problem.demand.weights.map((weight, pair) => (cells[pair] ? weight : 4 * weight));
  return { ...problem, demand: { ...problem.demand, weights, total: sum(weights) } };
}

/** The queueing model of a placement at `rate` requests per second. */
export function queueingOf({ network, delivery, sizes, demand }, placement, rate) {
  const traffic = trafficOf(delivery, sizes, demand, placement);
  const model = new QueueingModel(network, bytesPerChannel(network, traffic), demand.total / rate);
  return { delay: model.meanDelay(traffic), utilisation: model.utilisation(model.bottleneck()) };
}

import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import fc from 'fast-check';
import { range } from '../../dist/core/arrays.js';
import { Random } from '../../dist/core/random.js';
import { Delivery } from '../../dist/model/delivery.js';
import { DemandBuilder } from '../../dist/model/demand.js';
import { Network } from '../../dist/model/network.js';
import { bytesOf } from '../../dist/model/placement.js';
import { deliveryRules } from '../../dist/model/sources.js';
import { staticFigures } from '../../dist/model/static-model.js';
import { trafficOf } from '../../dist/model/traffic.js';
import { root } from '../support.js';

const readJson = (path) => JSON.parse(readFileSync(path, 'utf8'));

/** The scenario files of the two references whose optima are exact. */
export const smallReferences = ['pair-15', 'mesh4-12'].map((name) =>
  join(root, 'test/fixtures/placement', name, 'scenario.json'),
);

/**
 * A Problem from plain parts. `links` are `[a, b, bandwidth, latency?]`, `demand` has a row per
 * node, and the base station is the last node unless named.
 */
export function problemOf({
  storage,
  links,
  sizes,
  demand,
  rule = 'neighbour-first',
  baseStation = storage.length - 1,
  backhaul = { bandwidth: 60e6 },
  access = storage.map(() => ({ bandwidth: 10e6 })),
  ids = storage.map((_, node) => `n${node}`),
}) {
  const network = new Network({
    nodes: ids.map((id, node) => ({
      id,
      storage: storage[node],
      access: { latency: 0, capacity: Infinity, ...access[node] },
    })),
    links: links.map(([a, b, bandwidth, latency = 0]) => ({ between: [a, b], bandwidth, latency })),
    baseStation,
    gateways: [{ node: baseStation, latency: 0, ...backhaul }],
  });
  const builder = new DemandBuilder(storage.length);
  demand.forEach((row, cell) => row.forEach((weight, item) => builder.add(cell, item, weight)));
  return {
    network,
    delivery: new Delivery(network, rule),
    sizes: Float64Array.from(sizes),
    demand: builder.build(sizes.length),
  };
}

/**
 * The Problem of a reference scenario, with `nodeIds`, `contentIds` and `expected`: the rule's
 * `bestKnown`, `lowerBound` and `placement` (as indexes), where the reference has that rule.
 */
export function referenceProblem(scenarioPath, rule) {
  const { topology, contents, demand } = readJson(scenarioPath);
  const nodeIds = topology.nodes.map(({ id }) => id);
  const contentIds = contents.map(({ id }) => id);
  const problem = problemOf({
    rule,
    ids: nodeIds,
    storage: topology.nodes.map(({ storage }) => storage),
    access: topology.nodes.map(({ access }) => access),
    links: topology.links.map(({ between, bandwidth, latency }) => [
      ...between.map((id) => nodeIds.indexOf(id)),
      bandwidth,
      latency,
    ]),
    baseStation: nodeIds.indexOf(topology.baseStation),
    backhaul: topology.backhaul,
    sizes: contents.map(({ size }) => size),
    demand: nodeIds.map((node) => contentIds.map((content) => demand[node]?.[content] ?? 0)),
  });
  const known = readJson(join(dirname(scenarioPath), 'expected.json'))[rule];
  const heldBy = (node) => (known.placement[node] ?? []).map((id) => contentIds.indexOf(id));
  const expected = known && { ...known, placement: nodeIds.map(heldBy) };
  return { ...problem, nodeIds, contentIds, expected };
}

/** A full mesh with the paper's bandwidths, sizes of 100 to 300 MB and a Zipf ranking per node. */
export function paperProblem({ nodes, contents, storage, rule, seed = 1 }) {
  const random = new Random(seed, 'paper problem');
  const ranking = () => {
    const weights = range(contents).map((rank) => (rank + 1) ** -0.1);
    random.shuffle(weights);
    return weights;
  };
  return problemOf({
    rule,
    storage: range(nodes).map(() => storage),
    links: range(nodes).flatMap((b) => range(b).map((a) => [a, b, b === nodes - 1 ? 10e6 : 45e6])),
    sizes: range(contents).map(() => Math.round(random.uniform(100e6, 300e6))),
    demand: range(nodes).map(ranking),
  });
}

/** The static model's mean delay; 0 where nothing is asked for. */
export function meanDelayOf({ delivery, sizes, demand }, placement) {
  return staticFigures(trafficOf(delivery, sizes, demand, placement)).meanDelay ?? 0;
}

/** Whether every node has an ascending list of known contents that fits its storage. */
export function isFeasible({ network, sizes }, placement) {
  const isValid = (contents, node) =>
    contents.every((content, index) => content > (contents[index - 1] ?? -1)) &&
    bytesOf(contents, sizes) <= network.nodes[node].storage;
  return placement.length === network.nodes.length && placement.every(isValid);
}

/** Every set of contents that fits the node. */
export function setsOf({ network, sizes }, node) {
  return range(2 ** sizes.length)
    .map((bits) => range(sizes.length).filter((content) => bits & (1 << content)))
    .filter((contents) => bytesOf(contents, sizes) <= network.nodes[node].storage);
}

/** The placement with one copy added, or removed if it is there. */
export function toggled(placement, node, content) {
  const others = placement[node].filter((held) => held !== content);
  const isHeld = others.length < placement[node].length;
  return placement.with(node, isHeld ? others : [...others, content].sort((a, b) => a - b));
}

const listOf = (arbitrary, length) => fc.array(arbitrary, { minLength: length, maxLength: length });
// Few distinct values make ties common; the latencies are large enough to reorder sources.
const wire = fc.record({
  bandwidth: fc.constantFrom(8e6, 10e6, 20e6, 45e6, 60e6, 1e9),
  latency: fc.constantFrom(0, 0, 0.01, 0.5, 3),
});
const megabytes = (min, max) =>
  fc.oneof(
    fc.integer({ min, max }).map((count) => count * 1e6),
    fc.integer({ min: min * 1e6, max: max * 1e6 }),
  );
const weight = fc.oneof(
  fc.integer({ min: 0, max: 2 }),
  fc.integer({ min: 0, max: 1000 }).map((count) => count / 100),
);

/**
 * Problems of up to 4 nodes and 6 contents, under every rule, with latencies, nodes without
 * storage or demand, no demand at all, and contents larger than any node.
 */
export const tinyProblem = fc
  .tuple(fc.integer({ min: 1, max: 4 }), fc.integer({ min: 1, max: 6 }))
  .chain(([nodes, contents]) => {
    const idle = fc.constant(Array(contents).fill(0));
    const mostly = (usual, rare) => fc.oneof({ arbitrary: usual, weight: 5 }, rare);
    return fc.record({
      rule: fc.constantFrom(...deliveryRules),
      baseStation: fc.nat(nodes - 1),
      backhaul: wire,
      access: listOf(wire, nodes),
      storage: listOf(mostly(megabytes(1, 20), fc.constant(0)), nodes),
      pairs: listOf(fc.tuple(fc.boolean(), wire), nodes * nodes),
      sizes: listOf(mostly(megabytes(1, 10), fc.constant(50e6)), contents),
      demand: listOf(mostly(listOf(weight, contents), idle), nodes),
    });
  })
  .map(({ pairs, ...parts }) => {
    const nodes = parts.storage.length;
    const links = pairs.flatMap(([isLinked, { bandwidth, latency }], pair) => {
      const [a, b] = [Math.floor(pair / nodes), pair % nodes];
      const isNeeded = a === parts.baseStation || b === parts.baseStation;
      return a < b && (isLinked || isNeeded) ? [[a, b, bandwidth, latency]] : [];
    });
    const description = JSON.stringify({ ...parts, links });
    const problem = problemOf({ ...parts, links });
    return { ...problem, [fc.toStringMethod]: () => `problemOf(${description})` };
  });

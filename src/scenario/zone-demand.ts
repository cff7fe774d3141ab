/* Spreads a demand that is given by cell over the radio zones of each cell. */
import { sum } from '../core/arrays.js';
import { CellPoints } from '../mobility/cell-points.js';
import { RadioMap } from '../mobility/radio-map.js';
import { DemandBuilder, forEachPair, type Demand, type DemandTail } from '../model/demand.js';
import type { Point } from '../model/network.js';
import { ZoneTable, type Association } from '../model/zones.js';
import type { Mobility } from '../simulation/activity/activity.js';
import { forEachStart } from '../simulation/activity/first-cells.js';
import type { LoadContext } from './load-context.js';
import { choosesHomes } from './mobility.js';

/** Over all cells. A zone's share of a lone cell is then known to about 0.1%. */
const SAMPLES = 200_000;
const MIN_SAMPLES_PER_CELL = 200;
/** The most (zone, content) pairs that are stored. */
const MAX_ZONE_PAIRS = 8e6;

/** Each zone gets the share of its cell's demand that a seeded sample of users' positions gives it. */
export function spreadOverZones(
  context: LoadContext,
  mobility: Mobility | undefined,
  byCell: Demand,
  association: Association,
): Demand {
  const table = new ZoneTable(context.network.nodes.length);
  const shares = zoneShares(context, mobility, association, table);
  const spread =
    (visit: Parameters<DemandTail>[0]) =>
    (cell: number, content: number, weight: number): void => {
      for (const [place, share] of shares[cell]) visit(place, content, share * weight);
    };
  const least = leastKeptWeight(
    byCell,
    shares.map(({ length }) => length),
  );
  const builder = new DemandBuilder(table.placeCount);
  const keep = spread((place, content, weight) => builder.add(place, content, weight));
  forEachPair(byCell, (cell, content, weight) => weight > least && keep(cell, content, weight));
  const tail: DemandTail = (visit) => {
    const add = spread(visit);
    forEachPair(byCell, (cell, content, weight) => weight <= least && add(cell, content, weight));
    byCell.tail?.(add);
  };
  return {
    ...builder.build(byCell.starts.length - 1),
    zones: table.zones,
    tail: least > 0 || byCell.tail ? tail : undefined,
  };
}

/** Per cell, its places and their shares. */
function zoneShares(
  context: LoadContext,
  mobility: Mobility | undefined,
  association: Association,
  table: ZoneTable,
): [place: number, share: number][][] {
  const { network, streams } = context;
  const map = new RadioMap(network);
  const counts = network.nodes.map(() => new Map<number, number>());
  const count = (cell: number, point: Point | undefined): void => {
    const place = table.placeOf(map.zoneAt(cell, point, association));
    counts[cell].set(place, (counts[cell].get(place) ?? 0) + 1);
  };
  if (mobility && choosesHomes(context))
    forEachStart(
      network,
      mobility,
      streams('zones'),
      (cell, point) => point && count(cell, point),
      SAMPLES,
    );

  const unsampled = network.cells.filter(
    (cell) => counts[cell].size === 0 && network.nodes[cell].position,
  );
  const points = unsampled.length > 0 ? new CellPoints(network) : undefined;
  const random = streams('points');
  for (const cell of unsampled) {
    const samples = Math.max(MIN_SAMPLES_PER_CELL, SAMPLES / unsampled.length);
    for (let sample = 0; sample < samples; sample++) count(cell, points?.draw(cell, random));
  }
  return counts.map((own, cell) => {
    const total = sum(own.values());
    return total === 0 ? [[cell, 1]] : [...own].map(([place, count]) => [place, count / total]);
  });
}

/** By bisection, a weight above which the cells' pairs make no more than the most that are stored. */
function leastKeptWeight({ places, weights }: Demand, zoneCounts: readonly number[]): number {
  const pairsAbove = (least: number): number =>
    weights.reduce(
      (pairs, weight, pair) => pairs + (weight > least ? zoneCounts[places[pair]] : 0),
      0,
    );
  if (pairsAbove(0) <= MAX_ZONE_PAIRS) return 0;
  let [low, high] = [0, weights.reduce((most, weight) => Math.max(most, weight))];
  for (let step = 0; step < 30; step++) {
    const middle = (low + high) / 2;
    if (pairsAbove(middle) > MAX_ZONE_PAIRS) low = middle;
    else high = middle;
  }
  return high;
}

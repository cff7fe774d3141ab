/* Spreads a demand that is given by cell over the radio zones of each cell. */
import { CellPoints } from '../mobility/cell-points.js';
import { RadioMap } from '../mobility/radio-map.js';
import type { Demand } from '../model/demand.js';
import type { Point } from '../model/network.js';
import { spreadOverZones } from '../model/zone-spreading.js';
import { ZoneTable, type Association } from '../model/zones.js';
import type { Mobility } from '../simulation/activity/activity.js';
import { forEachStart } from '../simulation/activity/first-cells.js';
import { mobilityChoosesHomes } from './homes.js';
import type { LoadContext } from './load-context.js';

/** Over all cells. A zone's share of a lone cell is then known to about 0.1%. */
const SAMPLES = 200_000;
const MIN_SAMPLES_PER_CELL = 200;

/** Each zone gets the share of its cell's demand that a seeded sample of users' positions gives it. */
export function zoneDemandOf(
  context: LoadContext,
  mobility: Mobility | undefined,
  byCell: Demand,
  association: Association,
): Demand {
  const table = new ZoneTable(context.network.nodes.length);
  return spreadOverZones(byCell, table.zones, sampledCounts(context, mobility, association, table));
}

/** Per cell, by place. */
function sampledCounts(
  context: LoadContext,
  mobility: Mobility | undefined,
  association: Association,
  table: ZoneTable,
): Map<number, number>[] {
  const { network, streams } = context;
  const map = new RadioMap(network);
  const counts = network.nodes.map(() => new Map<number, number>());
  const count = (cell: number, point: Point | undefined): void => {
    const place = table.placeOf(map.zoneAt(cell, point, association));
    counts[cell].set(place, (counts[cell].get(place) ?? 0) + 1);
  };
  if (mobility && mobilityChoosesHomes(context))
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
  return counts;
}

import { quote } from '../../core/errors.js';
import { counted } from '../../core/units.js';
import { boxAround } from '../../mobility/area.js';
import { doubtOfMetres } from '../checks/traces.js';
import { checkedDegrees } from '../geo.js';
import { LIMITS } from '../limits.js';
import { option, remark, warnAbout } from '../options.js';
import { Columns } from '../table/columns.js';
import { SITE_ROLES } from '../table/column-names.js';
import { QuantityColumn } from '../table/numbers.js';
import { positionColumns } from '../table/positions.js';
import { labelOf, type Table } from '../table/row.js';
import { checkCount, type FileNode } from './graph.js';

/** A table of positions. Sites without ids go by their names if those differ, else by number. */
export async function readSites(table: Table): Promise<FileNode[]> {
  const columns = new Columns(table, SITE_ROLES, 'topology');
  const positions = positionColumns(columns);
  if (!positions)
    throw columns.missing(
      'the latitude and the longitude',
      'id,latitude,longitude or source,target',
    );
  // A cell's number is unique only within its technology, operator and area.
  const idRoles = columns.has('mcc', 'net', 'id')
    ? (['radio', 'mcc', 'net', 'area', 'id'] as const)
    : (['id'] as const);
  const idParts = idRoles.flatMap((role) => columns.optional(role) ?? []);
  const [labelAt, rangeAt] = [columns.optional('label'), columns.optional('range')];
  const ranges =
    rangeAt === undefined ? undefined : new QuantityColumn(table, rangeAt, 'range', 'distance');

  const sites = new Map<string, FileNode>();
  const moved = new Set<string>();
  await columns.scan((row) => {
    const id = idParts.map((column) => row.name(column, 'id')).join('-') || String(sites.size + 1);
    const { x, y } = positions.read(row);
    const label = labelAt === undefined ? '' : row.text(labelAt);
    const range = rangeAt === undefined || row.isEmpty(rangeAt) ? 0 : ranges?.read(row);
    const site = {
      id,
      ...(label && { label }),
      ...(positions.inDegrees ? checkedDegrees(y, x) : { x, y }),
      ...(range && { range }),
    };
    const first = sites.get(id);
    if (!first) {
      checkCount(sites.size, LIMITS.nodes, 'site');
      sites.set(id, site);
    } else if ((first.longitude ?? first.x) !== x || (first.latitude ?? first.y) !== y) {
      moved.add(id);
    }
  });
  if (moved.size > 0) {
    const [example] = moved;
    const warning = `The first position is kept for ${counted(moved.size, 'id')} with several, such as ${quote(example)}. To make each row a site, set ${option('columns')} to id=none.`;
    warnAbout(table.input, warning);
  }

  const nodes = [...sites.values()];
  if (!positions.inDegrees && !columns.isGiven('x') && nodes.length > 0) {
    const box = boxAround(nodes.map(({ x = 0, y = 0 }) => ({ x, y })));
    const [low, high] = [
      { x: box.west, y: box.south },
      { x: box.east, y: box.north },
    ];
    const [x, y] = [columns.required('x'), columns.required('y')].map((at) => labelOf(table, at));
    remark(table.input, doubtOfMetres([low, high], { x, y }));
  }
  const labels = new Set(nodes.flatMap(({ label }) => label ?? []));
  const areLabelsIds = idParts.length === 0 && labels.size === nodes.length;
  return areLabelsIds
    ? nodes.map(({ label, ...site }) => ({ ...site, id: label as string }))
    : nodes;
}

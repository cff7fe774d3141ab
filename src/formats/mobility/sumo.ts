import type { MOBILITY_ROLES } from '../table/column-names.js';
import type { Columns } from '../table/columns.js';
import { locate } from '../table/layouts.js';
import { coordinateColumns, type PositionColumns } from '../table/positions.js';
import type { Row } from '../table/row.js';

/** In SUMO a person and a vehicle may share an id. The first to appear keeps it. */
export function sumoUsers(): (kind: 'vehicle' | 'person', id: string) => string {
  const isPerson = new Map<string, boolean>();
  return (kind, id) => {
    // A parser's strings are slices, which would keep all the file's text in memory.
    if (!isPerson.has(id)) isPerson.set(Buffer.from(id).toString(), kind === 'person');
    return isPerson.get(id) === (kind === 'person') ? id : `${kind}:${id}`;
  };
}

interface SumoRows {
  /** Those of persons. */
  readonly columns: number[];
  read(row: Row): { user: string; positions: PositionColumns } | undefined;
}

/** In SUMO's CSV a row holds a vehicle, a person in columns of its own, or an empty time step. */
export function sumoRows(
  { table, layout, at }: Columns<keyof typeof MOBILITY_ROLES>,
  user: number,
  positions: PositionColumns,
): SumoRows | undefined {
  if (!layout?.persons) return undefined;
  const columns = layout.persons.flatMap((name) => locate(table, name) ?? []);
  const [person, x, y] = columns;
  const walks = columns.length === 3 && coordinateColumns(table, x, y, positions.inDegrees);
  const place = at.longitude ?? at.x ?? user;
  const userOf = sumoUsers();
  return {
    columns,
    read(row) {
      if (!row.isEmpty(user) || !row.isEmpty(place))
        return { user: userOf('vehicle', row.name(user, 'user')), positions };
      if (!walks || row.isEmpty(person)) return undefined;
      return { user: userOf('person', row.text(person)), positions: walks };
    },
  };
}

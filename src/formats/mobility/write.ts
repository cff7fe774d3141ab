import { csvDataLine } from '../output.js';
import type { MobilityFile } from './read.js';

const POSITION_COLUMNS = {
  cells: ['cell'],
  metres: ['x', 'y', 'until', 'toX', 'toY'],
  degrees: ['longitude', 'latitude', 'until', 'toLongitude', 'toLatitude'],
};

/** A trace as the lines of a CSV file: a row for each change of cell or each leg. */
export function* mobilityLines(trace: MobilityFile): Generator<string> {
  const positionColumns = POSITION_COLUMNS[trace.units];
  let hasLeaves = false;
  for (const record = trace.open(); !hasLeaves && record.next();) hasLeaves = record.leaves;

  yield csvDataLine(['time', 'user', ...positionColumns, ...(hasLeaves ? ['leaves'] : [])]);
  for (const record = trace.open(); record.next();) {
    const { time, user, cell, x, y, until, toX, toY } = record;
    const timeAndUser = [time, trace.users.name(user)];
    if (record.leaves) {
      yield csvDataLine([...timeAndUser, ...positionColumns.map(() => null), 1]);
      continue;
    }
    const position = trace.kind === 'cells' ? [trace.cells.name(cell)] : [x, y, until, toX, toY];
    yield csvDataLine([...timeAndUser, ...position, ...(hasLeaves ? [0] : [])]);
  }
}

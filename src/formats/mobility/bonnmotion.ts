import { InputError } from '../../core/errors.js';
import { counted } from '../../core/units.js';
import type { Point } from '../../model/network.js';
import { remark } from '../options.js';
import { IdKey } from '../spool/id-key.js';
import { plainNumber } from '../table/numbers.js';
import type { Input } from '../text/input.js';
import { forEachLine, headLines } from '../text/lines.js';
import { RecordType, writeRecord } from './records.js';
import type { MobilitySink } from './sink.js';

/** BonnMotion: a line of `time x y` waypoints per node, the nodes numbered from 0. */
export async function read(input: Input, sink: MobilitySink): Promise<void> {
  sink.expect('metres');
  const key = new IdKey();
  const firstWaypoints: { user: number; time: number; position: Point }[] = [];
  let nextNode = sink.users.count;
  const stride = waypointWidth(input);
  await forEachLine(input, (text) => {
    if (text.startsWith('#')) return;
    key.setNumber(nextNode++, 0);
    const values = text.split(/\s+/).map((value) => plainNumber(value, 'value'));
    if (values.length % stride !== 0) {
      throw new InputError(
        `This line has ${counted(values.length, 'number')}, but each waypoint takes ${stride}. A file of "time x y z" must start with the line #3D.`,
      );
    }
    if (values.some((time, at) => at % stride === 0 && time < values[at - stride])) {
      throw new InputError("The times of this node's waypoints go backwards.");
    }
    const positionAt = (at: number): Point => ({ x: values[at + 1], y: values[at + 2] });
    for (let at = 0; at < values.length; at += stride)
      sink.add(RecordType.waypoint, values[at], key, positionAt(at));
    firstWaypoints.push({ user: sink.users.add(key), time: values[0], position: positionAt(0) });
  });

  // A node that starts late waits at its first waypoint.
  const start = sink.spool.firstTime;
  for (const { user, time, position } of firstWaypoints) {
    if (time > start) writeRecord(sink.spool, RecordType.waypoint, start, user, position);
  }
}

/** Waypoints have three numbers, or four if only so does time always advance. */
function waypointWidth(input: Input): 3 | 4 {
  const lines = headLines(input, 200);
  if (lines.includes('#2D') || lines.includes('#3D')) return lines.includes('#2D') ? 3 : 4;
  const rows = lines
    .filter((line) => !line.startsWith('#'))
    .map((line) => line.split(/\s+/).map(Number));
  const fits = (width: number): boolean =>
    rows.every(
      (row) =>
        row.length % width === 0 &&
        row.every((time, at) => at % width > 0 || at === 0 || time > row[at - width]),
    );
  if (fits(3) || !fits(4)) return 3;
  remark(
    input,
    'The waypoints are read as "time x y z", since only so do their times advance. Confirm that with a first line #3D, or rule it out with #2D.',
  );
  return 4;
}

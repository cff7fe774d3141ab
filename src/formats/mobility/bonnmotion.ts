import { InputError } from '../../core/errors.js';
import { counted } from '../../core/units.js';
import type { Point } from '../../model/network.js';
import { waypointWidth } from '../checks/traces.js';
import { IdKey } from '../spool/id-key.js';
import { plainNumber } from '../table/numbers.js';
import type { Input } from '../text/input.js';
import { forEachLine } from '../text/lines.js';
import { RecordType, writeRecord, type MobilitySink } from './records.js';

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

import { InputError } from '../../core/errors.js';
import { IdKey } from '../spool/id-key.js';
import { sortedByTime } from '../spool/sort.js';
import { Spool } from '../spool/spool.js';
import { plainNumber } from '../table/numbers.js';
import type { Input } from '../text/input.js';
import { forEachLine } from '../text/lines.js';
import {
  destinationOf,
  positionOf,
  positionOnLeg,
  RecordType,
  UNTIL,
  WIDTH,
  writeRecord,
  X,
} from './records.js';
import type { MobilitySink } from './sink.js';

const TIMED = /^\$ns_?\s+at\s+(\S+)\s+"\s*(.*)"\s*;?$/;
const COMMAND = /^\\?\$node_\((\w+)\)\s+(set\s+[XYZ]_|setdest)\s+(.*)$/;

/**
 * A command's fields after its time. A coordinate that it does not set is NaN, as is a jump's
 * speed.
 */
const [NODE, DESTINATION_X, DESTINATION_Y, SPEED, COMMAND_WIDTH] = [1, 2, 3, 4, 5];
/** The time of the commands without one, which come before all others. */
const AT_START = -1;

/** ns-2 movements: `set X_` and `set Y_` put a node somewhere, `setdest` starts it off. */
export async function read(input: Input, sink: MobilitySink): Promise<void> {
  sink.expect('metres');
  const commands = new Spool(COMMAND_WIDTH);
  const key = new IdKey();
  await forEachLine(input, (line) => {
    // The setdest tool also writes hop counts for the simulator's "god" object.
    if (line.startsWith('#') || line.includes('$god_') || line.startsWith('set ')) return;
    const text = line.replace(/[\s;]#.*/, '').trimEnd();
    const [, when, statement = text] = TIMED.exec(text) ?? [];
    const [, node, verb, rest] = COMMAND.exec(statement.trim()) ?? [];
    const time = when === undefined ? AT_START : plainNumber(when, 'time');
    const values = rest?.split(/\s+/).map((value) => plainNumber(value, 'value')) ?? [];
    if (values.length !== (verb === 'setdest' ? 3 : 1)) {
      throw new InputError(
        'This is not an ns-2 movement like $node_(0) set X_ 10 or $ns_ at 5 "$node_(0) setdest 10 20 1.5".',
      );
    }
    if (values[2] < 0 || (when !== undefined && time < 0))
      throw new InputError('A time or a speed is negative.');
    if (verb.endsWith('Z_')) return;
    if (when !== undefined) sink.rows++;
    const [x, y, speed] =
      verb === 'setdest'
        ? values
        : verb.endsWith('X_')
          ? [values[0], NaN, NaN]
          : [NaN, values[0], NaN];
    const user = sink.users.add(key.setText(node));
    const at = commands.append(time);
    commands.data.set([user, x, y, speed], at + NODE);
  });
  const sorted = sortedByTime(commands);
  writeLegs(sorted, sink);
  sorted.discard();
}

/** Each command takes over from wherever the one before has brought the node. */
function writeLegs(commands: Spool, { spool, users }: MobilitySink): void {
  const legs = new Float64Array(users.count * WIDTH);
  /** Nodes with commands at the current instant, of which only the joint outcome is written. */
  const changed = new Set<number>();
  const writeLeg = (user: number): void => {
    const at = user * WIDTH;
    const [from, to] = [positionOf(legs, at), destinationOf(legs, at)];
    writeRecord(spool, RecordType.leg, legs[at], user, from, legs[at + UNTIL], to);
  };
  let now = 0;
  for (const reader = commands.read(); reader.next();) {
    const { data, at } = reader;
    const time = Math.max(0, data[at]);
    if (time > now) {
      changed.forEach(writeLeg);
      changed.clear();
      now = time;
    }
    const [user, speed] = [data[at + NODE], data[at + SPEED]];
    const leg = user * WIDTH;
    const here = positionOnLeg(legs, leg, time);
    const destination = {
      x: Number.isNaN(data[at + DESTINATION_X]) ? here.x : data[at + DESTINATION_X],
      y: Number.isNaN(data[at + DESTINATION_Y]) ? here.y : data[at + DESTINATION_Y],
    };
    const duration = Math.hypot(destination.x - here.x, destination.y - here.y) / speed;
    const [from, to] = Number.isNaN(speed)
      ? [destination, destination]
      : [here, Number.isFinite(duration) ? destination : here];
    legs[leg] = time;
    legs.set(
      [from.x, from.y, Number.isFinite(duration) ? time + duration : time, to.x, to.y],
      leg + X,
    );
    changed.add(user);
  }
  changed.forEach(writeLeg);
}

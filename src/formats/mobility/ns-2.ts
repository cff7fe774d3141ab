import { InputError } from '../../core/errors.js';
import { IdKey } from '../spool/id-key.js';
import { sortedByTime } from '../spool/sort.js';
import { Spool } from '../spool/spool.js';
import { plainNumber } from '../table/numbers.js';
import type { Input } from '../text/input.js';
import { forEachLine } from '../text/lines.js';
import {
  placeOnLeg,
  TO_X,
  TO_Y,
  Type,
  UNTIL,
  WIDTH,
  writeRecord,
  X,
  Y,
  type MobilitySink,
} from './records.js';

const TIMED = /^\$ns_?\s+at\s+(\S+)\s+"\s*(.*)"\s*;?$/;
const ORDER = /^\\?\$node_\((\w+)\)\s+(set\s+[XYZ]_|setdest)\s+(.*)$/;

/** An order's fields after its time; a coordinate that it does not set is NaN, like a jump's speed. */
const [NODE, GOAL_X, GOAL_Y, SPEED, ORDER_WIDTH] = [1, 2, 3, 4, 5];
/** The time of the orders without one, which come before all others. */
const AT_START = -1;

/** ns-2 movements: `set X_` and `set Y_` put a node somewhere, `setdest` starts it off. */
export async function read(input: Input, sink: MobilitySink): Promise<void> {
  sink.expect('metres');
  const orders = new Spool(ORDER_WIDTH);
  const key = new IdKey();
  await forEachLine(input, (line) => {
    // The setdest tool also writes hop counts for the simulator's "god" object.
    if (line.startsWith('#') || line.includes('$god_') || line.startsWith('set ')) return;
    const text = line.replace(/[\s;]#.*/, '').trimEnd();
    const [, when, statement = text] = TIMED.exec(text) ?? [];
    const [, node, verb, rest] = ORDER.exec(statement.trim()) ?? [];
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
    const at = orders.append(time);
    orders.data.set([user, x, y, speed], at + NODE);
  });
  const sorted = sortedByTime(orders);
  follow(sorted, sink);
  sorted.discard();
}

/** Each order takes over from wherever the one before has brought the node. */
function follow(orders: Spool, { spool, users }: MobilitySink): void {
  const legs = new Float64Array(users.count * WIDTH);
  /** Nodes with orders at the current instant, of which only the joint outcome is written. */
  const ordered = new Set<number>();
  const writeLeg = (user: number): void => {
    const at = user * WIDTH;
    const [from, to] = [
      { x: legs[at + X], y: legs[at + Y] },
      { x: legs[at + TO_X], y: legs[at + TO_Y] },
    ];
    writeRecord(spool, Type.leg, legs[at], user, from, legs[at + UNTIL], to);
  };
  let now = 0;
  for (const reader = orders.read(); reader.next();) {
    const { data, at } = reader;
    const time = Math.max(0, data[at]);
    if (time > now) {
      ordered.forEach(writeLeg);
      ordered.clear();
      now = time;
    }
    const [user, speed] = [data[at + NODE], data[at + SPEED]];
    const leg = user * WIDTH;
    const here = placeOnLeg(legs, leg, time);
    const goal = {
      x: Number.isNaN(data[at + GOAL_X]) ? here.x : data[at + GOAL_X],
      y: Number.isNaN(data[at + GOAL_Y]) ? here.y : data[at + GOAL_Y],
    };
    const duration = Math.hypot(goal.x - here.x, goal.y - here.y) / speed;
    const [from, to] = Number.isNaN(speed)
      ? [goal, goal]
      : [here, Number.isFinite(duration) ? goal : here];
    legs[leg] = time;
    legs.set(
      [from.x, from.y, Number.isFinite(duration) ? time + duration : time, to.x, to.y],
      leg + X,
    );
    ordered.add(user);
  }
  ordered.forEach(writeLeg);
}

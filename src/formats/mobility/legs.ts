// The passes that turn what files say into legs. Each takes a spool in time order and uses it up.
import type { Point } from '../../model/network.js';
import type { Renumbering } from '../spool/id-table.js';
import { sortedByTime } from '../spool/sort.js';
import { Spool, type SpoolReader } from '../spool/spool.js';
import type { Timeline } from '../timeline.js';
import {
  goalOf,
  NOWHERE,
  placeOf,
  placeOnLeg,
  RecordPerUser,
  Type,
  TYPE,
  UNTIL,
  USER,
  WIDTH,
  writeRecord,
} from './records.js';

interface Stay {
  readonly place: Point;
  readonly until: number;
}

/** Turns stays into arrivals and ends. Of a user's overlapping stays, the latest to start holds. */
export function withoutStays(records: Spool): Spool {
  const result = new Spool(WIDTH);
  /** Per user, the stays not yet over; each ends before the one below it. */
  const stacks = new Map<number, Stay[]>();
  const closeStays = (user: number, stack: Stay[], time: number): void => {
    for (let stay = stack.at(-1); stay && stay.until <= time; stay = stack.at(-1)) {
      stack.pop();
      const outer = stack.at(-1);
      if (stay.until === time) continue;
      writeRecord(result, outer ? Type.leg : Type.end, stay.until, user, outer?.place ?? NOWHERE);
    }
  };
  for (const reader = records.read(); reader.next();) {
    const { data, at } = reader;
    if (data[at + TYPE] !== Type.stay) {
      result.copy(data, at);
      continue;
    }
    const [time, user, until] = [data[at], data[at + USER], data[at + UNTIL]];
    const stack = stacks.get(user) ?? [];
    closeStays(user, stack, time);
    const place = placeOf(data, at);
    stacks.set(user, [...stack.filter((stay) => stay.until > until), { place, until }]);
    writeRecord(result, Type.leg, time, user, place);
  }
  for (const [user, stack] of stacks) closeStays(user, stack, Infinity);
  records.discard();
  return sortedByTime(result);
}

interface Joined {
  /** In reverse order of time. */
  readonly legs: Spool;
  /** The longest time between two fixes that became one leg. */
  readonly longestGap: number;
}

/** Joins each fix to its user's next one, which a pass from the end has just seen. */
export function joined(records: Spool, users: number, maxGap?: number): Joined {
  const legs = new Spool(WIDTH);
  const following = new RecordPerUser(users);
  let longestGap = 0;
  for (const reader = records.readBackwards(); reader.next();) {
    const { data, at } = reader;
    const [time, user, type] = [data[at], data[at + USER], data[at + TYPE]];
    const next = user * WIDTH;
    // NaN after the user's last record, which fails every comparison below.
    const gap = following.data[next] - time;
    if (type === Type.leg || type === Type.leaves) {
      legs.copy(data, at);
    } else if (type === Type.end) {
      if (!(gap <= (maxGap ?? 0))) writeRecord(legs, Type.leaves, time, user, NOWHERE);
    } else if (gap !== 0) {
      const place = placeOf(data, at);
      const hasGoal = following.data[next + TYPE] !== Type.leaves;
      if (hasGoal && gap <= (type === Type.fix ? (maxGap ?? Infinity) : Infinity)) {
        writeRecord(
          legs,
          Type.leg,
          time,
          user,
          place,
          following.data[next],
          placeOf(following.data, next),
        );
        if (type === Type.fix) longestGap = Math.max(longestGap, gap);
      } else {
        if (hasGoal && type === Type.fix) writeRecord(legs, Type.leaves, time, user, NOWHERE);
        writeRecord(legs, Type.leg, time, user, place);
      }
    }
    following.keep(data, at);
  }
  records.discard();
  return { legs, longestGap };
}

/**
 * Cuts legs to the timeline's range, retimes them and numbers their users anew. Users who are
 * present when the range starts get a record then, and those moving at its end stop there.
 */
export function clipped(
  legs: SpoolReader,
  userCount: number,
  users: Renumbering,
  timeline: Timeline,
): Spool {
  const result = new Spool(WIDTH);
  const latest = new RecordPerUser(userCount);
  let start: number | undefined;
  const write = (
    type: Type,
    time: number,
    user: number,
    place: Point,
    until: number,
    to: Point,
  ): void => {
    start ??= time;
    writeRecord(
      result,
      type,
      timeline.retimed(time, start),
      users.renumber(user),
      place,
      timeline.retimed(until, start),
      to,
    );
  };
  const writeLatest = (time: number, isEnd: boolean): void => {
    const { data } = latest;
    for (let at = 0; at < data.length; at += WIDTH) {
      const until = data[at + UNTIL];
      if (data[at + TYPE] !== Type.leg || (isEnd && until < time)) continue;
      const place = placeOnLeg(data, at, time);
      if (isEnd) write(Type.leg, time, data[at + USER], place, time, place);
      else write(Type.leg, time, data[at + USER], place, Math.max(time, until), goalOf(data, at));
    }
  };

  let hasMore = legs.next();
  for (; hasMore && legs.data[legs.at] < timeline.from; hasMore = legs.next())
    latest.keep(legs.data, legs.at);

  writeLatest(timeline.from, false);
  for (; hasMore && legs.data[legs.at] < timeline.to; hasMore = legs.next()) {
    const { data, at } = legs;
    write(
      data[at + TYPE] as Type,
      data[at],
      data[at + USER],
      placeOf(data, at),
      data[at + UNTIL],
      goalOf(data, at),
    );
    latest.keep(data, at);
  }
  if (hasMore) writeLatest(timeline.to, true);
  return result;
}

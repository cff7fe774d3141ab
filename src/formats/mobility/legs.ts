// The passes that turn a file's records into legs. Each consumes a spool that is in time order.
import type { Point } from '../../model/network.js';
import type { Renumbering } from '../spool/id-table.js';
import { sortedByTime } from '../spool/sort.js';
import { Spool, type SpoolReader } from '../spool/spool.js';
import type { Timeline } from '../timeline.js';
import {
  destinationOf,
  NO_POSITION,
  positionOf,
  positionOnLeg,
  RecordPerUser,
  RecordType,
  TYPE,
  UNTIL,
  USER,
  WIDTH,
  writeRecord,
} from './records.js';

interface Stay {
  readonly position: Point;
  readonly until: number;
}

/** Turns stays into arrivals and ends. Of a user's overlapping stays, the latest to start holds. */
export function expandStays(records: Spool): Spool {
  const result = new Spool(WIDTH);
  /** Per user, the stays not yet over; each ends before the one below it. */
  const stacks = new Map<number, Stay[]>();
  const closeStays = (user: number, stack: Stay[], time: number): void => {
    for (let stay = stack.at(-1); stay && stay.until <= time; stay = stack.at(-1)) {
      stack.pop();
      const outer = stack.at(-1);
      if (stay.until === time) continue;
      writeRecord(
        result,
        outer ? RecordType.leg : RecordType.end,
        stay.until,
        user,
        outer?.position ?? NO_POSITION,
      );
    }
  };
  for (const reader = records.read(); reader.next();) {
    const { data, at } = reader;
    if (data[at + TYPE] !== RecordType.stay) {
      result.copy(data, at);
      continue;
    }
    const [time, user, until] = [data[at], data[at + USER], data[at + UNTIL]];
    const stack = stacks.get(user) ?? [];
    closeStays(user, stack, time);
    const position = positionOf(data, at);
    stacks.set(user, [...stack.filter((stay) => stay.until > until), { position, until }]);
    writeRecord(result, RecordType.leg, time, user, position);
  }
  for (const [user, stack] of stacks) closeStays(user, stack, Infinity);
  records.discard();
  return sortedByTime(result);
}

interface Interpolated {
  /** In reverse order of time. */
  readonly legs: Spool;
  /** The longest time between two fixes that became one leg. */
  readonly longestGap: number;
}

/** Makes a leg from each position fix to its user's next, which a backward pass has just seen. */
export function interpolateFixes(records: Spool, users: number, maxGap?: number): Interpolated {
  const legs = new Spool(WIDTH);
  const following = new RecordPerUser(users);
  let longestGap = 0;
  for (const reader = records.readBackwards(); reader.next();) {
    const { data, at } = reader;
    const [time, user, type] = [data[at], data[at + USER], data[at + TYPE]];
    const next = user * WIDTH;
    // NaN after the user's last record, which fails every comparison below.
    const gap = following.data[next] - time;
    if (type === RecordType.leg || type === RecordType.leaves) {
      legs.copy(data, at);
    } else if (type === RecordType.end) {
      if (!(gap <= (maxGap ?? 0))) writeRecord(legs, RecordType.leaves, time, user, NO_POSITION);
    } else if (gap !== 0) {
      const position = positionOf(data, at);
      const hasDestination = following.data[next + TYPE] !== RecordType.leaves;
      if (hasDestination && gap <= (type === RecordType.fix ? (maxGap ?? Infinity) : Infinity)) {
        writeRecord(
          legs,
          RecordType.leg,
          time,
          user,
          position,
          following.data[next],
          positionOf(following.data, next),
        );
        if (type === RecordType.fix) longestGap = Math.max(longestGap, gap);
      } else {
        if (hasDestination && type === RecordType.fix)
          writeRecord(legs, RecordType.leaves, time, user, NO_POSITION);
        writeRecord(legs, RecordType.leg, time, user, position);
      }
    }
    following.set(data, at);
  }
  records.discard();
  return { legs, longestGap };
}

/**
 * Cuts legs to the timeline's range, retimes them and numbers their users anew. Users who are
 * present when the range starts get a record then, and those moving at its end stop there.
 */
export function clipToTimeline(
  legs: SpoolReader,
  userCount: number,
  users: Renumbering,
  timeline: Timeline,
): Spool {
  const result = new Spool(WIDTH);
  const latest = new RecordPerUser(userCount);
  let start: number | undefined;
  const write = (
    type: RecordType,
    time: number,
    user: number,
    position: Point,
    until: number,
    to: Point,
  ): void => {
    start ??= time;
    writeRecord(
      result,
      type,
      timeline.retimed(time, start),
      users.renumber(user),
      position,
      timeline.retimed(until, start),
      to,
    );
  };
  const writeLatest = (time: number, isEnd: boolean): void => {
    const { data } = latest;
    for (let at = 0; at < data.length; at += WIDTH) {
      const until = data[at + UNTIL];
      if (data[at + TYPE] !== RecordType.leg || (isEnd && until < time)) continue;
      const position = positionOnLeg(data, at, time);
      if (isEnd) write(RecordType.leg, time, data[at + USER], position, time, position);
      else
        write(
          RecordType.leg,
          time,
          data[at + USER],
          position,
          Math.max(time, until),
          destinationOf(data, at),
        );
    }
  };

  let hasMore = legs.next();
  for (; hasMore && legs.data[legs.at] < timeline.from; hasMore = legs.next())
    latest.set(legs.data, legs.at);

  writeLatest(timeline.from, false);
  for (; hasMore && legs.data[legs.at] < timeline.to; hasMore = legs.next()) {
    const { data, at } = legs;
    write(
      data[at + TYPE] as RecordType,
      data[at],
      data[at + USER],
      positionOf(data, at),
      data[at + UNTIL],
      destinationOf(data, at),
    );
    latest.set(data, at);
  }
  if (hasMore) writeLatest(timeline.to, true);
  return result;
}

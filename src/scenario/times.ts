import { quote } from '../core/errors.js';
import { DAY } from '../core/units.js';
import { TimeZone } from '../core/time-zone.js';
import { Dates } from '../formats/table/dates.js';
import type { Settings } from './schema/scenario.js';
import type { Scope } from './scope.js';
import type { Traces } from './traces.js';

export function zoneOf(scope: Scope, { zone }: Settings): TimeZone {
  try {
    return new TimeZone(zone);
  } catch {
    throw scope
      .in('zone')
      .error(`${quote(zone ?? '')} is not a time zone. Write it like Europe/Rome.`);
  }
}

/** Seconds on the scenario's clock, from a number, a time of day or any date that a trace may have. */
export function instantOf(scope: Scope, value: number | string, zone: TimeZone): number {
  if (typeof value === 'number') return value;
  const seconds = new Dates(zone).readSetting(value);
  if (seconds !== undefined && !Number.isNaN(seconds)) return seconds;
  const cause = seconds === undefined ? 'may start with the day or the month' : 'is not a date';
  throw scope.error(`${quote(value)} ${cause}. Write it like 2024-03-01 18:30.`);
}

export interface Span {
  readonly start: number;
  /** Infinity where nothing says how long a synthetic workload lasts. */
  readonly end: number;
  /** Where the time that is studied is over; Infinity for a replay without a `duration`. */
  readonly horizon: number;
}

/** A mobility trace that begins this long before the requests is on another clock. */
const ANOTHER_CLOCK = 365 * DAY;

/** From the start of the run to its last request. */
export function spanOf(
  scope: Scope,
  settings: Settings,
  { requestTrace, mobilityTrace }: Traces,
  zone: TimeZone,
): Span {
  let start = mobilityTrace?.start ?? zone.timeOf(0);
  if (requestTrace) {
    const lead = requestTrace.start - (mobilityTrace?.start ?? Infinity);
    if (lead <= 0 || lead > ANOTHER_CLOCK) start = requestTrace.start;
  }
  if (settings.start !== undefined) start = instantOf(scope.in('start'), settings.start, zone);
  if (settings.duration !== undefined) {
    const horizon = start + settings.duration;
    return { start, end: Math.min(horizon, requestTrace?.end ?? Infinity), horizon };
  }
  const lastMove = mobilityTrace && mobilityTrace.end > start ? mobilityTrace.end : Infinity;
  return { start, end: requestTrace?.end ?? lastMove, horizon: requestTrace ? Infinity : lastMove };
}

// Checks of a whole trace or site list against itself.
import { formatDistance, formatFixed } from '../../core/units.js';
import type { Point } from '../../model/network.js';
import type { RequestTrace } from '../../workload/request-trace.js';
import { isOnEarth } from '../geo.js';
import { option, type DetectedSettings } from '../options.js';
import { describeTime } from '../timeline.js';
import { isPlausible } from './times.js';

/** With fewer records, it may be chance that no id recurs. */
const MIN_RECORDS = 50;
/** Nobody studies an area of so few metres, but it is a region in degrees. */
const MAX_DEGREES = 5;

type Bounds = readonly [Point, Point];

/** For an id column that was guessed and holds no id twice. */
export function doubtOfUniqueIds(
  role: 'content' | 'user',
  ids: number,
  records: number,
  { guessedColumns }: DetectedSettings,
): string | undefined {
  const column = guessedColumns?.[role];
  if (column === undefined || ids < records || records < MIN_RECORDS) return undefined;
  return `Each of the ${formatFixed(records)} records has another ${role}, so the column ${column} may only identify rows. Name the right column, or confirm this one: set ${option('columns')} to ${role}=${column}.`;
}

/** A missing date is often written as 0, which stretches a trace over decades. */
export function doubtOfSpan({
  start,
  end,
}: Pick<RequestTrace, 'start' | 'end'>): string | undefined {
  if (Math.abs(start) > 1e5 || !isPlausible(end) || end < 1e9) return undefined;
  return `The times run from ${start} to ${describeTime(end)}. If the first stand for missing dates, set ${option('from')} to 1990-01-01. If they are not seconds, give their \`timeUnit\`.`;
}

export function looksLikeDegrees([low, high]: Bounds): boolean {
  const span = Math.max(high.x - low.x, high.y - low.y);
  const isFractional = ![low.x, low.y, high.x, high.y].every(Number.isInteger);
  const isOffCentre = Math.max(Math.abs(low.x), Math.abs(low.y)) > Math.max(1, span);
  const isPlace = isOnEarth(high.y, high.x) || isOnEarth(high.x, high.y);
  return span > 0 && span < MAX_DEGREES && isFractional && isOffCentre && isPlace;
}

/** For positions that were read as metres from the columns `x` and `y`. */
export function doubtOfMetres(
  bounds: Bounds,
  { x, y }: DetectedSettings['columns'] = {},
): string | undefined {
  if (x === undefined || !looksLikeDegrees(bounds)) return undefined;
  const [low, high] = bounds;
  const span = formatDistance(Math.hypot(high.x - low.x, high.y - low.y));
  const [longitude, latitude] = Math.abs(high.y) > 90 ? [y, x] : [x, y];
  return `The positions are read as metres, but they span only ${span} and look like degrees. If they are, set ${option('columns')} to longitude=${longitude},latitude=${latitude}.`;
}

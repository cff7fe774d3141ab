import { InputError } from '../../core/errors.js';
import { NONE } from '../../core/ids.js';
import { formatDuration, HOUR } from '../../core/units.js';
import type { MobilityCursor, MobilityTrace } from '../../mobility/mobility-trace.js';
import { doubtOfMetres, doubtOfSpan, doubtOfUniqueIds } from '../checks/traces.js';
import { shortNames } from '../files.js';
import {
  option,
  remark,
  traceContext,
  warnAbout,
  type MobilityTraceOptions,
  type ReadContext,
} from '../options.js';
import { openTable, withFormat } from '../recognise.js';
import { Renumbering } from '../spool/id-table.js';
import { sortedByTime } from '../spool/sort.js';
import type { Spool, SpoolReader } from '../spool/spool.js';
import { withDates } from '../table/dates.js';
import { isBlank } from '../text/input.js';
import { describeTime, Timeline } from '../timeline.js';
import { clipToTimeline, interpolateFixes, expandStays } from './legs.js';
import { NO_POSITION, TO_X, TO_Y, RecordType, TYPE, UNTIL, USER, X, Y } from './records.js';
import { MobilitySink, type PositionUnits } from './sink.js';
import { readMobilityTable } from './table.js';

/** A trace with what `inspect` and `convert` need beyond the simulation's view of it. */
export interface MobilityFile extends MobilityTrace {
  /** The files' own records, whatever the time range. */
  readonly rows: number;
  readonly units: PositionUnits;
  /** Whether `columns` could make degrees of its x and y. */
  readonly mayBeDegrees: boolean;
  open(): MobilityCursor & { readonly toX: number; readonly toY: number };
}

/** Reads and checks a mobility trace. Without a network, x and y may be longitude and latitude. */
export async function readMobility(
  files: readonly string[],
  options: MobilityTraceOptions,
  outer: ReadContext,
): Promise<MobilityFile> {
  const [context, findings] = traceContext(outer);
  const [file] = files;
  const place = { file, context };
  const timeline = new Timeline(options, context);
  const sink = await readFiles(files, options, context);
  const { units, rows } = sink;
  if (!units || sink.spool.count === 0) {
    throw new InputError(
      'The trace holds no positions or cells. It needs rows under a header such as time,user,cell.',
      { file },
    );
  }
  const sorted = sortedByTime(sink.spool);
  const { legs, longestGap } = interpolateFixes(
    sink.hasStays ? expandStays(sorted) : sorted,
    sink.users.count,
    options.maxGap,
  );
  if (longestGap > HOUR && options.maxGap === undefined) {
    const warning = `Users move in a straight line across gaps of up to ${formatDuration(longestGap)}. To have them leave during long gaps, set ${option('maxGap')}.`;
    warnAbout(place, warning);
  }
  const users = new Renumbering(sink.users);
  const spool = clipToTimeline(legs.readBackwards(), sink.users.count, users, timeline);
  legs.discard();
  if (spool.count === 0) throw timeline.emptyRangeError(legs.firstTime, legs.lastTime, file);
  if (timeline.from > legs.lastTime) {
    const warning = `${option('from')} lies after the last record, at ${describeTime(legs.lastTime)}, so users stay where that left them.`;
    warnAbout(place, warning);
  }
  const bounds = units === 'cells' ? undefined : boundsOf(spool);
  if (bounds && options.columns?.x === undefined)
    remark(place, doubtOfMetres(bounds, findings.columns));
  if (legs.lastTime > legs.firstTime)
    remark(place, doubtOfUniqueIds('user', sink.users.count, rows, findings));
  if (!options.timeUnit && !options.scale)
    remark(place, doubtOfSpan({ start: spool.firstTime, end: spool.lastTime }));
  return {
    kind: units === 'cells' ? 'cells' : 'positions',
    start: spool.firstTime,
    end: spool.lastTime,
    users,
    cells: sink.cells.ids,
    bounds,
    rows,
    units,
    mayBeDegrees: findings.columns?.x !== undefined && options.columns?.x === undefined,
    open: () => new LegCursor(spool.read(), units === 'cells'),
  };
}

function readFiles(
  files: readonly string[],
  options: MobilityTraceOptions,
  context: ReadContext,
): Promise<MobilitySink> {
  return withDates(files, options, context, async (dates) => {
    const sink = new MobilitySink(options, context);
    const names = shortNames(files);
    for (const [index, file] of files.entries()) {
      const owner = { name: names[index], isOnlyFile: files.length === 1 };
      await withFormat(file, 'mobility', options, context, async (input, format) => {
        if (isBlank(input)) return;
        if (format.holds === 'table')
          await readMobilityTable(await openTable(input, format), sink, dates, owner);
        else await (await format.load()).read(input, sink);
        if (options.timeUnit && format.holds !== 'table' && format.name !== 'one')
          remark(
            input,
            `${option('timeUnit')} has no effect, because ${format.name} times are seconds. ${option('scale')} changes their pace.`,
          );
      });
    }
    return sink;
  });
}

function boundsOf(legs: Spool): MobilityTrace['bounds'] {
  const [low, high] = [
    { x: Infinity, y: Infinity },
    { x: -Infinity, y: -Infinity },
  ];
  for (const reader = legs.read(); reader.next();) {
    const { data, at } = reader;
    if (data[at + TYPE] === RecordType.leaves) continue;
    low.x = Math.min(low.x, data[at + X], data[at + TO_X]);
    low.y = Math.min(low.y, data[at + Y], data[at + TO_Y]);
    high.x = Math.max(high.x, data[at + X], data[at + TO_X]);
    high.y = Math.max(high.y, data[at + Y], data[at + TO_Y]);
  }
  return low.x <= high.x ? [low, high] : [NO_POSITION, NO_POSITION];
}

class LegCursor implements MobilityCursor {
  time = NaN;
  user = NONE;
  leaves = false;
  cell = NONE;
  x = NaN;
  y = NaN;
  vx = NaN;
  vy = NaN;
  until = NaN;
  /** Where the leg ends. */
  toX = NaN;
  toY = NaN;

  constructor(
    private readonly reader: SpoolReader,
    private readonly hasCells: boolean,
  ) {}

  next(): boolean {
    if (!this.reader.next()) return false;
    const { data, at } = this.reader;
    this.time = data[at];
    this.user = data[at + USER] | 0;
    this.leaves = data[at + TYPE] === RecordType.leaves;
    if (this.hasCells) {
      this.cell = this.leaves ? NONE : data[at + X] | 0;
      return true;
    }
    this.x = data[at + X];
    this.y = data[at + Y];
    this.until = data[at + UNTIL];
    this.toX = data[at + TO_X];
    this.toY = data[at + TO_Y];
    const duration = this.until - this.time;
    this.vx = duration > 0 ? (this.toX - this.x) / duration : 0;
    this.vy = duration > 0 ? (this.toY - this.y) / duration : 0;
    return true;
  }
}

import { grown } from '../../core/arrays.js';
import { InputError } from '../../core/errors.js';
import { NONE, type Ids } from '../../core/ids.js';
import { Random } from '../../core/random.js';
import type { RequestCursor, RequestTrace } from '../../workload/request-trace.js';
import { option, warnAbout, type ReadContext, type RequestTraceOptions } from '../options.js';
import { IdKey } from '../spool/id-key.js';
import { CellTable, IdTable, Renumbering } from '../spool/id-table.js';
import { sortedByTime } from '../spool/sort.js';
import { Spool, type SpoolReader } from '../spool/spool.js';
import type { Input } from '../text/input.js';
import { Timeline } from '../timeline.js';

export type RequestReader = (input: Input, sink: RequestSink) => Promise<void>;

/** A record's fields after its time. A trace without users and cells stops before USER. */
const [CONTENT, SIZE, USER, CELL, WIDTH] = [1, 2, 3, 4, 5];

/** Contents are looked up in batches. This divides a spool's block, so a batch lies in one. */
const BATCH = 256;

/** Takes the requests of one or more files, in any order, and makes a trace of them. */
export class RequestSink {
  /** The reader loads a request's content into this key, then calls `keeps` and `add`. */
  content: IdKey;
  readonly users = new IdTable();
  readonly cells: CellTable;
  private readonly contents = new IdTable();
  private readonly firstSizes = new FirstSizes();
  private spool = new Spool(WIDTH);
  private readonly batchKeys = Array.from({ length: BATCH }, () => new IdKey());
  private readonly batchContents = new Int32Array(BATCH);
  private batched = 0;
  private readonly timeline: Timeline;
  private readonly sample: number;
  private readonly salt: number;
  private untimed = 0;
  /** What was left out, to explain an empty trace. */
  private filtered = 0;
  private earliestOutside = Infinity;
  private latestOutside = -Infinity;

  constructor(
    private readonly files: readonly string[],
    readonly options: RequestTraceOptions,
    private readonly context: ReadContext,
  ) {
    this.content = this.batchKeys[0];
    this.cells = new CellTable(context.cells);
    this.timeline = new Timeline(options, context);
    this.sample = options.sample ?? 1;
    this.salt = this.sample < 1 ? new Random(context.seed ?? 1, 'sample').integer(2 ** 32) | 0 : 0;
  }

  /** Comes before a file's requests. */
  expect({
    file,
    hasUsersOrCells,
    hasTimes,
  }: {
    file: string;
    hasUsersOrCells: boolean;
    hasTimes: boolean;
  }): void {
    if (this.files.length === 1 && !hasUsersOrCells) this.spool = new Spool(USER);
    if (hasTimes && this.options.rate !== undefined) {
      const text = `${option('rate')} has no effect, because the file has times. ${option('scale')} changes their pace.`;
      warnAbout({ file, context: this.context }, text);
    }
  }

  nextTimeAtRate(): number {
    return this.untimed++ / (this.options.rate ?? 1);
  }

  /** Whether `time` lies in the range and `content` in the sample. */
  keeps(time: number): boolean {
    if (time < this.timeline.from || time >= this.timeline.to) {
      this.earliestOutside = Math.min(this.earliestOutside, time);
      this.latestOutside = Math.max(this.latestOutside, time);
      return false;
    }
    if (this.sample >= 1 || this.content.fraction(this.salt) < this.sample) return true;
    this.countFiltered();
    return false;
  }

  /** Counts a row that the user's options or the layout leave out. */
  countFiltered(): void {
    this.filtered++;
  }

  /** Adds a request for `content`, and points `content` at a fresh key for the next one. */
  add(time: number, size: number, user = NONE, cell = NONE): void {
    const at = this.spool.append(time);
    const { data, width } = this.spool;
    data[at + SIZE] = size;
    if (width === WIDTH) {
      data[at + USER] = user;
      data[at + CELL] = cell;
    }
    if (++this.batched === BATCH) this.flush();
    this.content = this.batchKeys[this.batched];
  }

  /** Writes the contents into the spool's last records. */
  private flush(): void {
    const { batched, batchContents, firstSizes } = this;
    const { data, width, used } = this.spool;
    this.batched = 0;
    this.contents.addAll(this.batchKeys, batched, batchContents);
    for (let request = 0, at = used - batched * width; at < used; request++, at += width) {
      data[at + CONTENT] = batchContents[request];
      firstSizes.add(batchContents[request], data[at + SIZE]);
    }
  }

  finish(): RequestTrace {
    this.flush();
    const { spool, timeline } = this;
    if (spool.count === 0) throw this.emptyTraceError();
    if (spool.isOrdered && !timeline.changesTimes) {
      return traceOf(spool, this.contents, this.firstSizes, this.users, this.cells.ids);
    }
    const sorted = sortedByTime(spool);
    const [contents, users] = [new Renumbering(this.contents), new Renumbering(this.users)];
    const firstSizes = new FirstSizes();
    const final = new Spool(sorted.width);
    for (const reader = sorted.read(); reader.next();) {
      const { data: old, at: from } = reader;
      const at = final.append(timeline.retimed(old[from], sorted.firstTime));
      const { data } = final;
      const content = (data[at + CONTENT] = contents.renumber(old[from + CONTENT] | 0));
      firstSizes.add(content, (data[at + SIZE] = old[from + SIZE]));
      if (final.width === USER) continue;
      data[at + USER] = users.renumber(old[from + USER] | 0);
      data[at + CELL] = old[from + CELL];
    }
    sorted.discard();
    return traceOf(final, contents, firstSizes, users, this.cells.ids);
  }

  private emptyTraceError(): InputError {
    const [file] = this.files;
    if (this.filtered > 0) {
      return new InputError(
        this.options.where || this.sample < 1
          ? `No request is left. Loosen ${option(this.options.where ? 'where' : 'sample')}.`
          : 'No row of the trace is a read request.',
        { file },
      );
    }
    if (this.earliestOutside < Infinity)
      return this.timeline.emptyRangeError(this.earliestOutside, this.latestOutside, file);
    return new InputError(
      'The trace holds no requests. It needs rows under a header such as time,content,size.',
      { file },
    );
  }
}

/** Per content, its first positive size. New contents must come in the order of their numbers. */
class FirstSizes {
  private sizes = new Float64Array(256);
  private count = 0;
  /** While no content lacks a size, a known content needs no look at `sizes`, which is slow. */
  private lacking = 0;

  add(content: number, size: number): void {
    if (content === this.count) {
      if (++this.count > this.sizes.length) this.sizes = grown(this.sizes, this.count);
      this.sizes[content] = size;
      if (size <= 0) this.lacking++;
    } else if (this.lacking > 0 && size !== NONE && this.sizes[content] <= 0) {
      this.sizes[content] = size;
      if (size > 0) this.lacking--;
    }
  }

  values(): Float64Array {
    return this.sizes.subarray(0, this.count);
  }
}

function traceOf(
  spool: Spool,
  contents: Ids,
  sizes: FirstSizes,
  users: Ids,
  cells: Ids,
): RequestTrace {
  const { count: records, firstTime: start, lastTime: end } = spool;
  const open = (): RequestCursor => new SpooledRequestCursor(spool.read(), spool.width === WIDTH);
  return { records, start, end, contents, firstSizes: sizes.values(), users, cells, open };
}

class SpooledRequestCursor implements RequestCursor {
  time = NaN;
  content = NONE;
  user = NONE;
  cell = NONE;
  size = NaN;

  constructor(
    private readonly reader: SpoolReader,
    private readonly hasUsersOrCells: boolean,
  ) {}

  next(): boolean {
    if (!this.reader.next()) return false;
    const { data, at } = this.reader;
    this.time = data[at];
    this.content = data[at + CONTENT] | 0;
    this.size = data[at + SIZE];
    if (this.hasUsersOrCells) {
      this.user = data[at + USER] | 0;
      this.cell = data[at + CELL] | 0;
    }
    return true;
  }
}

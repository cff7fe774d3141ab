import { withLocation, type Warn } from '../core/errors.js';
import type { Ids } from '../core/ids.js';
import type { Point } from '../model/network.js';

export const TIME_UNITS = ['ns', '100ns', 'us', 'ms', 's', 'min', 'h', 'd'] as const;
export type TimeUnit = (typeof TIME_UNITS)[number];

export type FileKind = 'requests' | 'mobility' | 'topology';

/** Overrides what would be detected from a file's content. The names are the scenario's keys. */
export interface FileOptions {
  /** The name of a format; recognised from the content if absent. */
  readonly format?: string;
  /** Our column names to the file's, by header or by 1-based position; `none` for no column. */
  readonly columns?: Readonly<Record<string, string | number>>;
  readonly header?: boolean;
  readonly delimiter?: string;
  readonly decimal?: '.' | ',';
  readonly encoding?: string;
  readonly badRows?: 'stop' | 'skip';
}

export interface TraceOptions extends FileOptions {
  /** The unit of times that are plain numbers. */
  readonly timeUnit?: TimeUnit;
  readonly dateOrder?: 'dmy' | 'mdy';
  /** Keeps the records in [from, to), on the file's clock: seconds, or a date. */
  readonly from?: number | string;
  readonly to?: number | string;
  /** Multiplies the time since the first kept record. */
  readonly scale?: number;
  /** Seconds added to every time, after scaling. */
  readonly shift?: number;
}

export interface RequestTraceOptions extends TraceOptions {
  /** Requests per second, for a file without times. */
  readonly rate?: number;
  /** The share of content ids to keep, each with all its requests. */
  readonly sample?: number;
  /** Keeps the rows that hold one of the given values in each of the file's given columns. */
  readonly where?: Readonly<Record<string, string | number | readonly (string | number)[]>>;
}

export interface MobilityTraceOptions extends TraceOptions {
  /** Seconds between two positions beyond which the user is taken to have left in between. */
  readonly maxGap?: number;
}

/** What a reader detected in a file. */
export interface DetectedSettings {
  readonly format?: string;
  readonly compression?: string;
  readonly encoding?: string;
  readonly delimiter?: string;
  readonly columns?: Readonly<Record<string, string | number>>;
  /** Those of the columns that a header named in other words than ours. */
  readonly guessedColumns?: Readonly<Record<string, string | number>>;
  /** A known layout that the user did not name. */
  readonly guessedFormat?: string;
  /** A time unit, `dates`, or `none` where the file has no times. */
  readonly times?: string;
  readonly skippedRows?: number;
}

/** What a reader needs to know of the scenario around the file. */
export interface ReadContext {
  readonly warn: Warn;
  /** The IANA zone of dates that name no offset; UTC if absent. */
  readonly zone?: string;
  readonly seed?: number;
  /** The network's nodes. If given, any other cell is a bad row and traces use these indexes. */
  readonly cells?: Ids;
  /** Turns degrees into the network's metres. */
  readonly project?: (latitude: number, longitude: number) => Point;
  readonly found?: (findings: DetectedSettings) => void;
  /** The findings are shown to the user, and nothing is replayed, so a file needs no times. */
  readonly isInspection?: boolean;
  /** The remarks that were made on this trace's files. */
  readonly remarks?: Set<string>;
}

/** A context for the files of one trace, and what is found in them. */
export function traceContext(outer: ReadContext): [ReadContext, DetectedSettings] {
  const findings: DetectedSettings = {};
  const found = (more: DetectedSettings): void => {
    Object.assign(findings, more);
    outer.found?.(more);
  };
  return [{ ...outer, found, remarks: new Set() }, findings];
}

type FileInContext = { readonly file: string; readonly context: ReadContext };

export function warnAbout({ file, context }: FileInContext, text: string, line?: number): void {
  context.warn(withLocation(text, { file, line }));
}

/** Like `warnAbout`, unless another file of the same trace has drawn the same words. */
export function remark(input: FileInContext, text: string | undefined): void {
  const { remarks } = input.context;
  if (text === undefined || remarks?.has(text)) return;
  remarks?.add(text);
  warnAbout(input, text);
}

/** Names an option in a message, both as a scenario's key and as a flag. */
export function option(key: keyof RequestTraceOptions | keyof MobilityTraceOptions): string {
  const flag = key.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`);
  return `\`${key}\` (--${flag})`;
}

import { InputError } from '../core/errors.js';
import { expandFiles } from '../formats/files.js';
import { kindOf } from '../formats/kind.js';
import type {
  FileKind,
  DetectedSettings,
  MobilityTraceOptions,
  ReadContext,
  RequestTraceOptions,
} from '../formats/options.js';
import { optionsOf, seedOf, type FileFlags } from './file-flags.js';
import { warn } from './terminal.js';

/** The files that a command was given, ready for a reader. */
export interface DataFiles {
  readonly files: readonly string[];
  readonly kind: FileKind;
  readonly options: RequestTraceOptions & MobilityTraceOptions;
  readonly context: ReadContext;
  /** Grows as the files are read. */
  readonly findings: DetectedSettings;
}

const TRACE_KEYS = ['timeUnit', 'dateOrder', 'from', 'to', 'scale', 'shift'];
const REQUEST_KEYS = ['rate', 'sample', 'where'];
const IDLE_KEYS = {
  requests: ['maxGap'],
  mobility: REQUEST_KEYS,
  topology: [...TRACE_KEYS, ...REQUEST_KEYS, 'maxGap'],
};

export async function dataFiles(
  patterns: readonly string[],
  flags: FileFlags,
  isInspection = false,
): Promise<DataFiles> {
  const given = optionsOf(flags);
  const files = expandFiles(patterns, '.');
  const kind = flags.kind ?? (await kindOf(files, given));
  if (kind === 'topology' && files.length > 1)
    throw new InputError('A topology is one file. Name just one.');

  const idle = IDLE_KEYS[kind].filter((key) => key in given);
  for (const key of idle) warn(`\`${key}\` has no effect on ${kind}.`);
  const options = Object.fromEntries(Object.entries(given).filter(([key]) => !idle.includes(key)));

  const findings: DetectedSettings = {};
  const found = (more: DetectedSettings): void => {
    const skippedRows = more.skippedRows && {
      skippedRows: more.skippedRows + (findings.skippedRows ?? 0),
    };
    Object.assign(findings, more, skippedRows);
  };
  return {
    files,
    kind,
    options,
    context: { warn, found, isInspection, zone: flags.zone, seed: seedOf(flags) },
    findings,
  };
}

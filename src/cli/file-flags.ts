import { Option, type Command } from 'commander';
import { InputError, quote } from '../core/errors.js';
import { parseQuantity, type Quantity } from '../core/units.js';
import {
  TIME_UNITS,
  type FileKind,
  type MobilityTraceOptions,
  type RequestTraceOptions,
  type TimeUnit,
} from '../formats/options.js';
import { ofFlag } from './flag-values.js';

/** The flags of the commands that read a data file. */
export interface FileFlags {
  readonly json?: boolean;
  readonly kind?: FileKind;
  readonly format?: string;
  readonly columns?: string;
  readonly header?: boolean;
  readonly delimiter?: string;
  readonly decimal?: '.' | ',';
  readonly encoding?: string;
  readonly skipBadRows?: boolean;
  readonly timeUnit?: TimeUnit;
  readonly dateOrder?: 'dmy' | 'mdy';
  readonly zone?: string;
  readonly rate?: string;
  readonly from?: string;
  readonly to?: string;
  readonly scale?: string;
  readonly shift?: string;
  readonly sample?: string;
  readonly where?: string;
  readonly maxGap?: string;
  readonly seed?: string;
}

export function addFileFlags(command: Command): Command {
  const choice = (flags: string, description: string, choices: readonly string[]): Option =>
    new Option(flags, description).choices(choices);
  return command
    .addOption(choice('--kind <kind>', 'what the file holds', ['requests', 'mobility', 'topology']))
    .option('--format <name>', 'its format, if its content misleads')
    .option('--columns <list>', 'columns by name or position, like time=4,content=movieId')
    .option('--header', 'the first row names the columns')
    .option('--no-header', 'the first row is data')
    .option('--delimiter <text>', 'what separates fields; also tab, space or none')
    .addOption(choice('--decimal <mark>', 'the decimal mark', ['.', ',']))
    .option('--encoding <name>', 'the code page, like windows-1251')
    .option('--skip-bad-rows', 'count bad rows instead of stopping at the first')
    .addOption(choice('--time-unit <unit>', 'the unit of times that are numbers', TIME_UNITS))
    .addOption(choice('--date-order <order>', 'day or month first', ['dmy', 'mdy']))
    .option('--zone <name>', 'the time zone of dates, like Asia/Shanghai (default: UTC)')
    .option('--rate <rate>', 'requests per second, for a file without times')
    .option('--from <time>', 'keep records from this time or date on')
    .option('--to <time>', 'keep records before this time or date')
    .option('--scale <factor>', 'multiply the time since the first record')
    .option('--shift <duration>', 'add this to every time')
    .option('--sample <share>', 'keep this share of the contents, like 1%')
    .option('--where <list>', 'keep requests with these values, like status=200,status=206')
    .option('--max-gap <duration>', 'users leave when their records are further apart')
    .option('--seed <number>', 'the seed of --sample (default: 1)');
}

/** The options that the flags stand for, under a scenario's keys; only those that are set. */
export function optionsOf(flags: FileFlags): RequestTraceOptions & MobilityTraceOptions {
  const { format, header, delimiter, decimal, encoding, timeUnit, dateOrder } = flags;
  const isPositive = (value: number): boolean => value > 0;
  const numberIfPlain = (text: string): string | number =>
    /^-?\d+(\.\d+)?$/.test(text) ? Number(text) : text;
  const where = pairsOf('--where', flags.where, 'method=GET,status=200');
  const columns = pairsOf('--columns', flags.columns, 'time=4,content=2');
  const options = {
    ...{ format, header, delimiter, decimal, encoding, timeUnit, dateOrder },
    columns:
      columns && Object.fromEntries(columns.map(([role, column]) => [role, numberIfPlain(column)])),
    badRows: flags.skipBadRows ? ('skip' as const) : undefined,
    rate: amount('--rate', flags.rate, 'frequency', isPositive, 'above 0'),
    from: flags.from === undefined ? undefined : numberIfPlain(flags.from),
    to: flags.to === undefined ? undefined : numberIfPlain(flags.to),
    scale: amount('--scale', flags.scale, 'share', isPositive, 'above 0'),
    shift: amount('--shift', flags.shift, 'duration', Number.isFinite, 'a duration'),
    sample: amount(
      '--sample',
      flags.sample,
      'share',
      (share) => share > 0 && share <= 1,
      'above 0 and at most 1',
    ),
    where:
      where &&
      Object.fromEntries(
        where.map(([name]) => [
          name,
          where.filter(([other]) => other === name).map(([, value]) => value),
        ]),
      ),
    maxGap: amount('--max-gap', flags.maxGap, 'duration', (gap) => gap >= 0, '0 or more'),
  };
  return Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined));
}

export function seedOf({ seed }: FileFlags): number | undefined {
  if (seed === undefined) return undefined;
  if (/^-?\d{1,15}$/.test(seed)) return Number(seed);
  throw new InputError(`${quote(seed)} is not a whole number.`, { key: '--seed' });
}

function pairsOf(
  key: string,
  list: string | undefined,
  example: string,
): [string, string][] | undefined {
  return list?.split(',').map((pair) => {
    const [, name, value] = /^([^=]+)=(.+)$/.exec(pair.trim()) ?? [];
    if (name === undefined)
      throw new InputError(`${quote(pair)} is not name=value. Write it like ${example}.`, { key });
    return [name.trim(), value.trim()];
  });
}

function amount(
  key: string,
  text: string | undefined,
  quantity: Quantity,
  isAllowed: (value: number) => boolean,
  allowed: string,
): number | undefined {
  if (text === undefined) return undefined;
  return ofFlag(key, () => {
    const value = parseQuantity(text, quantity);
    if (isAllowed(value)) return value;
    throw new InputError(`${quote(text)} is out of range. It must be ${allowed}.`);
  });
}

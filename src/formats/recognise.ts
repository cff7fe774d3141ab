import { InputError, quote } from '../core/errors.js';
import type { MobilityReader } from './mobility/sink.js';
import { option, type FileKind, type FileOptions, type ReadContext } from './options.js';
import * as signatures from './signatures.js';
import { LAYOUTS } from './table/layouts.js';
import type { Table } from './table/row.js';
import { withInput, type Input } from './text/input.js';
import { headLines } from './text/lines.js';
import type { RequestReader } from './requests/sink.js';
import type { TopologyReader } from './topologies/graph.js';

/** What a format's module exports. A table may hold any kind of data. */
interface Modules {
  table: { open(input: Input): Table | Promise<Table> };
  requests: { read: RequestReader };
  mobility: { read: MobilityReader };
  topology: { read: TopologyReader };
}

export type Format<Holds extends keyof Modules = keyof Modules> = {
  [H in Holds]: {
    readonly name: string;
    readonly holds: H;
    readonly matches: (head: signatures.FileHead) => boolean;
    readonly load: () => Promise<Modules[H]>;
  };
}[Holds];

const ORACLE_GENERAL: Format = {
  name: 'oracleGeneral',
  holds: 'requests',
  matches: () => false,
  load: () => import('./requests/oracle-general.js'),
};
const PARQUET: Format = {
  name: 'parquet',
  holds: 'table',
  matches: () => false,
  load: () => import('./table/parquet.js'),
};
const DELIMITED: Format = {
  name: 'csv',
  holds: 'table',
  matches: () => false,
  load: () => import('./table/delimited.js'),
};

/**
 * The first whose signature matches is taken; other text is delimited. Readers load when needed.
 */
const FORMATS: readonly Format[] = [
  ORACLE_GENERAL,
  PARQUET,
  DELIMITED,
  {
    name: 'w3c',
    holds: 'table',
    matches: signatures.w3c,
    load: async () => (await import('./requests/logs.js')).w3c,
  },
  {
    name: 'sumo-fcd',
    holds: 'mobility',
    matches: signatures.sumoFcd,
    load: () => import('./mobility/sumo-fcd.js'),
  },
  {
    name: 'sndlib',
    holds: 'topology',
    matches: signatures.sndlib,
    load: () => import('./topologies/sndlib.js'),
  },
  {
    name: 'graphml',
    holds: 'topology',
    matches: signatures.xml,
    load: () => import('./topologies/graphml.js'),
  },
  {
    name: 'gml',
    holds: 'topology',
    matches: signatures.gml,
    load: () => import('./topologies/gml.js'),
  },
  {
    name: 'brite',
    holds: 'topology',
    matches: signatures.brite,
    load: () => import('./topologies/brite.js'),
  },
  {
    name: 'ndnsim',
    holds: 'topology',
    matches: signatures.ndnSim,
    load: () => import('./topologies/ndnsim.js'),
  },
  {
    name: 'rocketfuel',
    holds: 'topology',
    matches: signatures.rocketfuel,
    load: () => import('./topologies/rocketfuel.js'),
  },
  {
    name: 'networkx-edges',
    holds: 'topology',
    matches: signatures.networkxEdges,
    load: () => import('./topologies/networkx-edges.js'),
  },
  {
    name: 'geojson',
    holds: 'topology',
    matches: signatures.geoJson,
    load: () => import('./topologies/geojson.js'),
  },
  {
    name: 'jsonl',
    holds: 'table',
    matches: signatures.jsonRecords,
    load: () => import('./table/json-records.js'),
  },
  {
    name: 'node-link',
    holds: 'topology',
    matches: signatures.jsonObject,
    load: () => import('./topologies/node-link.js'),
  },
  {
    name: 'jocad',
    holds: 'topology',
    matches: signatures.yamlTopology,
    load: () => Promise.resolve({ read: () => Promise.resolve(undefined) }),
  },
  {
    name: 'ns-2',
    holds: 'mobility',
    matches: signatures.ns2,
    load: () => import('./mobility/ns-2.js'),
  },
  {
    name: 'one',
    holds: 'mobility',
    matches: signatures.one,
    load: () => import('./mobility/one.js'),
  },
  {
    name: 'bonnmotion',
    holds: 'mobility',
    matches: signatures.bonnMotion,
    load: () => import('./mobility/bonnmotion.js'),
  },
  {
    name: 'common-log',
    holds: 'table',
    matches: signatures.commonLog,
    load: async () => (await import('./requests/logs.js')).commonLog,
  },
  {
    name: 'squid',
    holds: 'table',
    matches: signatures.squid,
    load: async () => (await import('./requests/logs.js')).squid,
  },
];

/** Gives nothing for a layout with a header, which may come in any syntax. */
function formatNamed(given: string): Format | undefined {
  const name = given.toLowerCase();
  const layout = LAYOUTS.find((known) => known.name === name);
  if (layout) return layout.header ? undefined : DELIMITED;
  const format = FORMATS.find((known) => known.name.toLowerCase() === name);
  if (format) return format;
  const names = [...new Set([...FORMATS, ...LAYOUTS].flatMap((known) => known.name ?? []))].sort();
  throw new InputError(`${option('format')} is ${quote(given)}. Choose from: ${names.join(', ')}.`);
}

/** Opens a file for `work`, in the format that the user named or that its content shows. */
export function withAnyFormat<T>(
  file: string,
  expected: FileKind | undefined,
  options: FileOptions,
  context: ReadContext,
  work: (input: Input, format: Format) => Promise<T>,
): Promise<T> {
  const named = options.format === undefined ? undefined : formatNamed(options.format);
  const recognised = (input: Input): Format => {
    if (options.delimiter !== undefined) return DELIMITED;
    const head = {
      file,
      expected,
      hasColumns: options.columns !== undefined,
      isWhole: input.isWhole,
      lines: headLines(input, 200),
    };
    return FORMATS.find(({ matches }) => matches(head)) ?? DELIMITED;
  };
  const open = (input: Input): Promise<T> => {
    const binary =
      input.isBinary && (signatures.parquet(input.head) ? PARQUET : (named ?? ORACLE_GENERAL));
    const format = binary || (named ?? recognised(input));
    context.found?.({ format: format.name });
    return work(input, format);
  };
  return withInput(
    file,
    options,
    context,
    open,
    (head) =>
      signatures.parquet(head) ||
      (named ? [ORACLE_GENERAL, PARQUET].includes(named) : signatures.oracleGeneral(head)),
  );
}

const NOUNS = {
  requests: 'a request trace',
  mobility: 'a mobility trace',
  topology: 'a topology',
  table: 'a table',
};

/** The same, for a file that must be a table or hold one kind of data. */
export function withFormat<Holds extends keyof Modules, T>(
  file: string,
  holds: Holds,
  options: FileOptions,
  context: ReadContext,
  work: (input: Input, format: Format<Holds | 'table'>) => Promise<T>,
): Promise<T> {
  return withAnyFormat(
    file,
    holds === 'table' ? undefined : holds,
    options,
    context,
    (input, format) => {
      if (format.holds === 'table' || format.holds === holds)
        return work(input, format as Format<Holds | 'table'>);
      throw new InputError(
        `This reads as ${NOUNS[format.holds]} (${format.name}), but ${NOUNS[holds]} is needed. Check the path, or set ${option('format')}.`,
      );
    },
  );
}

export async function openTable(input: Input, format: Format<'table'>): Promise<Table> {
  return (await format.load()).open(input);
}

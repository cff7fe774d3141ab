import { printable } from '../core/printable.js';
import {
  formatBandwidth,
  formatDuration,
  formatFixed,
  formatShare,
  formatSize,
} from '../core/units.js';
import { readMobility } from '../formats/mobility/read.js';
import type { FileKind, ReadContext } from '../formats/options.js';
import { traceStatistics } from '../formats/requests/statistics.js';
import { readRequests } from '../formats/requests/read.js';
import { describeTime } from '../formats/timeline.js';
import { readTopology } from '../formats/topologies/read.js';
import { yamlText } from '../formats/yaml.js';
import { dataFiles, type DataFiles } from './data-files.js';
import type { FileFlags } from './file-flags.js';
import { print, printJson } from './terminal.js';

interface Inspection {
  /** For --json. */
  readonly facts: Record<string, unknown>;
  /** The same for people; a fact that does not apply is false. */
  readonly lines: Record<string, string | false | undefined>;
  /** The keys with which a scenario reads the file. */
  readonly scenario: Record<string, unknown>;
}

/** A path, a glob or a list of them. */
type Source = string | readonly string[];

const span = (start: number, end: number): Inspection['lines'] => ({
  start: describeTime(start),
  end: describeTime(end),
  duration: formatDuration(end - start),
});

async function inspectRequests(
  { files, options, context, findings }: DataFiles,
  source: Source,
): Promise<Inspection> {
  const trace = await readRequests(files, options, context);
  const needsRate = findings.times === 'none' && options.rate === undefined;
  const { records, start, end } = trace;
  const [users, contents, cells] = [trace.users.count, trace.contents.count, trace.cells.count];
  const { contentsWithoutSize, ...profile } = traceStatistics(trace);
  const { bytes, uniqueBytes, oneTimeContents, zipfExponent } = profile;
  return {
    facts: {
      records,
      users,
      contents,
      cells,
      ...profile,
      ...(needsRate ? { start: null, end: null } : { start, end }),
    },
    lines: {
      records: formatFixed(records),
      users: users > 0 && formatFixed(users),
      cells: cells > 0 && formatFixed(cells),
      contents: formatFixed(contents),
      'one-time contents': `${formatFixed(oneTimeContents)} (${formatShare(oneTimeContents / contents)})`,
      'Zipf exponent': zipfExponent?.toFixed(2),
      bytes:
        bytes === null ? 'no sizes in the file' : `${formatFixed(bytes)} (${formatSize(bytes)})`,
      'unique bytes':
        uniqueBytes !== null && `${formatFixed(uniqueBytes)} (${formatSize(uniqueBytes)})`,
      ...(needsRate ? {} : span(start, end)),
    },
    scenario: {
      requests: { trace: source, ...options, ...(needsRate && { rate: 1 }) },
      ...(contentsWithoutSize > 0 && { contents: { size: '200MB' } }),
    },
  };
}

async function inspectMobility(
  { files, options, context }: DataFiles,
  source: Source,
): Promise<Inspection> {
  const {
    rows: records,
    units: places,
    start,
    end,
    bounds,
    ...trace
  } = await readMobility(files, options, context);
  const [users, cells] = [trace.users.count, trace.cells.count];
  const extent = (axis: 'x' | 'y'): string | undefined =>
    bounds?.map((corner) => Number(corner[axis].toPrecision(8))).join(' to ');
  return {
    facts: { records, users, places, ...(bounds ? { bounds } : { cells }), start, end },
    lines: {
      records: formatFixed(records),
      users: formatFixed(users),
      cells: !bounds && formatFixed(cells),
      [places === 'degrees' ? 'longitude' : 'x (m)']: extent('x'),
      [places === 'degrees' ? 'latitude' : 'y (m)']: extent('y'),
      ...span(start, end),
    },
    scenario: { mobility: { trace: source, ...options } },
  };
}

async function inspectTopology({
  files: [file],
  options,
  context,
}: DataFiles): Promise<Inspection> {
  const topology = await readTopology(file, options, context);
  if (!topology) return inspectOwnTopology(file, context);
  const { nodes, links, kind } = topology;
  const nodesWithPosition = nodes.filter(({ latitude, x }) => (latitude ?? x) !== undefined).length;
  const speeds = Float64Array.from(links.flatMap(({ bandwidth }) => bandwidth ?? [])).sort();
  const speedRange =
    speeds.length > 0
      ? `, ${formatBandwidth(speeds[0])} to ${formatBandwidth(speeds[speeds.length - 1])}`
      : '';
  return {
    facts: {
      nodes: nodes.length,
      links: links.length,
      nodesWithPosition,
      linksWithBandwidth: speeds.length,
    },
    lines: {
      nodes: `${formatFixed(nodes.length)} (${formatFixed(nodesWithPosition)} with a position)`,
      links:
        links.length === 0
          ? '0'
          : `${formatFixed(links.length)} (${formatFixed(speeds.length)} with a bandwidth${speedRange})`,
    },
    scenario: {
      topology: {
        file,
        ...options,
        storage: '10GB',
        // With a gateway, no link is added.
        ...(kind === 'sites' ? { nearest: 3 } : { gateways: 'central', backhaul: '10Gbps' }),
      },
    },
  };
}

async function inspectOwnTopology(file: string, context: ReadContext): Promise<Inspection> {
  const { draftOfFile } = await import('./topology-file.js');
  const { nodes, links } = (await draftOfFile(file, {}, context)).draft;
  const pairs = new Set(links.map(({ between }) => between.toSorted().join())).size;
  context.found?.({ format: 'jocad' });
  return {
    facts: { nodes: nodes.length, links: pairs },
    lines: { nodes: formatFixed(nodes.length), links: formatFixed(pairs) },
    scenario: { topology: { file } },
  };
}

const INSPECTORS: Record<FileKind, (data: DataFiles, source: Source) => Promise<Inspection>> = {
  requests: inspectRequests,
  mobility: inspectMobility,
  topology: inspectTopology,
};

/** `jocad inspect`: says what data files hold, and how a scenario reads them. */
export async function run(patterns: string[], flags: FileFlags): Promise<void> {
  const data = await dataFiles(patterns, flags, true);
  const { kind, files, findings, context } = data;
  const { facts, lines, scenario } = await INSPECTORS[kind](
    data,
    patterns.length === 1 ? patterns[0] : patterns,
  );
  // With the guesses written out, a run has none to warn of. Several files may differ.
  const { guessedFormat, guessedColumns } = files.length === 1 ? findings : {};
  const keys = scenario[kind] as DataFiles['options'];
  scenario[kind] = {
    ...keys,
    format: guessedFormat ?? keys.format,
    columns: guessedColumns ? { ...guessedColumns, ...keys.columns } : keys.columns,
  };
  const snippet = yamlText({ seed: context.seed, zone: context.zone, ...scenario });
  if (flags.json) {
    return printJson({ kind, files: files.length, ...findings, ...facts, scenario: snippet });
  }
  const { format, compression, encoding, delimiter, columns = {}, times, skippedRows } = findings;
  const rows = Object.entries({
    kind,
    files: files.length > 1 && formatFixed(files.length),
    format: [format, delimiter && `delimiter ${delimiter}`, encoding, compression]
      .filter(Boolean)
      .join(', '),
    columns: Object.entries(columns)
      .map(([role, column]) => `${role}=${column}`)
      .join(', '),
    times,
    'skipped rows': skippedRows && formatFixed(skippedRows),
    ...lines,
  });
  for (const [label, value] of rows) if (value) print(label.padEnd(19) + printable(String(value)));
  print(
    `\n# For a scenario in this folder; sizes, storage and rates that you did not give are examples.\n${snippet.trimEnd()}`,
  );
}

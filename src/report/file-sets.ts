/* The files of a results folder: their names, and how to know them where no manifest lists them. */
import { createHash } from 'node:crypto';
import { join } from 'node:path';
import { textOf } from '../formats/manifest.js';
import { namesIn, type FileSet } from '../formats/output-folder.js';
import { RESULTS_FILE, type StoredResults } from './stored.js';

export const REPORT_FILE = 'report.html';
export const CHARTS_FOLDER = 'charts';
const PLACEMENTS_FOLDER = 'placements';

type Format = StoredResults['format'];

/** The tables that results of each format always have. */
export const TABLE_FILES: Record<Format, readonly string[]> = {
  'jocad-run': ['results.csv', 'windows.csv', 'nodes.csv', 'links.csv'],
  'jocad-solve': ['results.csv', 'nodes.csv'],
  'jocad-validation': ['results.csv', 'nodes.csv'],
  'jocad-sweep': ['results.csv'],
  'jocad-paper': ['claims.csv', 'delays.csv', 'hits.csv'],
};

const FIGURE =
  '(mean-delay|p95-delay|((local|global)-)?hit-rate|((fill|total)-)?backhaul-(bytes|share|utilisation)|regret|requests|handovers)';
const PLACEMENT_CHARTS = `(nodes-)?${FIGURE}|sources|placement`;
const CHART_NAMES: Record<Format, string> = {
  'jocad-run': `${PLACEMENT_CHARTS}|${FIGURE}-over-time|delay-distribution|map`,
  'jocad-solve': PLACEMENT_CHARTS,
  'jocad-validation': '(nodes-)?three-delays|effects|(error|delay)-against-load',
  'jocad-sweep': `(node-\\d+-)?${FIGURE}|search`,
  'jocad-paper': `${PLACEMENT_CHARTS}|optimum|(gain|storage|contents|nodes)-(mesh|ring)(-node|-hits-[a-z]+)?`,
};

/** Whether a report may have a chart at this path, before the results say which ones it has. */
export function isChartFile(format: Format, name: string): boolean {
  return new RegExp(`^${CHARTS_FOLDER}/(${CHART_NAMES[format]})(-\\d+)?\\.svg$`, 'i').test(name);
}

const RESERVED_ON_WINDOWS = /^(con|prn|aux|nul|com\d|lpt\d)$/i;

/** Paths that are safe on any file system and differ there, even where case does not count. */
export function placementFiles(policies: readonly string[]): string[] {
  const taken = new Set<string>();
  const folded = (name: string): string => name.toUpperCase().toLowerCase();
  return policies.map((policy) => {
    const stem = stemOf(policy.normalize(), /[^\p{L}\p{M}\p{Nd}_-]+/gu);
    let name = stem;
    for (let copy = 2; taken.has(folded(name)) || RESERVED_ON_WINDOWS.test(name); copy++)
      name = `${stem}-${copy}`;
    taken.add(folded(name));
    return `${PLACEMENTS_FOLDER}/${name}.json`;
  });
}

function stemOf(policy: string, unsafe: RegExp): string {
  const safe = policy.replace(unsafe, '-').replace(/^-+|-+$/g, '');
  return [...safe].slice(0, 60).join('') || 'policy';
}

const TABLE_HEADERS = Object.entries({
  'results.csv': /^(policy,(algorithm,delivery|staticDelay),|(.*,)?policy,replications,)/,
  'nodes.csv': /^policy,node,(requests|meanDelay|staticDelay),/,
  'windows.csv': /^policy,start,requests,/,
  'links.csv': /^policy,link,bytes,/,
  'loads.csv': /^load,requestRate,policy,/,
  'claims.csv': /^graph,topic,text,/,
  'delays.csv': /^experiment,graph,x,policy,/,
  'hits.csv': /^experiment,graph,x,policy,/,
});

export const RESULTS_SET: FileSet = {
  name: 'results',
  recognise(folder, wanted) {
    const head = (name: string): string => textOf(join(folder, name), 1 << 16);
    if (!head(RESULTS_FILE).startsWith('{"format":"jocad-')) return [];
    const tables = TABLE_HEADERS.filter(([name, header]) => header.test(head(name)));
    // Any other placement may be a copy that the user made to keep it.
    const named = [...wanted, ...storedPlacementFiles(folder)];
    const placements = namesIn(folder, PLACEMENTS_FOLDER).filter(
      (name) => named.includes(name) && head(name).startsWith('{\n "format": "jocad-placement",'),
    );
    return [RESULTS_FILE, ...tables.map(([name]) => name), ...placements];
  },
};

/** Of the policies in the folder's results, as they are named now and as 0.1.0 named them. */
function storedPlacementFiles(folder: string): string[] {
  try {
    const stored = JSON.parse(textOf(join(folder, RESULTS_FILE))) as {
      policies: { name: string }[];
    };
    const names = stored.policies.map(({ name }) => name);
    const stems = names.map((name) => stemOf(name, /[^\w-]+/g));
    const plain = stems.map((stem) => `${PLACEMENTS_FOLDER}/${stem}.json`);
    return [...placementFiles(names), ...placementFiles(stems), ...plain];
  } catch {
    return [];
  }
}

export const REPORT_SET: FileSet = {
  name: 'report',
  recognise(folder) {
    const isPage = textOf(join(folder, REPORT_FILE)).includes('<footer>Computed by jocad ');
    const charts = namesIn(folder, CHARTS_FOLDER).filter((name) => {
      const text = name.endsWith('.svg') ? textOf(join(folder, name)) : '';
      return text === withChecksum(name, text.slice(0, text.lastIndexOf(CHECKSUM_MARK)));
    });
    return isPage ? [REPORT_FILE, ...charts] : charts;
  },
};

const CHECKSUM_MARK = '<!-- jocad ';

/** The checksum covers the name and the text, so a chart that was renamed or edited is the user's. */
export function withChecksum(name: string, svg: string): string {
  const file = name.slice(CHARTS_FOLDER.length + 1);
  const checksum = createHash('sha256').update(file).update(svg).digest('hex').slice(0, 16);
  return `${svg}${CHECKSUM_MARK}${checksum} -->\n`;
}

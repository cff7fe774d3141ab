import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { onFile } from '../../formats/files.js';
import { writeFileAtomic } from '../../formats/output.js';
import { svgFile } from '../charts/chart.js';
import type { StoredResults } from '../stored.js';
import { CHARTS_FOLDER, chartsOf, pageOf, type Report } from './page.js';

export const REPORT_FILE = 'report.html';

/** Writes report.html and charts/*.svg. The same results give the same bytes. */
export async function writeReport(folder: string, results: StoredResults): Promise<void> {
  writePage(folder, await reportOf(results));
}

/** The chart library loads only here, because it takes longer than a small run. */
async function reportOf(results: StoredResults): Promise<Report> {
  switch (results.format) {
    case 'jocad-run':
      return (await import('./run.js')).runReport(results);
    case 'jocad-solve':
      return (await import('./solve.js')).solveReport(results);
    case 'jocad-sweep':
      return (await import('./sweep.js')).sweepReport(results);
    case 'jocad-validation':
      return (await import('./validation.js')).validationReport(results);
    case 'jocad-paper':
      return (await import('../paper/page.js')).paperReport(results);
  }
}

/** Also removes the charts that an earlier one left in the folder. */
function writePage(folder: string, report: Report): void {
  const files = new Map<string, string>();
  for (const chart of chartsOf(report)) {
    const file = `${chart.name}.svg`;
    if (!CHART_FILE.test(file) || files.has(file)) throw new Error(`Bad chart name: ${file}`);
    files.set(file, sealed(file, svgFile(chart)));
  }
  const page = pageOf(report);
  const charts = join(folder, CHARTS_FOLDER);
  for (const [file, text] of files) writeFileAtomic(join(charts, file), text);
  writeFileAtomic(join(folder, REPORT_FILE), page);
  removeStale(charts, files);
}

const CHART_FILE = /^[a-z0-9-]+\.svg$/;
const SEAL = '<!-- jocad ';

/** Adds a checksum of the name and the text, so a chart that was renamed or edited is the user's. */
function sealed(file: string, svg: string): string {
  const checksum = createHash('sha256').update(file).update(svg).digest('hex').slice(0, 16);
  return `${svg}${SEAL}${checksum} -->\n`;
}

function removeStale(charts: string, current: ReadonlyMap<string, string>): void {
  if (!existsSync(charts)) return;
  for (const entry of onFile('read', charts, () => readdirSync(charts, { withFileTypes: true }))) {
    if (!entry.isFile() || !CHART_FILE.test(entry.name) || current.has(entry.name)) continue;
    const path = join(charts, entry.name);
    if (isSealed(path, entry.name)) onFile('write', path, () => rmSync(path, { force: true }));
  }
}

function isSealed(path: string, file: string): boolean {
  try {
    const text = readFileSync(path, 'utf8');
    return text === sealed(file, text.slice(0, text.lastIndexOf(SEAL)));
  } catch {
    // What cannot be read is not known to be ours.
    return false;
  }
}

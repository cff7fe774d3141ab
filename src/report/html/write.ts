import { OutputFolder } from '../../formats/output-folder.js';
import { svgFile } from '../charts/chart.js';
import { CHARTS_FOLDER, REPORT_FILE, REPORT_SET, withChecksum } from '../file-sets.js';
import type { StoredResults } from '../stored.js';
import { chartsOf, pageOf, type Report } from './page.js';

/**
 * Writes report.html and charts/*.svg in place of an earlier report. The same results give the
 * same bytes.
 */
export async function writeReport(folder: string, results: StoredResults): Promise<void> {
  const report = await reportOf(results);
  const texts: Record<string, string> = {};
  for (const chart of chartsOf(report)) {
    const name = `${CHARTS_FOLDER}/${chart.name}.svg`;
    if (!/^[a-z0-9-]+$/.test(chart.name) || name in texts) throw new Error(`Bad chart: ${name}`);
    texts[name] = withChecksum(name, svgFile(chart));
  }
  new OutputFolder(folder).replaceTexts(REPORT_SET, { ...texts, [REPORT_FILE]: pageOf(report) });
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

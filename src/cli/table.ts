import { select } from '../report/export/selection.js';
import { tableText, type TableFormat } from '../report/export/table.js';
import { loadResults, resultsFileIn } from '../report/load.js';
import type { SelectionFlags } from './export-commands.js';
import { print, warn } from './terminal.js';

interface TableFlags extends SelectionFlags {
  readonly figures: string;
  readonly format: TableFormat;
}

export function run(dir: string, flags: TableFlags): void {
  const figures = [...new Set(flags.figures.split(',').map((name) => name.trim()))];
  const results = loadResults(resultsFileIn(dir));
  const selection = select(results, { ...flags, figures, figuresFlag: '--figures', warn });
  print(tableText(selection, flags.format, warn));
}

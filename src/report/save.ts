import { join } from 'node:path';
import { AtomicFile, writeFileAtomic } from '../formats/output.js';
import { placementFileText } from '../scenario/placement-file.js';
import { runTables, solveTables, validationTables, type CsvTables } from './csv-tables.js';
import { paperTables } from './paper/csv-tables.js';
import { RESULTS_FILE, type StoredResults } from './stored.js';
import { sweepCsv } from './sweep-csv.js';

/** Finds out before the work, not after it, that results cannot be saved in `folder`. */
export function checkWritable(folder: string): void {
  new AtomicFile(join(folder, RESULTS_FILE)).discard();
}

/** Writes results.json, the CSV tables, the placements and the report. */
export async function saveResults(folder: string, results: StoredResults): Promise<void> {
  writeFileAtomic(join(folder, RESULTS_FILE), `${JSON.stringify(results)}\n`);
  for (const [name, lines] of Object.entries(tablesOf(results)))
    writeFileAtomic(join(folder, name), lines);
  if (results.format === 'jocad-run' || results.format === 'jocad-solve') {
    const names = fileNames(results.policies.map(({ name }) => name));
    results.policies.forEach(({ placement }, index) => {
      if (placement)
        writeFileAtomic(
          join(folder, 'placements', `${names[index]}.json`),
          placementFileText(placement),
        );
    });
  }
  const { writeReport } = await import('./html/write.js');
  await writeReport(folder, results);
}

function tablesOf(results: StoredResults): CsvTables {
  switch (results.format) {
    case 'jocad-run':
      return runTables(results);
    case 'jocad-solve':
      return solveTables(results);
    case 'jocad-validation':
      return validationTables(results);
    case 'jocad-sweep':
      return { 'results.csv': sweepCsv(results) };
    case 'jocad-paper':
      return paperTables(results);
  }
}

/** Names that are safe on any file system and differ there, even where case does not count. */
function fileNames(names: readonly string[]): string[] {
  const taken = new Set(['con', 'prn', 'aux', 'nul']);
  return names.map((name) => {
    const stem =
      name
        .replace(/[^A-Za-z0-9_-]+/g, '-')
        .replace(/^-+|-+$/g, '')
        .slice(0, 60) || 'policy';
    let unique = stem;
    for (let copy = 2; taken.has(unique.toLowerCase()); copy++) unique = `${stem}-${copy}`;
    taken.add(unique.toLowerCase());
    return unique;
  });
}

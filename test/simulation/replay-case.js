import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { folderWith, jocad } from '../support.js';

export function readCsv(file) {
  const [header, ...rows] = readFileSync(file, 'utf8')
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(','));
  return rows.map((row) => Object.fromEntries(header.map((name, column) => [name, row[column]])));
}

/** Replays each case of a reference folder and compares the log with it, request by request. */
export function checkReplayCases(t, folder, tolerance = 1e-5) {
  for (const name of readdirSync(folder)) {
    const log = join(folderWith(t), 'log.csv');
    const { status, stderr } = jocad(['run', join(folder, name, 'scenario.json'), '--log', log]);
    t.equal(status, 0, `${name} runs`, { stderr });
    const byTime = (a, b) => a.time - b.time || (a.user ?? '').localeCompare(b.user ?? '');
    const expected = readCsv(join(folder, name, 'expected.csv')).sort(byTime);
    const actual = readCsv(log).sort(byTime);
    const lookups = (rows) =>
      rows.map(({ time, user = '', content, cell, source }) => [
        +time,
        user,
        content,
        cell,
        source,
      ]);
    t.strictSame(lookups(actual), lookups(expected), `${name}: same cells and sources`);
    const worst = Math.max(
      ...expected.map((row, index) => Math.abs(row.delay - actual[index].delay)),
    );
    t.ok(worst <= tolerance, `${name}: delays differ by at most ${worst} s`);
  }
}

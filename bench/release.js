// This build beside another one of jocad, whose dist/bin/jocad.js JOCAD_RELEASE names.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { bin, inScratchFolder, inTurns, measureProcess, round, show } from './measure.js';
import { writeTrace } from './readers/traces.js';
import { fixedPolicy, grid, oneCache } from './simulation/scenarios.js';

export default async function run() {
  const release = process.env.JOCAD_RELEASE;
  if (!release) return console.log('  JOCAD_RELEASE is not set, so there is nothing to compare.');
  await inScratchFolder(async (cwd) => {
    const [csv, oracle] = ['trace.csv', 'trace.oracleGeneral'].map((name) => join(cwd, name));
    writeTrace({ requests: 10e6, contents: 1e6, csv, oracle });
    const moving = (cells, users) =>
      grid({
        cells,
        users,
        contents: 10_000,
        requests: 10e6,
        policies: [fixedPolicy(cells, 10_000)],
      });
    for (const [work, scenario] of Object.entries({
      '10M requests, csv, fifo': oneCache(csv, 'fifo'),
      '10M requests, csv, lru': oneCache(csv, 'lru'),
      '10M requests, oracleGeneral, fifo': oneCache(oracle, 'fifo'),
      '10M requests, oracleGeneral, lru': oneCache(oracle, 'lru'),
      '100 nodes, 100,000 moving users': moving(100, 100_000),
      '1,000 nodes, 1M moving users': moving(1000, 1e6),
    })) {
      writeFileSync(join(cwd, 's.json'), JSON.stringify(scenario));
      const cpuOf = (program) => () =>
        measureProcess(process.execPath, [program, 'run', 's.json', '--json'], { cwd, runs: 1 })
          .cpu;
      const { results, ratio } = await inTurns([bin, release].map(cpuOf), (a, b) => a / b);
      const detail = results.map((cpu) => `${round(cpu)} s`).join(' against ');
      show(work, ratio, "x the release's CPU", { atMost: 1, detail });
    }
  });
}

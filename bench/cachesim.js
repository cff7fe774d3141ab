// One cache over a long trace, whole process, beside libCacheSim's cachesim where it is on PATH.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import {
  bin,
  costOf,
  findProgram,
  inScratchFolder,
  inTurns,
  measureProcess,
  show,
} from './measure.js';
import { writeTrace } from './readers/traces.js';
import { oneCache } from './simulation/scenarios.js';

const REQUESTS = 10e6;
const CSV_COLUMNS = [
  '-t',
  'time-col=1,obj-id-col=2,obj-size-col=3,obj-id-is-num=true,delimiter=,,has-header=true',
];

export default async function run() {
  const cachesim = findProgram('cachesim');
  if (!cachesim) console.log('  cachesim is not on PATH, so there are no ratios.');
  await inScratchFolder(async (cwd) => {
    const files = { csv: join(cwd, 'trace.csv'), oracleGeneral: join(cwd, 'trace.oracleGeneral') };
    writeTrace({ requests: REQUESTS, contents: 1e6, csv: files.csv, oracle: files.oracleGeneral });
    for (const [format, policy, atMost] of [
      ['csv', 'fifo', 0.6],
      ['csv', 'lru', 0.8],
      ['csv', 's3-fifo', 1],
      ['csv', 'sieve', 1],
      ['csv', 'arc', 1],
      ['oracleGeneral', 'fifo', 1],
      ['oracleGeneral', 'lru', 1],
    ]) {
      writeFileSync(join(cwd, 'scenario.json'), JSON.stringify(oneCache(files[format], policy)));
      const args = [files[format], format, policy.replace('-', ''), '2gb', '--num-thread=1'];
      const once = { cwd, runs: 1 };
      const { results, ratio } = await inTurns(
        [
          () => measureProcess(process.execPath, [bin, 'run', 'scenario.json', '--json'], once),
          () =>
            cachesim &&
            measureProcess(cachesim, [...args, ...(format === 'csv' ? CSV_COLUMNS : [])], once),
        ],
        (ours, peer) => ours.cpu / (peer?.cpu ?? 1),
      );
      const [ours, peer] = results;
      const misses = 1 - JSON.parse(ours.stdout).policies[0].hitRate.mean;
      const work = `10M requests, ${format}, ${policy}`;
      const detail = `${costOf(ours)}, misses ${misses.toFixed(4)}`;
      if (!peer) {
        show(work, REQUESTS / 1e6 / ours.cpu, 'M requests/s', { detail });
        continue;
      }
      const theirs = `cachesim ${costOf(peer)}, misses ${/miss ratio ([\d.]+)/.exec(peer.stdout)?.[1]}`;
      show(work, ratio, "x cachesim's CPU", { atMost, detail: `${detail}; ${theirs}` });
    }
  });
}

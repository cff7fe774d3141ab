// One cache over a long trace, whole process, beside libCacheSim's cachesim where it is on PATH.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { bin, findProgram, inScratchFolder, measureProcess, round, show } from './measure.js';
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
  await inScratchFolder((cwd) => {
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
      const ours = measureProcess(process.execPath, [bin, 'run', 'scenario.json', '--json'], {
        cwd,
      });
      const misses = 1 - JSON.parse(ours.stdout).policies[0].hitRate.mean;
      const figures = ({ cpu, peakMB }, missRatio) =>
        `${round(cpu)} s, ${round(peakMB)} MB, misses ${missRatio}`;
      const work = `10M requests, ${format}, ${policy}`;
      if (!cachesim) {
        show(work, REQUESTS / 1e6 / ours.cpu, 'M requests/s', {
          detail: figures(ours, misses.toFixed(4)),
        });
        continue;
      }
      const args = [
        files[format],
        format,
        policy.replace('-', ''),
        '2gb',
        '--num-thread=1',
        ...(format === 'csv' ? CSV_COLUMNS : []),
      ];
      const peer = measureProcess(cachesim, args, { cwd });
      const detail = `${figures(ours, misses.toFixed(4))}; cachesim ${figures(peer, /miss ratio ([\d.]+)/.exec(peer.stdout)?.[1])}`;
      show(work, ours.cpu / peer.cpu, "x cachesim's CPU", { atMost, detail });
    }
  });
}

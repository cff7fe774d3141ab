// Shared links and max-min flows beside SimGrid, where g++ and its headers are installed.
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { inScratchFolder, measureProcess, median, round, RUNS, show } from './measure.js';

const here = (file) => fileURLToPath(new URL(`simgrid/${file}`, import.meta.url));

const PURE_MAX_MIN = [
  'model:CM02',
  'crosstraffic:0',
  'TCP-gamma:0',
  'bandwidth-factor:1',
  'latency-factor:1',
];
const FLAGS = [
  ...PURE_MAX_MIN.map((setting) => `--cfg=network/${setting}`),
  '--cfg=contexts/stack-size:64',
  '--log=root.thres:error',
];

/** Hops, cells, transfers at once, transfers that SimGrid runs, and the target. */
const CASES = [
  [1, 10, 100, 300_000, 5],
  [1, 10, 1000, 50_000, 30],
  [3, 10, 100, 30_000, 5],
  [3, 10, 1000, 10_000, 30],
  [3, 100, 100, 20_000],
  [3, 100, 1000, 10_000, 30],
];
/** We run so many times as long, because the first tenth of a second goes into compiling. */
const LONGER = 20;

function transfersPerSecond(command, args, [hops, cells, atOnce], transfers, runs = RUNS) {
  const samples = Array.from({ length: runs }, () =>
    measureProcess(command, [...args, ...[hops, cells, atOnce, transfers / atOnce].map(String)], {
      runs: 1,
    }),
  );
  const printed = samples.map(({ stdout }) => stdout.split(' ').map(Number));
  return {
    rate: transfers / median(printed.map(([, cpu]) => cpu)),
    end: printed[0][0],
    peakMB: samples[0].peakMB,
  };
}

export default async function run() {
  await inScratchFolder((folder) => {
    const driver = join(folder, 'driver');
    const hasPeer =
      spawnSync('g++', ['-O2', '-std=c++17', here('driver.cpp'), '-lsimgrid', '-o', driver])
        .status === 0;
    if (!hasPeer)
      console.log('  SimGrid is lacking (Debian: g++ and libsimgrid-dev), so there are no ratios.');
    for (const shape of CASES) {
      const [hops, cells, atOnce, transfers, atLeast] = shape;
      const work = `${hops === 1 ? `shared, ${cells} links` : `pipelined, 3 links, ${cells} cells`}, ${atOnce} at once`;
      const ours = transfersPerSecond(
        process.execPath,
        [here('loop.js')],
        shape,
        LONGER * transfers,
      );
      const figures = ({ rate, peakMB }) => `${round(rate / 1000)}k/s, ${round(peakMB)} MB`;
      if (!hasPeer) {
        show(work, ours.rate / 1000, 'k transfers/s', { detail: `${round(ours.peakMB)} MB` });
        continue;
      }
      const peer = transfersPerSecond(driver, FLAGS, shape, transfers);
      // Compared on a short run, because the closed loop amplifies rounding errors.
      const [ourEnd, peerEnd] = [
        [process.execPath, [here('loop.js')]],
        [driver, FLAGS],
      ].map((program) => transfersPerSecond(...program, shape, 5 * atOnce, 1).end);
      const detail = `${figures(ours)}; SimGrid ${figures(peer)}; end times differ by ${Math.abs(ourEnd / peerEnd - 1).toExponential(0)}`;
      show(work, ours.rate / peer.rate, 'x SimGrid', { atLeast, detail });
    }
  });
}

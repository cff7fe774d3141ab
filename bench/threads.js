// A sweep on one thread and on two, and what a sweep spends on each of many tiny units.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { bin, costOf, inScratchFolder, measureProcess, round, show } from './measure.js';

const topology = {
  generate: 'ring',
  nodes: 5,
  storage: '500MB',
  access: '50Mbps',
  link: '200Mbps',
  uplink: '40Mbps',
  backhaul: '100Mbps',
};
const contents = { count: 200, size: { min: '5MB', max: '35MB' } };
const sweep = { 'topology.storage': ['250MB', '500MB', '1GB', '2GB'] };

/** 32 units of 720,000 requests. */
const simulated = {
  ...{ topology, contents, sweep, replications: 4, duration: '100d' },
  requests: { rate: '300/h', zipf: 0.8 },
  policies: ['most-foa', 'lru'],
};

const SOLVES = 4000;
const solved = {
  ...{ topology, contents, sweep, replications: SOLVES / 4 },
  demand: { zipf: 0.8 },
  policies: ['greedy'],
};

/** The shell's `$$` gives each run a new folder, or it would find its units done. */
function measureSweep(folder, scenario, jobs, { out = 'out-$$', runs } = {}) {
  writeFileSync(join(folder, 'scenario.json'), JSON.stringify(scenario));
  const command = [process.execPath, bin, 'sweep', 'scenario.json', '--json', '--jobs', jobs];
  const args = ['-c', `exec "$@" --out ${out}`, 'sh', ...command];
  const measured = measureProcess('sh', args, { cwd: folder, runs });
  return { ...measured, detail: costOf(measured) };
}

function onTwoThreads(folder) {
  const [one, two] = [1, 2].map((jobs) => measureSweep(folder, simulated, jobs));
  if (one.stdout !== two.stdout) throw new Error('The results differ between one thread and two.');
  show('sweep of 32 units, one thread', one.wall, 's', { detail: one.detail });
  show('the same, two threads', two.wall, 's', { detail: two.detail });
  show('speed-up on two threads', one.wall / two.wall, 'times', {
    atLeast: 1.7,
    detail: `${round(two.cpu / two.wall)} cores were busy`,
  });
}

function perTinyUnit(folder) {
  const fresh = measureSweep(folder, solved, 1);
  measureSweep(folder, solved, 1, { out: 'kept', runs: 1 });
  const resumed = measureSweep(folder, solved, 1, { out: 'kept' });
  for (const [work, { cpu, detail }] of [
    [`static sweep of ${SOLVES} tiny units, one thread`, fresh],
    ['the same, all found in the folder', resumed],
  ]) {
    show(work, (1000 * cpu) / SOLVES, 'ms CPU per unit', { detail });
  }
}

export default async function run() {
  await inScratchFolder(onTwoThreads);
  await inScratchFolder(perTinyUnit);
}

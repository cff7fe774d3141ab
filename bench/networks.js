// Large graphs and radio, once each: what it costs to simulate them and to place contents on them.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { bin, costOf, inScratchFolder, measureProcess, round, show } from './measure.js';
import { radioGrid, ringOfRings } from './simulation/networks.js';

function jocad(command, scenario) {
  return inScratchFolder((cwd) => {
    writeFileSync(join(cwd, 's.json'), JSON.stringify(scenario));
    const args = [bin, command, 's.json', '--json'];
    const measured = measureProcess(process.execPath, args, { cwd, runs: 1 });
    return { ...measured, policy: JSON.parse(measured.stdout).policies[0] };
  });
}

async function showSolve(work, scenario, gap, seconds) {
  const solved = await jocad('solve', scenario);
  show(work, 100 * solved.policy.gap, '% proven gap', { atMost: gap, detail: costOf(solved) });
  show('its time', solved.cpu, 's CPU', { atMost: seconds });
}

const parts = {
  async graph() {
    const loaded = await jocad('run', { ...ringOfRings, duration: '1s' });
    show('10,000 nodes, 2,000 cells: loading', loaded.cpu, 's CPU', { atMost: 10 });
    const ran = await jocad('run', ringOfRings);
    const detail = `${round(ran.policy.requests.mean / 1e6)}M requests, ${round(ran.cpu)} s CPU`;
    show('a run with moving users', ran.peakMB, 'MB', { atMost: 2000, detail });
  },
  async rings() {
    const [plain, rings] = [
      await jocad('run', radioGrid(false)),
      await jocad('run', radioGrid(true)),
    ];
    show('100 nodes, 10,000 walking users: three rings', rings.cpu / plain.cpu, 'x no rings', {
      atMost: 3,
      detail: `${costOf(rings)}; ${costOf(plain)}`,
    });
  },
  async zones() {
    for (const delivery of ['vertical', 'neighbour-first']) {
      const policies = [{ policy: 'centralized', association: 'holder', delivery, gap: 0.02 }];
      await showSolve(
        `centralized: their zones, ${delivery}`,
        { ...radioGrid(true), policies },
        2,
        60,
      );
    }
  },
};

export default async function run() {
  for (const part of Object.values(parts)) await part();
}

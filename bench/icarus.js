// On-path LRU on a binary tree of 31 caches, beside Icarus where JOCAD_PYTHON or python3 has it.
import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { inTurns, measureProcess, measureScenario, round, show } from './measure.js';
import { binaryTree } from './simulation/scenarios.js';

const [CONTENTS, HELD] = [100_000, 1000];
/** Our time includes start-up, and that of Icarus does not. */
const [OUR_REQUESTS, THEIR_REQUESTS] = [10e6, 500_000];

const python = process.env.JOCAD_PYTHON ?? 'python3';
const driver = fileURLToPath(new URL('icarus/driver.py', import.meta.url));

async function ours(admit) {
  const scenario = binaryTree({ contents: CONTENTS, held: HELD, requests: OUR_REQUESTS, admit });
  const { cpu, stdout } = await measureScenario(scenario, { runs: 1 });
  const [{ requests, hitRate }] = JSON.parse(stdout).policies;
  return { rate: requests.mean / cpu, hitRate: hitRate.mean };
}

function theirs() {
  const args = [driver, CONTENTS, HELD, THEIR_REQUESTS].map(String);
  const [hitRate, cpu] = measureProcess(python, args, { runs: 1 }).stdout.split(' ').map(Number);
  return { rate: THEIR_REQUESTS / cpu, hitRate };
}

const figures = ({ rate, hitRate }) => `${round(rate / 1000)}k/s, hits ${hitRate.toFixed(3)}`;

export default async function run() {
  const hasPeer = spawnSync(python, ['-c', 'import icarus']).status === 0;
  if (!hasPeer) console.log(`  ${python} cannot import icarus, so there are no ratios.`);
  // Icarus stores a copy at the request. Waiting for its arrival takes an event for each hop.
  for (const [admit, atLeast] of [['on-request', 15], ['on-arrival']]) {
    const { results, ratio } = await inTurns(
      [() => ours(admit), () => (hasPeer ? theirs() : undefined)],
      (own, peer) => own.rate / (peer?.rate ?? 1),
    );
    const [own, peer] = results;
    const work = `31-node tree, lru, admit: ${admit}`;
    const detail = peer && `${figures(own)}; Icarus ${figures(peer)}`;
    if (peer) show(work, ratio, 'x Icarus', { atLeast, detail });
    else show(work, own.rate / 1000, 'k requests/s');
  }
}

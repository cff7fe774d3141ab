import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { range } from '../dist/core/arrays.js';
import { Document } from '../dist/scenario/document.js';
import { loadScenario } from '../dist/scenario/load.js';
import { withRunContext } from '../dist/simulation/run-context.js';
import { problemOf } from '../dist/simulation/solving.js';
import { findProgram, inScratchFolder, median, round, RUNS, show } from './measure.js';

const DECISIONS = 50_000;
const [NODES, CONTENTS, HELD] = [100, 10_000, 1000];

const EVICTING = {
  'reads all of held': 'return [min(offer.held, key=lambda held: held.uses).content]',
  'reads held[0]': 'return [offer.held[0].content]',
  // Contents are offered in order, so this is the oldest.
  'does not read held': 'return [offer.content - self.context.options["held"]]',
};

const PLACING = `assert len(problem.demand) == ${NODES * CONTENTS}
        return [list(range(${HELD})) for _ in problem.current]`;

/** Gives `use` the policy with this method's body, as one run has it. */
function withPolicy(method, body, keys, options, use) {
  return inScratchFolder(async (folder) => {
    const code = `class Policy:
    def __init__(self, context): self.context = context
    def ${method}:
        ${body}`;
    writeFileSync(join(folder, 'mine.py'), code);
    const document = new Document({ ...keys, policies: [{ policy: 'mine.py', options }] }, folder);
    const { instance, policies } = await loadScenario(document, { warn() {} });
    const run = { seed: 1, replication: 0, clock: { time: 0 } };
    return withRunContext(run, (context) => use(policies[0], context, instance));
  });
}

/** By the clock on the wall, since two processes take turns. */
async function wallSeconds(work) {
  const samples = [];
  for (let run = 0; run < RUNS; run++) {
    const started = performance.now();
    await work();
    samples.push((performance.now() - started) / 1000);
  }
  return median(samples);
}

/** Each decision follows a hit, which Python must hear of too. */
function decisionsPerSecond(body, held) {
  const keys = { topology: { generate: 'ring', nodes: 3 }, contents: { count: 1, size: 1 } };
  return withPolicy('evict(self, offer)', body, keys, { held }, async (policy, context) => {
    const cache = (await policy.createCaches(context))(held, () => {}, 0);
    let next = 0;
    while (next <= held) cache.admit(next++, 1);
    const seconds = await wallSeconds(() => {
      for (let decision = 0; decision < DECISIONS; decision++) {
        cache.use(next - 1);
        cache.admit(next++, 1);
      }
    });
    return DECISIONS / seconds;
  });
}

function epochSeconds() {
  const keys = {
    topology: { generate: 'ring', nodes: NODES, storage: HELD },
    contents: { count: CONTENTS, size: 1 },
    demand: { zipf: 0.8 },
  };
  return withPolicy('place(self, problem)', PLACING, keys, {}, async (policy, run, instance) => {
    const solver = await policy.createSolver(run);
    const current = range(NODES).map(() => range(HELD));
    const problem = { ...problemOf(instance, policy, instance.demand()), current };
    return wallSeconds(() => solver(problem));
  });
}

export default async function run() {
  if (!process.env.JOCAD_PYTHON && !findProgram('python3'))
    return console.log('  python3 is not on PATH.');
  for (const [what, body] of Object.entries(EVICTING)) {
    const small = await decisionsPerSecond(body, 100);
    show(`evict, 100 contents: ${what}`, small, 'decisions/s', { atLeast: 10_000 });
    if (what === 'reads all of held') continue;
    const large = await decisionsPerSecond(body, 10_000);
    const detail = `${round(large)} decisions/s`;
    show('  the same with 10,000', large / small, 'times the rate', { atLeast: 0.334, detail });
  }
  show('place, 100 nodes x 10,000 contents, there and back', await epochSeconds(), 's', {
    atMost: 0.2,
  });
}

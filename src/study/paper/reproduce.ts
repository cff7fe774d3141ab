import { range, sum } from '../../core/arrays.js';
import { VERSION } from '../../core/version.js';
import type { Document } from '../../scenario/document.js';
import { loadScenario } from '../../scenario/load.js';
import { withValue } from '../../scenario/overrides.js';
import { solveScenario } from '../solve.js';
import type { SweepResults } from '../sweep-results.js';
import { runSweep, type SweepOptions } from '../sweep/sweep.js';
import { SCENARIOS, type ScenarioName, type Sweeps } from './measurements.js';
import type { PaperResults } from './results.js';
import { VARIABLES } from './setup.js';
import { summarise } from './summary.js';

interface PaperOptions {
  /** Each seed from 1 up to this draws one instance of every scenario. */
  readonly seeds: number;
  readonly open: (name: ScenarioName) => Promise<Document>;
  /** With one folder for all, a unit that several scenarios have is run once. */
  readonly sweepOptions: (name: ScenarioName) => SweepOptions;
}

/** Runs the paper's experiments, and checks its claims against them. */
export async function reproducePaper(options: PaperOptions): Promise<PaperResults> {
  const { seeds, open, sweepOptions } = options;
  const sweeps: Partial<Record<ScenarioName, SweepResults>> = {};
  for (const name of SCENARIOS) {
    const sweep = await runSweep(withSeeds(await open(name), seeds), sweepOptions(name));
    const [failure] = sweep.failures;
    if (failure) throw new Error(`${name}, ${failure.unit}: ${failure.message}`);
    sweeps[name] = sweep;
  }
  const onePoint = withValue(await open('case-study'), 'sweep', null);
  const caseStudy = await loadScenario(onePoint, sweepOptions('case-study'));
  return {
    ...{ format: 'jocad-paper', version: 1, jocad: VERSION, seeds },
    ...summarise(sweeps as Sweeps),
    caseStudy: await solveScenario(caseStudy),
  };
}

/** Swept seeds, unlike replications, each get a row, which paired comparisons need. */
function withSeeds(document: Document, seeds: number): Document {
  const values = range(seeds).map((index) => index + 1);
  return withValue(document, 'sweep.seed', values);
}

/** The share of all the experiments that is done, when `share` of this one is. */
export function shareOfPaper(name: ScenarioName, share: number): number {
  // The curves of delay and hit rate take most of the time.
  const costs = SCENARIOS.map((each) => (VARIABLES.some((curve) => each.endsWith(curve)) ? 8 : 1));
  const index = SCENARIOS.indexOf(name);
  return (sum(costs.slice(0, index)) + share * costs[index]) / sum(costs);
}

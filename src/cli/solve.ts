import { InputError } from '../core/errors.js';
import { formatDuration } from '../core/units.js';
import { writeFileAtomic } from '../formats/output.js';
import { refuseInputs } from '../formats/same-file.js';
import { solveText } from '../report/terminal/solve.js';
import type { LoadedScenario } from '../scenario/load.js';
import { problemOf } from '../simulation/solving.js';
import { inputFilesOf } from '../study/input-files.js';
import { isSameDelivery } from '../study/reach.js';
import { solveScenario, staticPolicies } from '../study/solve.js';
import { openScenario } from './open-scenario.js';
import { checkOutput, present, warnOf, type OutputFlags } from './present.js';
import type { ScenarioFlags } from './scenario-flags.js';
import { print, printJson, tell } from './terminal.js';

interface SolveFlags extends ScenarioFlags, OutputFlags {
  readonly perNode?: boolean;
  readonly lp?: string;
}

const USUAL_POLICIES = ['none', 'most-foa', 'locally-optimal', 'distributed', 'centralized'];

export async function run(file: string, flags: SolveFlags): Promise<void> {
  const scenario = await openScenario(
    file,
    flags,
    flags.lp === undefined ? USUAL_POLICIES : ['centralized'],
  );
  if (flags.lp !== undefined) return writeLpFile(scenario, flags.lp, flags);
  const inputs = inputFilesOf(scenario);
  const placements = staticPolicies(scenario).map(({ name }) => name);
  await checkOutput(flags, { format: 'jocad-solve', inputs, placements });
  let since = performance.now();
  const results = await solveScenario(scenario, ({ name }) => {
    const seconds = (performance.now() - since) / 1000;
    if (seconds >= 1) tell(`${name} took ${formatDuration(seconds)}.`);
    since = performance.now();
  });
  await present(results, () => solveText(results, flags.perNode ?? false), flags, { inputs });
  warnOf(results.policies);
}

async function writeLpFile(
  scenario: LoadedScenario,
  path: string,
  { json }: SolveFlags,
): Promise<void> {
  refuseInputs([path], inputFilesOf(scenario), '--lp');
  const [policy, ...others] = staticPolicies(scenario);
  if (others.some((other) => !isSameDelivery(other, policy))) {
    throw new InputError(
      "The scenario's policies have different delivery rules. Choose one with --policy or --delivery.",
      { key: '--lp' },
    );
  }
  const { lpFile } = await import('../placement/lp-file.js');
  const problem = problemOf(scenario.instance, policy, scenario.staticDemand(policy.association));
  writeFileAtomic(path, lpFile(problem, scenario.instance.catalogue.ids));
  if (json) printJson({ lp: path, delivery: policy.delivery });
  else print(`Wrote ${path}: the mean delay under ${policy.delivery} delivery, to be minimised.`);
}

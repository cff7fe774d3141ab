import { range } from '../../core/arrays.js';
import type { LoadedScenario } from '../../scenario/load.js';
import { headingOf, studyWarnings } from '../heading.js';
import { requirePolicies, runReplications, type RunUnits } from '../units.js';
import { Comparison } from './compare.js';
import { summariseLoads, defaultLoads } from './loads.js';
import type { PolicyValidation, ValidationResults } from './results.js';
import { applyVariant, effectsIn, type Effect, type Variant } from './variant.js';

/** Multiples of the scenario's request rate, or `auto` for a range from idle to saturated. */
export type Loads = readonly number[] | 'auto';

export function areLoads(loads: unknown): loads is Loads {
  const isLoad = (load: number): boolean => Number.isFinite(load) && load > 0;
  return loads === 'auto' || (Array.isArray(loads) && loads.length > 0 && loads.every(isLoad));
}

/** Sets the static and the queueing model beside the simulation, and explains the difference. */
export async function validateScenario(
  scenario: LoadedScenario,
  runUnits: RunUnits,
  loads?: Loads,
): Promise<ValidationResults> {
  requirePolicies(scenario);
  const { policies } = scenario;
  const { replications, precision } = scenario.settings;
  const experiment = scenario.experiment();
  const warnings = studyWarnings(scenario);
  if (precision !== undefined) {
    const text = 'This has no effect on a validation. Set `replications`.';
    warnings.warn(scenario.document.located(['precision'], text));
  }

  /** Runs all the variants, which are given by policy, in one batch. */
  const compare = async (variants: readonly (readonly Variant[])[]): Promise<Comparison[][]> => {
    const series = variants.flatMap((ofPolicy, policy) =>
      ofPolicy.map((variant) => ({ policy, variant })),
    );
    const comparisons = series.map(({ policy, variant }) => {
      const { network, start, warmup, end } = applyVariant(
        experiment,
        policies[policy],
        variant,
      ).experiment;
      return new Comparison(network, end - (start + warmup));
    });
    await runReplications(runUnits, series, { from: 0, to: replications }, (runs) =>
      runs.forEach((run, index) => comparisons[index].add(run)),
    );
    return variants.map(({ length }) => comparisons.splice(0, length));
  };

  const effects = policies.map((policy) => effectsIn(experiment, policy));
  const stepsByPolicy = await compare(
    effects.map((all) => range(all.length + 1).map((step) => ({ without: all.slice(step) }))),
  );
  const results = {
    ...headingOf('jocad-validation', scenario, warnings.list()),
    replications,
    policies: policies.map(({ name }, policy) =>
      explain(scenario, name, effects[policy], stepsByPolicy[policy]),
    ),
  };
  if (!loads) return results;

  const asGiven = stepsByPolicy.map((steps) => steps[steps.length - 1]);
  const tried =
    loads === 'auto'
      ? defaultLoads(asGiven, experiment.requestRate())
      : [...new Set(loads)].sort((a, b) => a - b);
  const byPolicy = await compare(policies.map(() => tried.map((load) => ({ load }))));
  const byLoad = tried.map((_, point) => byPolicy.map((comparisons) => comparisons[point]));
  return {
    ...results,
    loadSweep: summariseLoads(
      policies.map(({ name }) => name),
      tried,
      byLoad,
    ),
  };
}

/** @param steps With no effect, with the first, with the first two, and so on. */
function explain(
  { instance }: LoadedScenario,
  name: string,
  effects: readonly Effect[],
  steps: readonly Comparison[],
): PolicyValidation {
  const full = steps[effects.length];
  return {
    name,
    ...full.delays(),
    nodes: instance.network.nodes.map(({ id }, cell) => ({ id, ...full.delays(cell) })),
    bottleneck: full.bottleneck(),
    idealDelay: steps[0].delays().simulatedDelay,
    effects: effects.map((effect, step) => ({
      effect,
      delay: steps[step + 1].delays().simulatedDelay,
      change: steps[step + 1].delayAbove(steps[step]),
    })),
    warnings: full.warnings,
  };
}

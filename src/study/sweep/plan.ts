import { resolve } from 'node:path';
import { InputError, type Warn } from '../../core/errors.js';
import { formatFixed } from '../../core/units.js';
import type { Document } from '../../scenario/document.js';
import { loadScenario, type LoadedScenario } from '../../scenario/load.js';
import { check } from '../../scenario/schema/check.js';
import { scenarioSchema } from '../../scenario/schema/scenario.js';
import type { Policy } from '../../simulation/experiment.js';
import { advantageOf, regretReferenceOf } from '../fairness.js';
import { headingOf } from '../heading.js';
import { reachOf } from '../reach.js';
import type { Heading } from '../result-schema.js';
import { firstReplications, type ReplicationRule } from '../precision.js';
import { staticPolicies, warnOfStaticLimits } from '../solve.js';
import type { SweepParameter, SweepResults } from '../sweep-results.js';
import { InputCache } from '../threads/input-cache.js';
import { requirePolicies } from '../units.js';
import {
  errorAt,
  numberOf,
  parametersOf,
  pointsOf,
  relativeAmounts,
  textOf,
  type Point,
} from './points.js';
import { hashFiles, hashImports, TaskFactory, type Series } from './series.js';

const MAX_UNITS = 1e6;

type Mode = SweepResults['mode'];

export interface PlannedPoint extends Pick<Point, 'indexes' | 'label'> {
  readonly rule: ReplicationRule;
  readonly series: readonly Series[];
}

/** A sweep of which every point has been loaded once, and so checked. */
export interface Plan {
  /** Of the first point, whose `sweep` leads to the others. */
  readonly heading: Heading<'jocad-sweep'>;
  readonly mode: Mode;
  readonly parameters: readonly SweepParameter[];
  readonly points: readonly PlannedPoint[];
  /** Every file that a point refers to. */
  readonly files: readonly string[];
}

export interface PlanOptions {
  /** Whether to solve the static model although the scenario has requests. */
  readonly static?: boolean;
  readonly warn: Warn;
  /** Whether to run a policy at the point with these indexes; by default, all are run. */
  readonly isWanted?: (indexes: Point['indexes'], series: Series) => boolean;
}

export async function planSweep(document: Document, options: PlanOptions): Promise<Plan> {
  const cache = new InputCache();
  const parameters = parametersOf(document);
  const points = pointsOf(document, parameters);
  const hasRequests = points.some((point) => point.document.valueAt(['requests']));
  const mode = hasRequests && !options.static ? 'simulated' : 'static';
  const factory = new TaskFactory(mode);
  const warnings = new PointWarnings(options.warn);
  const numbers = parameters.map(
    (parameter): (number | null)[] => relativeAmounts(parameter) ?? [],
  );
  const planned: PlannedPoint[] = [];
  let heading: Plan['heading'] | undefined;
  const files = new Set<string>();
  let units = 0;

  for (const point of points) {
    const { scenario, series } = await loadPoint(point, factory, cache, warnings.ofPoint()).catch(
      (error: unknown) => {
        throw error instanceof InputError ? errorAt(point, parameters, error) : error;
      },
    );
    const { indexes, label } = point;
    const { replications, precision, maxReplications } = scenario.settings;
    const rule = { replications, precision, maxReplications };
    const wanted = series.filter((one) => options.isWanted?.(indexes, one) ?? true);
    planned.push({ indexes, label, rule, series: wanted });
    for (const file of scenario.files) files.add(file);
    heading ??= headingOf('jocad-sweep', scenario, []);
    indexes.forEach((value, at) => (numbers[at][value] ??= numberOf(point, scenario.settings, at)));
    if ((units += series.length * firstReplications(rule)) > MAX_UNITS) {
      throw document.error(
        ['sweep'],
        `Points times policies times replications exceed ${formatFixed(MAX_UNITS)}. Split the sweep.`,
      );
    }
  }
  warnings.finish();
  return {
    heading: heading as Plan['heading'],
    mode,
    parameters: parameters.map(({ path, values }, at) => ({
      path,
      values: values.map((value, index) => ({ text: textOf(value), number: numbers[at][index] })),
    })),
    points: planned,
    files: [...files],
  };
}

async function loadPoint(
  { document }: Point,
  factory: TaskFactory,
  cache: InputCache,
  warn: Warn,
): Promise<{ scenario: LoadedScenario; series: Series[] }> {
  const settings = check(document, scenarioSchema);
  const files = await hashFiles(document, settings, cache);
  const scenario = await loadScenario(document, { warn, memo: cache.memo });
  files.push(...(await hashImports(scenario, cache)));
  const hashed = new Set(
    files.flatMap(({ inputs }) => inputs.map(({ path }) => resolve(document.folder, path))),
  );
  const unhashed = scenario.files.find((file) => !hashed.has(resolve(file)));
  if (unhashed) throw new Error(`No key in fileKeysOf() leads to the input ${unhashed}.`);

  const isStatic = factory.mode === 'static';
  const tasks = factory.tasksOf(settings, files, document.folder);
  const reference = scenario.policies[regretReferenceOf(scenario.policies)];
  const series = policiesOf(scenario, isStatic, warn).map((policy) => ({
    policy: policy.name,
    conditions: {
      delivery: policy.delivery,
      ...reachOf(policy),
      advantage: isStatic ? null : advantageOf(scenario.experiment(), policy),
    },
    isRegretReference: !isStatic && policy === reference,
    ...tasks[scenario.policies.indexOf(policy)],
    seed: settings.seed,
  }));
  return { scenario, series };
}

/** The policies to run. Throws an InputError if the scenario lacks what they need. */
function policiesOf(scenario: LoadedScenario, isStatic: boolean, warn: Warn): readonly Policy[] {
  requirePolicies(scenario);
  if (!isStatic) {
    scenario.experiment();
    return scenario.policies;
  }
  const placing = staticPolicies(scenario);
  scenario.staticDemand();
  warnOfStaticLimits(scenario, warn);
  return placing;
}

/** Gives each warning once. A key that has an effect at some point is worth none. */
class PointWarnings {
  private readonly pointsWith = new Map<string, Set<number>>();
  private points = 0;

  constructor(private readonly warn: Warn) {}

  ofPoint(): Warn {
    const point = this.points++;
    return (message) =>
      this.pointsWith.set(message, (this.pointsWith.get(message) ?? new Set()).add(point));
  }

  finish(): void {
    for (const [message, { size }] of this.pointsWith) {
      if (size === this.points || !message.includes('has no effect')) this.warn(message);
    }
  }
}

import { counted, formatFixed } from '../../core/units.js';
import { WarningLog } from '../../core/warnings.js';
import type { Document } from '../../scenario/document.js';
import { inputFilesOf } from '../input-files.js';
import type { SweepResults } from '../sweep-results.js';
import type { Outcome } from '../threads/outcome.js';
import { Scheduler, type SchedulerOptions } from '../threads/scheduler.js';
import type { UnitResult } from '../threads/task.js';
import type { Executor } from './executor.js';
import { planSweep, type Plan, type PlanOptions } from './plan.js';
import { PointUnits } from './point-units.js';
import type { SweepUnit } from './series.js';
import { startShard, WHOLE_SWEEP, type Shard } from './shard.js';
import { UnitStore } from './unit-store.js';

export interface SweepOptions extends PlanOptions, SchedulerOptions {
  /** Where finished units are kept, and found again by a later call; by default nowhere. */
  readonly folder?: string;
  /** Gets the files that the sweep reads, before anything is written. It may throw. */
  readonly onPlanned?: (inputs: readonly string[]) => Promise<void>;
  /** Hears how much there is to do, before it is done. */
  readonly tell?: (message: string) => void;
  /** Takes the place of this machine's threads. The caller closes it. */
  readonly executor?: Executor;
}

/** Checks every point of a scenario's `sweep`, and then runs the units that the folder lacks. */
export async function runSweep(document: Document, options: SweepOptions): Promise<SweepResults> {
  const warnings = new WarningLog(document.folder, options.warn);
  for (const message of document.warnings) warnings.keep(message);
  const { warn } = warnings;
  const { plan, points } = await planAndRun(document, WHOLE_SWEEP, { ...options, warn });
  for (const shortfall of points.map((point) => point.shortfall())) {
    if (shortfall) warn(shortfall, 'precision');
  }
  return {
    ...plan.heading,
    warnings: warnings.list(),
    mode: plan.mode,
    parameters: plan.parameters,
    rows: points.flatMap((point) => point.rows()),
    failures: points.flatMap((point) => point.failures()),
  };
}

/** Puts one shard's units in the folder, and gives those that failed. */
export async function runShard(
  document: Document,
  shard: Shard,
  options: SweepOptions,
): Promise<SweepResults['failures']> {
  const { points } = await planAndRun(document, shard, options);
  return points.flatMap((point) => point.failures());
}

async function planAndRun(
  document: Document,
  shard: Shard,
  options: SweepOptions,
): Promise<{ plan: Plan; points: PointUnits[] }> {
  const plan = await planSweep(document, options);
  await options.onPlanned?.(inputFilesOf({ document, files: plan.files }));
  const store = options.folder === undefined ? undefined : UnitStore.forWriting(options.folder);
  const outcomes = new Map<string, Outcome<UnitResult>>();
  const first = startShard(
    plan.points.map((point) => new PointUnits(point, outcomes)),
    shard,
  );
  const { points } = first;
  const executor: Executor = options.executor ?? new Scheduler<Plan['mode']>(options);

  /** Looks units up in the folder, and gives those that are not there, each key once. */
  const missingUnits = (units: readonly SweepUnit[]): SweepUnit[] =>
    [...new Map(units.map((unit) => [unit.key, unit])).values()].filter(({ key }) => {
      const result = outcomes.has(key) ? undefined : store?.read(key);
      if (result) outcomes.set(key, { result });
      return !outcomes.has(key);
    });

  try {
    let { units } = first;
    let heading = `${counted(plan.points.length, 'point')}, `;
    if (shard !== WHOLE_SWEEP) heading += `in shard ${shard.index}/${shard.count} `;
    do {
      const missing = missingUnits(units);
      const missingKeys = new Set(missing.map(({ key }) => key));
      const done = formatFixed(units.filter(({ key }) => !missingKeys.has(key)).length);
      options.tell?.(`${heading}${counted(units.length, 'unit')}, ${done} done before.`);
      await executor.runAll(missing, ({ key }, outcome) => {
        if ('result' in outcome) store?.write(key, outcome.result);
        outcomes.set(key, outcome);
      });
      units = points.flatMap((point) => point.nextUnits().flat());
      heading = 'For precision: another ';
    } while (units.length > 0);
  } finally {
    if (!options.executor) await executor.close();
  }
  return { plan, points };
}

import { counted, formatFixed } from '../../core/units.js';
import { WarningLog } from '../../core/warnings.js';
import type { Document } from '../../scenario/document.js';
import { inputFilesOf } from '../input-files.js';
import type { SweepResults } from '../sweep-results.js';
import type { CrewOptions } from '../threads/crew.js';
import type { Outcome } from '../threads/outcome.js';
import { localExecutor, type Executor } from './executor.js';
import { InputCache } from './inputs.js';
import { PointLedger } from './ledger.js';
import { planSweep, type Plan, type PlanOptions } from './plan.js';
import type { SweepUnit } from './series.js';
import { deal, WHOLE_SWEEP, type Shard } from './shard.js';
import type { UnitResult } from './task.js';
import { UnitStore } from './unit-store.js';

export interface SweepOptions extends PlanOptions, CrewOptions {
  /** Where finished units are kept, and found again by a later call. */
  readonly folder: string;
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
  const { plan, ledgers } = await perform(document, WHOLE_SWEEP, { ...options, warn });
  for (const shortfall of ledgers.map((ledger) => ledger.shortfall())) {
    if (shortfall) warn(shortfall, 'precision');
  }
  return {
    ...plan.heading,
    warnings: warnings.list(),
    mode: plan.mode,
    parameters: plan.parameters,
    rows: ledgers.flatMap((ledger) => ledger.rows()),
    failures: ledgers.flatMap((ledger) => ledger.failures()),
  };
}

/** Puts one shard's units in the folder, and gives those that failed. */
export async function runShard(
  document: Document,
  shard: Shard,
  options: SweepOptions,
): Promise<SweepResults['failures']> {
  const { ledgers } = await perform(document, shard, options);
  return ledgers.flatMap((ledger) => ledger.failures());
}

async function perform(
  document: Document,
  shard: Shard,
  options: SweepOptions,
): Promise<{ plan: Plan; ledgers: PointLedger[] }> {
  const cache = new InputCache();
  const plan = await planSweep(document, options, cache);
  await options.onPlanned?.(inputFilesOf({ document, files: plan.files }));
  const store = UnitStore.forWriting(options.folder);
  const outcomes = new Map<string, Outcome<UnitResult>>();
  const first = deal(
    plan.points.map((point) => new PointLedger(point, outcomes)),
    shard,
  );
  const { ledgers } = first;
  const executor = options.executor ?? localExecutor(options, cache);

  /** Looks units up in the folder, and gives those that are not there, each key once. */
  const lacking = (units: readonly SweepUnit[]): SweepUnit[] =>
    [...new Map(units.map((unit) => [unit.key, unit])).values()].filter(({ key }) => {
      const result = outcomes.has(key) ? undefined : store.read(key);
      if (result) outcomes.set(key, { result });
      return !outcomes.has(key);
    });

  try {
    let { units } = first;
    let heading = `${counted(plan.points.length, 'point')}, `;
    if (shard !== WHOLE_SWEEP) heading += `in shard ${shard.index}/${shard.count} `;
    do {
      const open = lacking(units);
      const openKeys = new Set(open.map(({ key }) => key));
      const done = formatFixed(units.filter(({ key }) => !openKeys.has(key)).length);
      options.tell?.(`${heading}${counted(units.length, 'unit')}, ${done} done before.`);
      await executor.runAll(open, ({ key }, outcome) => {
        if ('result' in outcome) store.write(key, outcome.result);
        outcomes.set(key, outcome);
      });
      units = ledgers.flatMap((ledger) => ledger.nextUnits().flat());
      heading = 'For precision: another ';
    } while (units.length > 0);
  } finally {
    if (!options.executor) await executor.close();
  }
  return { plan, ledgers };
}

import * as z from 'zod';
import { InputError } from '../../core/errors.js';
import type { Warning } from '../../core/warnings.js';
import { Document } from '../../scenario/document.js';
import { loadScenario, type Scenario } from '../../scenario/load.js';
import { solvePolicy, staticPolicies } from '../solve.js';
import type { SweepResults } from '../sweep-results.js';
import { runUnit } from '../units.js';
import type { Input, InputCache } from './inputs.js';

/** One unit of a sweep as plain data, complete enough to be run anywhere. */
export interface Task {
  readonly mode: SweepResults['mode'];
  /** Checked settings with one policy, which name the files of `inputs` and no others. */
  readonly scenario: object;
  readonly replication: number;
  readonly inputs: readonly Input[];
  /** What the inputs' paths are relative to. */
  readonly folder: string;
}

const figures = z.record(z.string(), z.number().nullable());

/** What a sweep keeps of a unit. It is stored in folders and sent through queues. */
export const unitResultSchema = z.object({
  figures,
  nodes: z.array(z.object({ id: z.string(), figures })).optional(),
  warnings: z.array(
    z.object({ kind: z.string() as z.ZodType<Warning['kind']>, message: z.string() }),
  ),
});

export type UnitResult = z.output<typeof unitResultSchema>;

/** Runs one task after another, and loads again only what differs from the one before. */
export class TaskRunner {
  private last?: { readonly source: string; readonly scenario: Scenario };

  constructor(private readonly cache: InputCache) {}

  async run(task: Task, onProgress: (share: number) => void): Promise<UnitResult> {
    const scenario = await this.load(task);
    if (task.mode === 'static') return solve(scenario);
    const unit = { policy: 0, replication: task.replication };
    const { overall, warnings } = await runUnit(scenario, unit, { observer: { onProgress } });
    return { figures: { ...overall }, warnings: [...warnings] };
  }

  private async load({ scenario: data, inputs, folder }: Task): Promise<Scenario> {
    const source = JSON.stringify([data, inputs, folder]);
    if (this.last?.source === source) return this.last.scenario;
    this.last = undefined;
    await this.verify(inputs, folder);
    // The warnings were given when the sweep was planned.
    const options = { warn() {}, memo: this.cache.memo };
    const scenario = await loadScenario(new Document(data, folder), options);
    // A file may have changed while it was being read.
    await this.verify(inputs, folder);
    this.last = { source, scenario };
    return scenario;
  }

  private async verify(inputs: readonly Input[], folder: string): Promise<void> {
    const changed = await this.cache.firstChanged(inputs, folder);
    if (!changed) return;
    throw new InputError('This file has changed since the sweep began. Run the sweep again.', {
      file: changed.path,
    });
  }
}

async function solve(scenario: Scenario): Promise<UnitResult> {
  const solved = await solvePolicy(scenario, staticPolicies(scenario)[0]);
  const { meanDelay, totalDelay, localHitRate, globalHitRate, hitRate, backhaulShare } = solved;
  const { lowerBound, distinctContents } = solved;
  return {
    figures: {
      ...{ meanDelay, totalDelay, localHitRate, globalHitRate, hitRate, backhaulShare },
      ...{ lowerBound, distinctContents },
    },
    nodes: solved.nodes.map(({ id, ...figures }) => ({ id, figures })),
    warnings: [...solved.warnings],
  };
}

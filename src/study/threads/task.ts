import { resolve } from 'node:path';
import * as z from 'zod';
import { InputError } from '../../core/errors.js';
import type { Warning } from '../../core/warnings.js';
import { Document } from '../../scenario/document.js';
import { loadScenario, type LoadedScenario } from '../../scenario/load.js';
import type { Replication } from '../../simulation/simulation.js';
import { solvePolicy, staticPolicies } from '../solve.js';
import { runUnit, type Unit } from '../units.js';
import type { Input, InputCache } from './input-cache.js';

/** What a task gives in each mode. */
interface Results {
  /** The whole of a simulation, for `run` and `validate`. */
  readonly replication: Replication;
  /** What a sweep keeps of a simulation. */
  readonly simulated: UnitResult;
  /** What a sweep keeps of the static model. */
  readonly static: UnitResult;
}

export type Mode = keyof Results;
export type TaskResult<M extends Mode> = Results[M];

/** A unit with its scenario, as plain data that any thread or machine can run. */
export interface Task<M extends Mode = Mode> {
  readonly mode: M;
  readonly unit: Unit;
  /** The scenario's keys. */
  readonly scenario: unknown;
  /** What its paths are relative to. */
  readonly folder: string;
  /** Its file, for errors to name a line of. */
  readonly source?: Pick<Document, 'file' | 'text'>;
  /** The files that must not have changed. */
  readonly inputs: readonly Input[];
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
  private last?: { readonly key: string; readonly scenario: LoadedScenario };

  constructor(private readonly cache: InputCache) {}

  async run(task: Task, onProgress: (share: number) => void): Promise<TaskResult<Mode>> {
    const scenario = await this.load(task);
    const simulate = (): Promise<Replication> =>
      runUnit(scenario, task.unit, { observer: { onProgress } });
    if (task.mode === 'replication') return simulate();
    const result = task.mode === 'static' ? await solve(scenario) : keptOf(await simulate());
    await this.verifyCode(scenario, task);
    return result;
  }

  /** Each run reads its code anew, so a result counts only if that was the code which was hashed. */
  private async verifyCode({ code }: LoadedScenario, { inputs, folder }: Task): Promise<void> {
    if (code.length === 0) return;
    const hashed = new Set(inputs.map(({ path }) => resolve(folder, path)));
    const file = code.flatMap((input) => input.files()).find((one) => !hashed.has(resolve(one)));
    if (file === undefined) return this.verify(inputs, folder);
    throw new InputError(
      'This module is imported in a way that jocad cannot foresee, so a sweep would miss an edit ' +
        "to it. List it in the policy's `files`.",
      { file },
    );
  }

  private async load({ scenario: data, inputs, folder, source }: Task): Promise<LoadedScenario> {
    const key = JSON.stringify([data, inputs, folder]);
    if (this.last?.key === key) return this.last.scenario;
    this.last = undefined;
    await this.verify(inputs, folder);
    // The warnings were given when the scenario was first loaded.
    const options = { warn() {}, memo: this.cache.memo };
    const scenario = await loadScenario(
      new Document(data, folder, source?.file, source?.text),
      options,
    );
    // A file may have changed while it was being read.
    await this.verify(inputs, folder);
    this.last = { key, scenario };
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

function keptOf({ overall, warnings }: Replication): UnitResult {
  return { figures: { ...overall }, warnings: [...warnings] };
}

async function solve(scenario: LoadedScenario): Promise<UnitResult> {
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

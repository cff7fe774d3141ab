import type { Experiment, Policy } from '../../simulation/experiment.js';
import type { RequestCursor, RequestTrace } from '../../workload/request-trace.js';

/** What the paper's model leaves out, in the order in which validation switches it on. */
export const effects = ['contention', 'mobility', 'estimation', 'fill', 'outages'] as const;
export type Effect = (typeof effects)[number];

/** A change to a scenario, as plain data. */
export interface Variant {
  readonly without?: readonly Effect[];
  /** Multiplies the request rate. */
  readonly load?: number;
}

/** The effects that are present in a run. */
export function effectsIn(experiment: Experiment, policy: Policy): Effect[] {
  const learns = policy.kind === 'placement' && policy.epochs !== undefined;
  const isPresent: Record<Effect, boolean> = {
    contention: experiment.transfers !== 'dedicated',
    mobility: experiment.mobility !== undefined,
    estimation: learns && policy.estimator !== 'oracle',
    fill: learns && (policy.fill === 'transfer' || policy.fillBudget < Infinity),
    outages: experiment.outages.length > 0,
  };
  return effects.filter((effect) => isPresent[effect]);
}

export function applyVariant(
  experiment: Experiment,
  policy: Policy,
  { without = [], load = 1 }: Variant,
): { experiment: Experiment; policy: Policy } {
  if (load !== 1) experiment = underLoad(experiment, load);
  if (without.includes('contention')) experiment = { ...experiment, transfers: 'dedicated' };
  if (without.includes('mobility')) experiment = { ...experiment, pinsUsers: true };
  if (without.includes('outages')) experiment = { ...experiment, outages: [] };
  if (policy.kind !== 'placement') return { experiment, policy };
  if (without.includes('fill')) policy = { ...policy, fill: 'instant', fillBudget: Infinity };
  if (without.includes('estimation')) {
    if (hasKnownDemand(experiment)) policy = { ...policy, epochs: undefined, initial: 'expected' };
    else policy = { ...policy, estimator: 'oracle', shrink: 0 };
  }
  return { experiment, policy };
}

/** Whether the starting placement is solved for the true demand of the whole run. */
function hasKnownDemand({ workload }: Experiment): boolean {
  if (workload.kind === 'replayed') return false;
  return workload.driftRate === 0 && !workload.newContents && workload.flashCrowds.length === 0;
}

/** A synthetic workload makes more requests in the same time; a trace is played faster. */
function underLoad(experiment: Experiment, load: number): Experiment {
  const { workload, start, end, warmup, window } = experiment;
  const requestRate = (): number | undefined => {
    const rate = experiment.requestRate();
    return rate && rate * load;
  };
  if (workload.kind === 'synthetic') {
    const flashCrowds = workload.flashCrowds.map((crowd) => ({
      ...crowd,
      rate: crowd.rate * load,
    }));
    return {
      ...experiment,
      requestRate,
      workload: { ...workload, flashCrowds, rate: workload.rate * load },
    };
  }
  const compressed = (time: number): number => start + (time - start) / load;
  return {
    ...experiment,
    requestRate,
    workload: { ...workload, trace: retimed(workload.trace, compressed) },
    end: compressed(end),
    horizon: compressed(experiment.horizon),
    warmup: warmup / load,
    window: window / load,
  };
}

function retimed(trace: RequestTrace, timeOf: (time: number) => number): RequestTrace {
  const open = (): RequestCursor => {
    const source = trace.open();
    const cursor = {
      time: NaN,
      content: 0,
      user: 0,
      cell: 0,
      size: NaN,
      next(): boolean {
        if (!source.next()) return false;
        const { time, content, user, cell, size } = source;
        Object.assign(cursor, { time: timeOf(time), content, user, cell, size });
        return true;
      },
    };
    return cursor;
  };
  return { ...trace, start: timeOf(trace.start), end: timeOf(trace.end), open };
}

import { streamsOf, type Streams } from '../core/random.js';
import type { IntervalMeter } from './interval-meter.js';

/** What a policy is given when a run makes its own instance of it. */
export interface RunContext {
  /** From 0. */
  readonly replication: number;
  /** Seeded by the scenario's seed and the replication. */
  readonly streams: Streams;
  /** Seconds on the scenario's clock. */
  readonly clock: { readonly time: number };
  /** For a policy that learns from what its decisions brought. Absent until one sets it. */
  meter?: IntervalMeter;
  /** Has `release` called when the run is over, however it ends. */
  onEnd(release: () => void | Promise<void>): void;
}

export async function withRunContext<T>(
  {
    seed,
    replication,
    clock,
  }: { readonly seed: number } & Pick<RunContext, 'replication' | 'clock'>,
  run: (context: RunContext) => Promise<T>,
): Promise<T> {
  const releases: (() => void | Promise<void>)[] = [];
  const onEnd: RunContext['onEnd'] = (release) => void releases.push(release);
  try {
    return await run({ replication, streams: streamsOf(seed, replication), clock, onEnd });
  } finally {
    for (const release of releases.reverse()) await release();
  }
}

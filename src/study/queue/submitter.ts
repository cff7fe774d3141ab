import { relative, resolve, sep } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Queue } from 'bullmq';
import { DAY } from '../../core/units.js';
import { VERSION } from '../../core/version.js';
import type { Executor, OnOutcome } from '../sweep/executor.js';
import type { SweepUnit } from '../sweep/series.js';
import type { Outcome } from '../threads/outcome.js';
import { unitResultSchema, type UnitResult } from '../threads/task.js';
import { connect, queueError, type Connection } from './connection.js';
import { keyOf, QUEUE_NAME, resultKeyOf, type JobData } from './job.js';
import { liveWorkers } from './presence.js';

interface SubmitterOptions {
  readonly onProgress: (share: number) => void;
  readonly tell: (message: string) => void;
}

/** Jobs in the queue beyond those that are running. Few, so that several sweeps take turns. */
const JOBS_AHEAD = 200;
/** The pause between two looks for results. It doubles while there are none. */
const POLL_MS = { min: 20, max: 500 };
/** How often missing jobs are added again, in case the server has lost its data. */
const RESUBMIT_MS = 5000;
const TIMEOUT_MS = 60_000;

export async function openQueue(url: string, options: SubmitterOptions): Promise<Executor> {
  return new Submitter(await connect(url), options);
}

/**
 * Has workers run a sweep's units. A job's id is its unit's key, so a sweep that is started again
 * finds the jobs and results that it left behind. A result is deleted once it is collected.
 */
class Submitter implements Executor {
  private readonly queue: Queue<JobData, unknown>;
  /** By key, the units that are submitted and have no outcome yet. */
  private readonly pending = new Map<string, SweepUnit>();
  private total = 0;
  private done = 0;

  constructor(
    private readonly connection: Connection,
    private readonly options: SubmitterOptions,
  ) {
    this.queue = new Queue(QUEUE_NAME, {
      connection: connection.redis,
      defaultJobOptions: { removeOnComplete: true, removeOnFail: { age: DAY } },
      // Nothing reads the events, and BullMQ cannot turn them off.
      streams: { events: { maxLen: 1 } },
    });
    // The connection comes back by itself, and `withTimeout` notices if it does not.
    this.queue.on('error', () => {});
  }

  async runAll(units: readonly SweepUnit[], onOutcome: OnOutcome): Promise<void> {
    const { queue, pending } = this;
    const { redis, address } = this.connection;
    if (units.length === 0) return;
    if (this.total === 0 && (await this.withTimeout(liveWorkers(redis))).length === 0) {
      this.options.tell(`Waiting for a worker: jocad worker --queue ${address}`);
    }
    this.total += units.length;
    let next = 0;
    let pause = POLL_MS.min;
    let resubmitted = performance.now();
    while (next < units.length || pending.size > 0) {
      if (performance.now() - resubmitted >= RESUBMIT_MS) {
        await this.withTimeout(this.submit([...pending.values()]));
        resubmitted = performance.now();
      }
      const room = JOBS_AHEAD + (await this.withTimeout(queue.getActiveCount())) - pending.size;
      const fresh = units.slice(next, next + Math.max(0, room));
      next += fresh.length;
      await this.withTimeout(this.submit(fresh));
      await sleep(pause);

      const outcomes = await this.withTimeout(this.outcomes());
      for (const [key, outcome] of outcomes) {
        onOutcome(pending.get(key) as SweepUnit, outcome);
        pending.delete(key);
        this.options.onProgress(++this.done / this.total);
      }
      await this.withTimeout(Promise.all([...outcomes.keys()].map((key) => this.remove(key))));
      pause = outcomes.size > 0 ? POLL_MS.min : Math.min(2 * pause, POLL_MS.max);
    }
    await this.withTimeout(redis.del(keyOf('events')));
  }

  close(): Promise<void> {
    // Not awaited: while the server is away this stops reconnecting, but never settles.
    this.queue.close().catch(() => {});
    this.connection.redis.disconnect();
    return Promise.resolve();
  }

  /** Adds a job for each of the units that has neither a job nor a result. */
  private async submit(units: readonly SweepUnit[]): Promise<void> {
    const isMissing = async ({ key }: SweepUnit): Promise<boolean> => {
      const job = await this.queue.getJob(key);
      // A failure from before this sweep is tried again.
      if (job?.finishedOn && !this.pending.has(key)) await this.queue.remove(key);
      else if (job) return false;
      return (await this.connection.redis.exists(resultKeyOf(key))) === 0;
    };
    const missing = await Promise.all(units.map(isMissing));
    for (const unit of units) this.pending.set(unit.key, unit);
    const jobs = units
      .filter((_, at) => missing[at])
      .map((unit) => ({ name: 'unit', data: jobOf(unit), opts: { jobId: unit.key } }));
    if (jobs.length > 0) await this.queue.addBulk(jobs);
  }

  /** By key, the outcomes of the pending units that have ended. */
  private async outcomes(): Promise<Map<string, Outcome<UnitResult>>> {
    const outcomes = new Map<string, Outcome<UnitResult>>();
    for (const key of await this.queue.getRanges(['failed'], 0, -1)) {
      const job = this.pending.has(key) && (await this.queue.getJob(key));
      if (job && job.finishedOn) outcomes.set(key, { error: { message: job.failedReason } });
    }
    const keys = [...this.pending.keys()];
    const texts = await this.connection.redis.mget(keys.map(resultKeyOf));
    texts.forEach((text, at) => text !== null && outcomes.set(keys[at], parseResult(text)));
    return outcomes;
  }

  private remove(key: string): Promise<unknown> {
    return Promise.all([this.queue.remove(key), this.connection.redis.del(resultKeyOf(key))]);
  }

  /** A command waits while the server is away. This gives up if it stays away, or refuses. */
  private async withTimeout<T>(command: Promise<T>): Promise<T> {
    let timer: NodeJS.Timeout | undefined;
    const timeout = new Promise<never>((_, reject) => {
      timer = setTimeout(() => reject(new Error('no answer for a minute')), TIMEOUT_MS);
    });
    try {
      return await Promise.race([command, timeout]);
    } catch (error) {
      throw queueError(
        `Redis at ${this.connection.address} failed (${(error as Error).message}). ` +
          'The finished units are kept: run the same command to resume.',
      );
    } finally {
      clearTimeout(timer);
    }
  }
}

function jobOf({ task: { mode, scenario, unit, inputs, folder } }: SweepUnit): JobData {
  return {
    format: 'jocad-job',
    jocad: VERSION,
    mode,
    scenario: JSON.stringify(scenario),
    replication: unit.replication,
    inputs: [...inputs],
    folders: [resolve(folder), relative('.', folder).replaceAll(sep, '/') || '.', '.'],
  };
}

function parseResult(text: string): Outcome<UnitResult> {
  try {
    return { result: unitResultSchema.parse(JSON.parse(text)) };
  } catch {
    return { error: { message: 'What the worker sent is no result.' } };
  }
}

import { relative, resolve, sep } from 'node:path';
import { Queue, QueueEvents } from 'bullmq';
import { DAY } from '../../core/units.js';
import { VERSION } from '../../core/version.js';
import type { Executor, OnOutcome } from '../sweep/executor.js';
import type { SweepUnit } from '../sweep/series.js';
import { unitResultSchema, type UnitResult } from '../sweep/task.js';
import type { Outcome } from '../threads/outcome.js';
import { connect, queueFault, workersOf, type Connection } from './connection.js';
import { QUEUE_NAME, type JobData } from './job.js';

interface SubmitterOptions {
  readonly onProgress: (share: number) => void;
  readonly tell: (message: string) => void;
}

/** Jobs on offer beyond those that are running. Few, so that several sweeps take turns. */
const JOBS_AHEAD = 200;
/** How often the jobs are looked up, in case an event was missed or the server lost its data. */
const REVIEW_MS = 5000;
const PATIENCE_MS = 60_000;

export async function openQueue(url: string, options: SubmitterOptions): Promise<Executor> {
  return new Submitter(await connect(url), options);
}

/**
 * Has workers run a sweep's units. A job's id is its unit's key, so a sweep that is started again
 * finds the jobs that it left behind, and two sweeps share the units that they have in common.
 */
class Submitter implements Executor {
  private readonly queue: Queue<JobData, unknown>;
  private readonly events: QueueEvents<unknown>;
  private readonly offered = new Map<string, SweepUnit>();
  private readonly ended = new Map<string, Outcome<UnitResult>>();
  private wake = (): void => {};
  private given = 0;
  private done = 0;

  constructor(
    private readonly connection: Connection,
    private readonly options: SubmitterOptions,
  ) {
    this.queue = new Queue(QUEUE_NAME, {
      connection: connection.redis,
      defaultJobOptions: { removeOnComplete: { age: DAY }, removeOnFail: true },
    });
    this.events = new QueueEvents(QUEUE_NAME, { connection: connection.redis });
    // The connections come back by themselves, and `patiently` notices if they do not.
    this.queue.on('error', () => {});
    this.events.on('error', () => {});
    this.events.on('completed', ({ jobId, returnvalue }) => this.end(jobId, checked(returnvalue)));
    this.events.on('failed', ({ jobId, failedReason }) =>
      this.end(jobId, { fault: { message: failedReason } }),
    );
  }

  async runAll(units: readonly SweepUnit[], onOutcome: OnOutcome): Promise<void> {
    const { queue, offered, ended } = this;
    const { redis, address } = this.connection;
    if (units.length === 0) return;
    if (this.given === 0 && (await this.patiently(workersOf(queue, redis))).length === 0) {
      this.options.tell(`Waiting for a worker: jocad worker --queue ${address}`);
    }
    this.given += units.length;
    let next = 0;
    let reviewed = performance.now();
    while (next < units.length || offered.size > 0) {
      if (performance.now() - reviewed >= REVIEW_MS) {
        await this.patiently(this.offer([...offered.values()]));
        reviewed = performance.now();
      }
      const room = JOBS_AHEAD + (await this.patiently(queue.getActiveCount())) - offered.size;
      const fresh = units.slice(next, next + Math.max(0, room));
      next += fresh.length;
      await this.patiently(this.offer(fresh));
      if (ended.size === 0) await this.nextEvent();

      const keys = [...ended.keys()];
      for (const [key, outcome] of ended) {
        onOutcome(offered.get(key) as SweepUnit, outcome);
        offered.delete(key);
        this.options.onProgress(++this.done / this.given);
      }
      ended.clear();
      await this.patiently(Promise.all(keys.map((key) => queue.remove(key))));
    }
  }

  close(): Promise<void> {
    // Not awaited: while the server is away these stop reconnecting, but never settle.
    void Promise.allSettled([this.events.close(), this.queue.close()]);
    this.connection.redis.disconnect();
    return Promise.resolve();
  }

  /** Adds the jobs that the queue lacks, and takes the results of those that it has finished. */
  private async offer(units: readonly SweepUnit[]): Promise<void> {
    for (const unit of units) this.offered.set(unit.key, unit);
    const jobs = await Promise.all(units.map(({ key }) => this.queue.getJob(key)));
    jobs.forEach((job, at) => {
      if (job?.finishedOn) this.end(units[at].key, checked(job.returnvalue));
    });
    const absent = units.filter(({ key }, at) => !jobs[at] && !this.ended.has(key));
    if (absent.length === 0) return;
    await this.queue.addBulk(
      absent.map((unit) => ({ name: 'unit', data: jobOf(unit), opts: { jobId: unit.key } })),
    );
  }

  private end(key: string, outcome: Outcome<UnitResult>): void {
    if (!this.offered.has(key)) return;
    this.ended.set(key, outcome);
    this.wake();
  }

  private async nextEvent(): Promise<void> {
    let timer: NodeJS.Timeout | undefined;
    await new Promise<void>((wake) => {
      this.wake = wake;
      timer = setTimeout(wake, REVIEW_MS);
    });
    clearTimeout(timer);
  }

  /** A command waits while the server is away. This gives up if it stays away, or refuses. */
  private async patiently<T>(command: Promise<T>): Promise<T> {
    let timer: NodeJS.Timeout | undefined;
    const silence = new Promise<never>((_, reject) => {
      timer = setTimeout(() => reject(new Error('no answer for a minute')), PATIENCE_MS);
    });
    try {
      return await Promise.race([command, silence]);
    } catch (error) {
      throw queueFault(
        `Redis at ${this.connection.address} failed (${(error as Error).message}). ` +
          'The finished units are kept: run the same command to resume.',
      );
    } finally {
      clearTimeout(timer);
    }
  }
}

function jobOf({ item: { mode, scenario, replication, inputs, folder } }: SweepUnit): JobData {
  return {
    format: 'jocad-job',
    jocad: VERSION,
    mode,
    scenario: JSON.stringify(scenario),
    replication,
    inputs: [...inputs],
    folders: [resolve(folder), relative('.', folder).replaceAll(sep, '/') || '.', '.'],
  };
}

function checked(value: unknown): Outcome<UnitResult> {
  const { data } = unitResultSchema.safeParse(value);
  return data ? { result: data } : { fault: { message: 'What the worker sent is no result.' } };
}

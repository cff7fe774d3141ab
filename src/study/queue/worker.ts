import { randomUUID } from 'node:crypto';
import { hostname } from 'node:os';
import { DelayedError, Worker, type Job } from 'bullmq';
import { DAY, formatDuration } from '../../core/units.js';
import { InputCache } from '../threads/input-cache.js';
import { resultOf } from '../threads/outcome.js';
import { Pool } from '../threads/pool.js';
import { admit, Declined, type AdmissionOptions } from './admission.js';
import { connect, isRefusal, queueError } from './connection.js';
import { jobHeadingSchema, QUEUE_NAME, resultKeyOf } from './job.js';
import { announce, liveWorkers } from './presence.js';

interface WorkerOptions extends AdmissionOptions {
  readonly jobs: number;
  /** Seconds after a worker's last heartbeat until its units are given to another. */
  readonly lease: number;
  readonly tell: (message: string) => void;
  /** May be called with one message many times. */
  readonly warn: (message: string) => void;
}

/** If so many workers die while they run a unit, it is probably the cause. */
const MAX_LOST_WORKERS = 3;
const DECLINED_WAIT_MS = 1000;

/**
 * Takes units from the queue, and ends only by throwing, if the server refuses a command. Units
 * run on other threads, so that this one renews their leases however long a solver takes.
 */
export async function runWorker(url: string, options: WorkerOptions): Promise<never> {
  const { jobs, tell, warn } = options;
  const { redis, address } = await connect(url);
  const name = randomUUID();
  const cache = new InputCache();
  const pool = new Pool(jobs);

  const runJob = async (job: Job<unknown>, token?: string): Promise<void> => {
    const unit = `Unit ${job.id?.slice(0, 12)}`;
    try {
      const task = await admit(job.data, cache, options);
      const started = performance.now();
      tell(`${unit} started.`);
      const result = resultOf(await pool.run(task));
      tell(`${unit} took ${formatDuration((performance.now() - started) / 1000)}.`);
      await redis.set(resultKeyOf(job.id as string), JSON.stringify(result), 'EX', DAY);
    } catch (error) {
      const { message } = error as Error;
      if (!(error instanceof Declined)) {
        tell(`${unit} failed: ${message}`);
        throw error;
      }
      const reason = `The worker on ${hostname()} cannot run this. ${message}`;
      warn(reason);
      const isPassedOn = await passOn(job, token, name, await liveWorkers(redis));
      throw isPassedOn ? new DelayedError() : new Error(reason);
    }
  };

  const lease = Math.round(1000 * options.lease);
  const worker = new Worker(QUEUE_NAME, runJob, {
    connection: redis,
    autorun: false,
    concurrency: jobs,
    lockDuration: lease,
    stalledInterval: Math.ceil(lease / 2),
    maxStalledCount: MAX_LOST_WORKERS,
  });
  return new Promise((_, reject) => {
    const fail = ({ message }: Error): void => {
      reject(queueError(`Cannot use Redis at ${address}: ${message}. Allow what it refuses.`));
      // BullMQ would try again without a pause.
      worker.close(true).catch(() => {});
    };
    const onError = (error: Error): void =>
      isRefusal(error) ? fail(error) : warn(`Redis at ${address}: ${error.message}`);
    worker.on('error', onError);
    const start = async (): Promise<void> => {
      await worker.waitUntilReady();
      await announce(redis, name, onError);
      if (worker.closing) return;
      tell(`Taking units from ${address}, ${jobs} at a time. Stop with Ctrl-C.`);
      await worker.run();
    };
    start().catch(fail);
  });
}

/** Leaves a job to the other workers, unless all have declined it. Tells whether it did. */
async function passOn(
  job: Job<unknown>,
  token: string | undefined,
  worker: string,
  workers: readonly string[],
): Promise<boolean> {
  const data = jobHeadingSchema.parse(job.data);
  // Never at a worker's first refusal: after a restart of the server, others may not be back yet.
  if ([worker, ...workers].every((name) => data.declinedBy.includes(name))) return false;
  await job.updateData({ ...data, declinedBy: [...new Set([...data.declinedBy, worker])] });
  await job.moveToDelayed(Date.now() + DECLINED_WAIT_MS, token);
  return true;
}

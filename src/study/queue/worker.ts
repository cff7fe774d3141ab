import { randomUUID } from 'node:crypto';
import { hostname } from 'node:os';
import { DelayedError, Queue, Worker, type Job } from 'bullmq';
import { formatDuration } from '../../core/units.js';
import { InputCache } from '../sweep/inputs.js';
import type { Task, UnitResult } from '../sweep/task.js';
import { resultOf } from '../threads/outcome.js';
import { Pool } from '../threads/pool.js';
import { admit, Declined } from './admission.js';
import { connect, workersOf } from './connection.js';
import { jobHeadingSchema, QUEUE_NAME } from './job.js';

interface WorkerOptions {
  readonly jobs: number;
  /** What a scenario's paths are relative to; else the job's own suggestions are tried. */
  readonly inputFolder?: string;
  /** Seconds after a worker's last sign of life until its units are given to another. */
  readonly lease: number;
  readonly tell: (message: string) => void;
  /** May be called with one message many times. */
  readonly warn: (message: string) => void;
}

/** A unit that has outlived so many workers is probably what kills them. */
const MOST_LOST_WORKERS = 3;
const DECLINED_WAIT_MS = 1000;

/**
 * Starts taking units from the queue, which goes on until the process ends. They always run on
 * threads, so that this one is free to renew their leases however long a solver takes.
 */
export async function startWorker(url: string, options: WorkerOptions): Promise<void> {
  const { jobs, inputFolder, tell, warn } = options;
  const { redis, address } = await connect(url);
  const name = randomUUID();
  const cache = new InputCache();
  const pool = new Pool<Task, UnitResult>('task-thread.js', jobs);
  const queue = new Queue(QUEUE_NAME, { connection: redis });

  const perform = async (job: Job<unknown>, token?: string): Promise<UnitResult> => {
    const unit = `Unit ${job.id?.slice(0, 12)}`;
    try {
      const task = await admit(job.data, cache, inputFolder);
      const started = performance.now();
      tell(`${unit} started.`);
      const result = resultOf(await pool.run(task));
      tell(`${unit} took ${formatDuration((performance.now() - started) / 1000)}.`);
      return result;
    } catch (error) {
      const { message } = error as Error;
      if (!(error instanceof Declined)) {
        tell(`${unit} failed: ${message}`);
        throw error;
      }
      const reason = `The worker on ${hostname()} cannot run this. ${message}`;
      warn(reason);
      const isPassedOn = await passOn(job, token, name, await workersOf(queue, redis));
      throw isPassedOn ? new DelayedError() : new Error(reason);
    }
  };

  const lease = Math.round(1000 * options.lease);
  const worker = new Worker(QUEUE_NAME, perform, {
    connection: redis,
    name,
    concurrency: jobs,
    lockDuration: lease,
    stalledInterval: Math.ceil(lease / 2),
    maxStalledCount: MOST_LOST_WORKERS,
  });
  const onError = ({ message }: Error): void => warn(`Redis at ${address}: ${message}`);
  worker.on('error', onError);
  queue.on('error', onError);
  await worker.waitUntilReady();
  tell(`Taking units from ${address}, ${jobs} at a time. Stop with Ctrl-C.`);
}

/** Leaves a job to the others, unless every worker has now declined it. */
async function passOn(
  job: Job<unknown>,
  token: string | undefined,
  worker: string,
  clients: readonly string[],
): Promise<boolean> {
  const data = jobHeadingSchema.parse(job.data);
  const declinedBy = [...new Set([...data.declinedBy, worker])];
  if (clients.every((client) => declinedBy.some((name) => client.endsWith(name)))) return false;
  await job.updateData({ ...data, declinedBy });
  await job.moveToDelayed(Date.now() + DECLINED_WAIT_MS, token);
  return true;
}

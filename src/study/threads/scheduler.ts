import { range, sum } from '../../core/arrays.js';
import { Backlog } from './backlog.js';
import { outcomeOf, type Outcome } from './outcome.js';
import { Pool, sharedProgress } from './pool.js';
import type { Mode, Task, TaskResult } from './task.js';

export interface Job<M extends Mode> {
  readonly task: Task<M>;
  /** Jobs of one group are cheaper when one thread does them in a row. */
  readonly group: unknown;
  /** Whether it is likely to be over before a thread has started. */
  readonly isQuick?: boolean;
}

export interface SchedulerOptions {
  /** The most threads to use. */
  readonly jobs: number;
  /** With the share that is done of all the work known so far. */
  readonly onProgress?: (share: number) => void;
}

type RunHere<M extends Mode> = (
  task: Task<M>,
  onProgress: (share: number) => void,
) => Promise<TaskResult<M>>;

/** About what a new thread needs to load the code and compile it again. */
const THREAD_START_MS = 300;
const PROGRESS_MS = 200;

/** Runs jobs on a pool of threads. */
export class Scheduler<M extends Mode> {
  /** From the jobs of a call, those that later calls will bring, for the share that is done. */
  toCome: (jobs: number) => number = () => 0;
  private later = 0;
  private pool?: Pool;
  private millisecondsHere = 0;
  private total = 0;
  private done = 0;
  private readonly running = new Set<Float64Array>();

  /**
   * @param runHere Runs a task on this thread, for as long as other threads would not be faster.
   * Without it every task runs on another thread, whose running out of memory fails only that task.
   */
  constructor(
    private readonly options: SchedulerOptions,
    private readonly runHere?: RunHere<M>,
  ) {}

  /** @param onOutcome Hears of each job as it ends. If it throws, close the scheduler. */
  async runAll<J extends Job<M>>(
    jobs: readonly J[],
    onOutcome: (job: J, outcome: Outcome<TaskResult<M>>) => void,
  ): Promise<void> {
    const { runHere } = this;
    this.total += jobs.length;
    this.later = this.toCome(jobs.length);
    let isWorthThreads = !jobs.every(({ isQuick }) => isQuick);
    for (const [index, job] of jobs.entries()) {
      const left = jobs.length - index;
      if (!runHere || this.pool || (isWorthThreads && this.options.jobs > 1 && left > 1))
        return this.runOnThreads(jobs.slice(index), onOutcome);
      const started = performance.now();
      const outcome = await outcomeOf(() => runHere(job.task, (share) => this.report(share)));
      this.done++;
      this.report();
      onOutcome(job, outcome);
      const took = performance.now() - started;
      this.millisecondsHere += took;
      // The first jobs are slow for want of compiled code, so they say little about the rest.
      isWorthThreads ||=
        this.millisecondsHere > THREAD_START_MS && took * (left - 1) > 2 * THREAD_START_MS;
    }
  }

  async close(): Promise<void> {
    await this.pool?.close();
  }

  private async runOnThreads<J extends Job<M>>(
    jobs: readonly J[],
    onOutcome: (job: J, outcome: Outcome<TaskResult<M>>) => void,
  ): Promise<void> {
    const pool = (this.pool ??= new Pool(this.options.jobs));
    const backlog = new Backlog(jobs, ({ group }) => group);
    let isOver = false;
    // The next job goes to the thread that the last one freed, since no other is idle.
    const feedOneThread = async (): Promise<void> => {
      const progress = sharedProgress();
      this.running.add(progress);
      for (const job of backlog.forOneThread()) {
        const outcome = await pool.run(job.task, progress);
        if (isOver) break;
        progress[0] = 0;
        this.done++;
        onOutcome(job, outcome);
      }
      this.running.delete(progress);
    };
    const timer = setInterval(() => this.report(), PROGRESS_MS);
    try {
      await Promise.all(range(Math.min(this.options.jobs, jobs.length)).map(feedOneThread));
      this.report();
    } finally {
      isOver = true;
      clearInterval(timer);
    }
  }

  private report(shareHere = 0): void {
    const shares = [...this.running].map(([share]) => share);
    this.options.onProgress?.((this.done + shareHere + sum(shares)) / (this.total + this.later));
  }
}

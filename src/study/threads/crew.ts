import { setImmediate } from 'node:timers/promises';
import { range, sum } from '../../core/arrays.js';
import { Backlog } from './backlog.js';
import { outcomeOf, type Outcome } from './outcome.js';
import { Pool, sharedProgress, type ThreadFile } from './pool.js';

/** One kind of work, which gives the same result in this thread and in another. */
interface Work<Item, Result> {
  readonly threadFile: ThreadFile;
  readonly workerData?: unknown;
  runHere(item: Item, onProgress: (share: number) => void): Promise<Result>;
}

export interface Chore<Item> {
  readonly item: Item;
  /** Chores of one group are cheaper when one thread does them in a row. */
  readonly group: unknown;
  /** Whether it is likely to be over before a thread has started. */
  readonly isLight: boolean;
}

export interface CrewOptions {
  /** The most threads to use. With 1, none is started. */
  readonly jobs: number;
  /** With the share that is done of all the work given so far. */
  readonly onProgress?: (share: number) => void;
}

/** About what a new thread needs to load the code and compile it again. */
const THREAD_START_MS = 300;
const PROGRESS_MS = 200;

/** Does chores in this thread while they are few and light, and on a pool of threads otherwise. */
export class Crew<Item, Result> {
  /** The chores that later calls will bring, for the share that is done. */
  toCome = 0;
  private pool?: Pool<Item, Result>;
  private millisecondsHere = 0;
  private given = 0;
  private done = 0;
  private readonly running = new Set<Float64Array>();

  constructor(
    private readonly work: Work<Item, Result>,
    private readonly options: CrewOptions,
  ) {}

  /** @param onOutcome Hears of each chore as it ends. If it throws, close the crew. */
  async runAll<Given extends Chore<Item>>(
    chores: readonly Given[],
    onOutcome: (chore: Given, outcome: Outcome<Result>) => void,
  ): Promise<void> {
    this.given += chores.length;
    const { jobs } = this.options;
    const mayShare = (left: number): boolean => jobs > 1 && left > 1;
    let isWorthSharing = !chores.every(({ isLight }) => isLight);
    let next = 0;
    while (next < chores.length) {
      if (this.pool || (isWorthSharing && mayShare(chores.length - next))) {
        return this.runOnThreads(chores.slice(next), onOutcome);
      }
      const started = performance.now();
      const chore = chores[next++];
      onOutcome(chore, await this.runHere(chore.item));
      const took = performance.now() - started;
      this.millisecondsHere += took;
      // The first chores are slow for want of compiled code, so they say little about the rest.
      isWorthSharing ||=
        this.millisecondsHere > THREAD_START_MS &&
        took * (chores.length - next) > 2 * THREAD_START_MS;
    }
  }

  async close(): Promise<void> {
    await this.pool?.close();
  }

  private async runHere(item: Item): Promise<Outcome<Result>> {
    const outcome = await outcomeOf(() => this.work.runHere(item, (share) => this.report(share)));
    this.done++;
    this.report();
    // Lets a signal through, however short the chores are.
    await setImmediate();
    return outcome;
  }

  private async runOnThreads<Given extends Chore<Item>>(
    chores: readonly Given[],
    onOutcome: (chore: Given, outcome: Outcome<Result>) => void,
  ): Promise<void> {
    const { jobs } = this.options;
    const pool = (this.pool ??= new Pool(this.work.threadFile, jobs, this.work.workerData));
    const backlog = new Backlog(chores, ({ group }) => group);
    let isOver = false;
    // A lane's next chore goes to the thread that its last one freed, since no other is idle.
    const lane = async (): Promise<void> => {
      const progress = sharedProgress();
      this.running.add(progress);
      for (const chore of backlog.lane()) {
        const outcome = await pool.run(chore.item, progress);
        if (isOver) break;
        progress[0] = 0;
        this.done++;
        onOutcome(chore, outcome);
      }
      this.running.delete(progress);
    };
    const timer = setInterval(() => this.report(), PROGRESS_MS);
    try {
      await Promise.all(range(Math.min(jobs, chores.length)).map(lane));
      this.report();
    } finally {
      isOver = true;
      clearInterval(timer);
    }
  }

  private report(shareHere = 0): void {
    const shares = [...this.running].map(([share]) => share);
    this.options.onProgress?.((this.done + shareHere + sum(shares)) / (this.given + this.toCome));
  }
}

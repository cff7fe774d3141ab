import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import type * as piscina from 'piscina';
import { faultOf, type Outcome } from './outcome.js';

const require = createRequire(import.meta.url);

/** A file of this folder whose default export takes an `Order` and gives an `Outcome`. */
export type ThreadFile = 'unit-thread.js' | 'task-thread.js';

export interface Order<Item> {
  readonly item: Item;
  /** In shared memory. The thread keeps the share of the item that is done at index 0. */
  readonly progress: Float64Array;
}

export function sharedProgress(): Float64Array {
  return new Float64Array(new SharedArrayBuffer(Float64Array.BYTES_PER_ELEMENT));
}

/** Up to `size` worker threads, each started when it is first needed. */
export class Pool<Item, Result> {
  private readonly threads: piscina.Piscina;

  constructor(file: ThreadFile, size: number, workerData?: unknown) {
    const { Piscina } = require('piscina') as typeof piscina;
    // From the package's root, so that it is found from a bundle too.
    const root = dirname(require.resolve('jocad/package.json'));
    this.threads = new Piscina({
      filename: join(root, 'dist/study/threads', file),
      minThreads: 0,
      maxThreads: size,
      idleTimeout: Infinity,
      recordTiming: false,
      workerData,
    });
    // An idle thread that dies loses no work, and another takes its place.
    this.threads.on('error', () => {});
  }

  /** Never throws: a thread that dies, as from lack of memory, is a fault of its item. */
  async run(item: Item, progress = sharedProgress()): Promise<Outcome<Result>> {
    const order: Order<Item> = { item, progress };
    try {
      return (await this.threads.run(order)) as Outcome<Result>;
    } catch (error) {
      return { fault: faultOf(error) };
    }
  }

  /** Stops the threads, busy or not. */
  close(): Promise<void> {
    return this.threads.destroy();
  }
}

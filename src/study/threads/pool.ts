import { createRequire } from 'node:module';
import { join } from 'node:path';
import type * as piscina from 'piscina';
import { PACKAGE_FOLDER } from '../../core/package-folder.js';
import { errorDataOf, type Outcome } from './outcome.js';
import type { Mode, Task, TaskResult } from './task.js';

const require = createRequire(import.meta.url);

export interface TaskMessage {
  readonly task: Task;
  /** In shared memory. The thread keeps the share of the task that is done at index 0. */
  readonly progress: Float64Array;
}

export function sharedProgress(): Float64Array {
  return new Float64Array(new SharedArrayBuffer(Float64Array.BYTES_PER_ELEMENT));
}

/** Up to `size` worker threads, each started when it is first needed. */
export class Pool {
  private readonly threads: piscina.Piscina;

  constructor(size: number) {
    const { Piscina } = require('piscina') as typeof piscina;
    this.threads = new Piscina({
      filename: join(PACKAGE_FOLDER, 'dist/bin/task-thread.js'),
      // A thread would inherit this flag of `node -e`, and then refuse to start.
      ...(process.execArgv.some((flag) => flag.startsWith('--input-type')) && { execArgv: [] }),
      minThreads: 0,
      maxThreads: size,
      idleTimeout: Infinity,
      recordTiming: false,
    });
    // An idle thread that dies loses no work, and another takes its place.
    this.threads.on('error', () => {});
  }

  /** Never throws: a thread that dies, as from lack of memory, fails only its task. */
  async run<M extends Mode>(
    task: Task<M>,
    progress = sharedProgress(),
  ): Promise<Outcome<TaskResult<M>>> {
    const message: TaskMessage = { task, progress };
    try {
      return (await this.threads.run(message)) as Outcome<TaskResult<M>>;
    } catch (error) {
      return { error: errorDataOf(error) };
    }
  }

  /** Stops the threads, busy or not. */
  close(): Promise<void> {
    return this.threads.destroy();
  }
}

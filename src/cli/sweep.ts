import { InputError, quote } from '../core/errors.js';
import type { Executor } from '../study/sweep/executor.js';
import type { Shard } from '../study/sweep/shard.js';
import { runShard } from '../study/sweep/sweep.js';
import { jobsOf } from './flag-values.js';
import { reportFailures } from './sweep-messages.js';
import { openSweep, sweepAndPresent, type SharedSweepFlags } from './sweep-shared.js';
import { printJson, progressBar, tell, warn } from './terminal.js';

interface SweepFlags extends SharedSweepFlags {
  readonly jobs?: string;
  readonly shard?: string;
  readonly queue?: string;
}

export async function run(file: string, flags: SweepFlags): Promise<void> {
  const jobs = jobsOf(flags.jobs);
  const shard = flags.shard === undefined ? undefined : shardOf(flags.shard);
  const document = await openSweep(file, flags);
  const onProgress = progressBar('Sweeping');
  let executor: Executor | undefined;
  if (flags.queue !== undefined) {
    if (flags.jobs !== undefined)
      warn('--jobs has no effect with --queue. Give it to the workers.');
    const { openQueue } = await import('../study/queue/submitter.js');
    executor = await openQueue(flags.queue, { onProgress, tell });
  }
  const options = {
    folder: flags.out,
    static: flags.static,
    jobs,
    executor,
    onProgress,
    warn,
    tell,
  };
  try {
    if (!shard) return await sweepAndPresent(document, options, flags);
    const failures = await runShard(document, shard, options);
    if (flags.json) printJson({ shard: shard.index, shards: shard.count, failures });
    tell(`The shard's units are in ${flags.out}. Join the shards with \`jocad merge\`.`);
    reportFailures(failures);
  } finally {
    await executor?.close();
  }
}

function shardOf(text: string): Shard {
  const [index, count] = /^(\d{1,9})\/(\d{1,9})$/.exec(text)?.slice(1).map(Number) ?? [0, 0];
  if (index >= 1 && index <= count) return { index, count };
  throw new InputError(`${quote(text)} is not a shard. Write it like 1/4, from 1/4 to 4/4.`, {
    key: '--shard',
  });
}

import { mergingExecutor } from '../study/sweep/executor.js';
import { openSweep, sweepAndPresent, type SharedSweepFlags } from './sweep-shared.js';
import { tell, warn } from './terminal.js';

export async function run(file: string, folders: string[], flags: SharedSweepFlags): Promise<void> {
  const document = await openSweep(file, flags);
  const executor = mergingExecutor(folders);
  const options = { folder: flags.out, static: flags.static, jobs: 1, executor, warn, tell };
  await sweepAndPresent(document, options, flags);
}

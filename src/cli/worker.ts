import { existsSync } from 'node:fs';
import { InputError } from '../core/errors.js';
import { DAY, parseQuantity } from '../core/units.js';
import { runWorker } from '../study/queue/worker.js';
import { jobsOf, ofFlag } from './flag-values.js';
import { tell, warn } from './terminal.js';

interface WorkerFlags {
  readonly queue: string;
  readonly jobs?: string;
  readonly inputs?: string;
  readonly allowCode?: boolean;
  readonly lease: string;
}

export async function run({ queue, jobs, inputs, allowCode, lease }: WorkerFlags): Promise<void> {
  if (inputs !== undefined && !existsSync(inputs)) {
    throw new InputError('There is no such folder. Check the path.', { file: inputs });
  }
  const options = { jobs: jobsOf(jobs), inputFolder: inputs, lease: leaseOf(lease), tell, warn };
  await runWorker(queue, { ...options, allowsCode: allowCode });
}

function leaseOf(text: string): number {
  return ofFlag('--lease', () => {
    const seconds = parseQuantity(text, 'duration');
    if (seconds >= 1 && seconds <= DAY) return seconds;
    throw new InputError('It must be between 1s and 1d.');
  });
}

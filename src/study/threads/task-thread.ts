/* What each thread of a `Pool` runs. */
import { printToStandardError } from '../../plugins/output.js';
import { InputCache } from './input-cache.js';
import { outcomeOf, type Outcome } from './outcome.js';
import type { TaskMessage } from './pool.js';
import { TaskRunner, type Mode, type TaskResult } from './task.js';

printToStandardError();
const runner = new TaskRunner(new InputCache());

export default function run({ task, progress }: TaskMessage): Promise<Outcome<TaskResult<Mode>>> {
  return outcomeOf(() => runner.run(task, (share) => (progress[0] = share)));
}

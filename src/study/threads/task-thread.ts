/* A thread that runs the tasks of sweeps. */
import { InputCache } from '../sweep/inputs.js';
import { TaskRunner, type Task, type UnitResult } from '../sweep/task.js';
import { outcomeOf, type Outcome } from './outcome.js';
import type { Order } from './pool.js';

const runner = new TaskRunner(new InputCache());

export default function run({ item, progress }: Order<Task>): Promise<Outcome<UnitResult>> {
  return outcomeOf(() => runner.run(item, (share) => (progress[0] = share)));
}

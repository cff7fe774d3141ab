/* The thread on which a command runs. Its exit code is the command's status. */
import { workerData } from 'node:worker_threads';
import { commands, type Invocation } from './commands.js';
import { reportError } from './exit-status.js';

const { name, args } = workerData as Invocation;
try {
  const { run } = await commands[name]();
  await (run as (...args: readonly unknown[]) => unknown)(...args);
} catch (error) {
  process.exitCode = reportError(error);
}
process.exit();

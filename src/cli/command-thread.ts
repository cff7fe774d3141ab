/* The thread on which a command runs. Its exit code is the command's status. */
import { once } from 'node:events';
import { parentPort, workerData, type MessagePort } from 'node:worker_threads';
import { UserCodeError } from '../plugins/failure.js';
import { printToStandardError } from '../plugins/output.js';
import { commands, type Arguments, type CommandName } from './commands.js';
import { reportError } from './exit-status.js';

/** A user's code that calls process.exit, or awaits for ever, must not pass for a success. */
function reportEarlyExit(): void {
  process.exitCode = reportError(
    new UserCodeError(
      'The command ended early: code that it ran called process.exit, or never settled a promise.',
    ),
  );
}

printToStandardError();
process.on('exit', reportEarlyExit);
try {
  const { run } = await commands[workerData as CommandName]();
  const [args] = (await once(parentPort as MessagePort, 'message')) as [Arguments];
  await (run as (...args: Arguments) => unknown)(...args);
} catch (error) {
  process.exitCode = reportError(error);
}
process.off('exit', reportEarlyExit);
process.exit();

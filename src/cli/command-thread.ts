/* The thread on which a command runs. Its exit code is the command's status. */
import { once } from 'node:events';
import { parentPort, workerData, type MessagePort } from 'node:worker_threads';
import { printToStandardError } from '../plugins/output.js';
import { commands, type Arguments, type CommandName } from './commands.js';
import { endCommand, failOnOtherExits, reportError } from './exit-status.js';

printToStandardError();
failOnOtherExits();
try {
  const { run } = await commands[workerData as CommandName]();
  const [args] = (await once(parentPort as MessagePort, 'message')) as [Arguments];
  await (run as (...args: Arguments) => unknown)(...args);
} catch (error) {
  process.exitCode = reportError(error);
}
endCommand();

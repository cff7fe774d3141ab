#!/usr/bin/env node
import { isCommand } from './commands.js';
import { BAD_INPUT, reportError } from './exit-status.js';
import { supervise } from './supervisor.js';

// The command's thread starts first, and loads its code while this one parses the arguments.
const [name] = process.argv.slice(2);
const started = isCommand(name) ? supervise(name) : undefined;
const { CommanderError } = await import('commander');
const { program } = await import('./program.js');
try {
  program((name, args) => (started ?? supervise(name))(args)).parse();
} catch (error) {
  if (!(error instanceof CommanderError)) process.exit(reportError(error));
  process.exit(error.exitCode === 0 ? 0 : BAD_INPUT);
}

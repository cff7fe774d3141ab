#!/usr/bin/env node
import { CommanderError } from 'commander';
import { BAD_INPUT, reportError } from './exit-status.js';
import { program } from './program.js';
import { supervise } from './supervisor.js';

try {
  await program(supervise).parseAsync();
} catch (error) {
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : BAD_INPUT;
  else process.exitCode = reportError(error);
}

#!/usr/bin/env node
import { CommanderError } from 'commander';
import { InputError } from '../core/errors.js';
import { program } from './program.js';
import { tell } from './terminal.js';

const BAD_INPUT = 2;
const FAILED = 1;

// Exiting, where the default would kill, lets half-written files be removed.
for (const [signal, status] of [
  ['SIGINT', 130],
  ['SIGTERM', 143],
] as const) {
  process.once(signal, () => {
    tell('Stopped.');
    process.exit(status);
  });
}

// A reader that has seen enough, such as head, is no failure.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
  process.exit();
});

try {
  await program().parseAsync();
} catch (error) {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : BAD_INPUT;
  } else if (error instanceof InputError) {
    tell(`error: ${error.message}`);
    process.exitCode = BAD_INPUT;
  } else {
    tell(`error: ${error instanceof Error ? (error.stack ?? error.message) : String(error)}`);
    process.exitCode = FAILED;
  }
}

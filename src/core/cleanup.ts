/*
 * A command's threads can be stopped between any two statements, and then run no `finally`. Here
 * they tell their supervisor (cli/supervisor.ts) what to clean up, and when it must wait. Without
 * a supervisor, as in the library, none of this has an effect.
 */
import { BroadcastChannel, getEnvironmentData } from 'node:worker_threads';

/** The name of the channel for `CleanupMessage`s, and the environment key of the shared counter. */
export const CLEANUP = 'jocad-cleanup';

/** The counter holds the number of critical sections under way, or this once none may start. */
export const STOPPING = -(2 ** 30);

export interface CleanupMessage {
  /** A temporary file, or the id of a child process that leads its own process group. */
  readonly leftover: string | number;
  readonly exists: boolean;
}

const counter = getEnvironmentData(CLEANUP) as Int32Array | undefined;
let channel: BroadcastChannel | undefined;

/** Call it before the file is made, and again with `false` when it is gone. */
export function markTemporary(file: string, isTemporary = true): void {
  announce({ leftover: file, exists: isTemporary });
}

/** Call it when the child has started, and again with `false` when it has ended. */
export function markChild(pid: number, isRunning = true): void {
  announce({ leftover: pid, exists: isRunning });
}

function announce(message: CleanupMessage): void {
  if (!counter) return;
  channel ??= new BroadcastChannel(CLEANUP).unref();
  channel.postMessage(message);
}

/** Kills a child process and all that it has started. */
export function killGroup(pid: number): void {
  try {
    process.kill(-pid, 'SIGKILL');
  } catch {
    // They have all ended.
  }
}

/** Runs a few quick steps of which Ctrl-C must leave all or none done. */
export function criticalSection<T>(steps: () => T): T {
  if (!counter) return steps();
  if (Atomics.add(counter, 0, 1) < 0) sleepSync(Infinity);
  try {
    return steps();
  } finally {
    Atomics.sub(counter, 0, 1);
  }
}

/** Blocks this thread, which unlike in a system call can be stopped meanwhile. */
export function sleepSync(milliseconds: number): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);
}

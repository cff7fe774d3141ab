/*
 * A command runs on a worker thread while the main thread idles. So a signal is handled at once,
 * however long the command goes without yielding, and a full heap ends that thread with an error
 * instead of aborting the process.
 */
import { rmSync } from 'node:fs';
import { constants } from 'node:os';
import { setTimeout } from 'node:timers/promises';
import {
  BroadcastChannel,
  receiveMessageOnPort,
  setEnvironmentData,
  Worker,
  type MessagePort,
} from 'node:worker_threads';
import { CLEANUP, killGroup, STOPPING, type CleanupMessage } from '../core/cleanup.js';
import type { Arguments, CommandName } from './commands.js';
import { reportError } from './exit-status.js';
import { tell, writeToTerminal, type TerminalText } from './terminal.js';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
type Signal = (typeof SIGNALS)[number];

/** How long a thread gets to stop. Only one that is blocked in native code needs more. */
const STOP_MS = 500;

/** Gives the function that runs the command, after which the process ends with its status. */
export function supervise(name: CommandName): (args: Arguments) => void {
  const criticalSections = new Int32Array(new SharedArrayBuffer(4));
  setEnvironmentData(CLEANUP, criticalSections);
  const leftovers = new Leftovers();
  const thread = new Worker(new URL('command-thread.js', import.meta.url), {
    workerData: name,
    stdout: true,
    stderr: true,
  });
  thread.on('message', (text: TerminalText) => writeToTerminal(text));
  // What libraries log must not get among the results.
  for (const stream of [thread.stdout, thread.stderr])
    stream.on('data', (text: Buffer) => tell(String(text).trimEnd()));
  void exitAfter(thread, criticalSections, leftovers);
  return (args) => thread.postMessage(args);
}

async function exitAfter(
  thread: Worker,
  criticalSections: Int32Array,
  leftovers: Leftovers,
): Promise<never> {
  const end = await new Promise<number | Signal>((resolve) => {
    thread.on('error', (error) => resolve(reportError(error)));
    thread.on('exit', resolve);
    for (const signal of SIGNALS) process.on(signal, () => resolve(signal));
  });
  if (typeof end === 'number') {
    leftovers.removeAll();
    process.exit(end);
  }

  while (Atomics.compareExchange(criticalSections, 0, 0, STOPPING) !== 0 && thread.threadId >= 0)
    await setTimeout(1);
  // A thread that waits for a child stops only when the child is dead. It is told to stop first, so
  // that it does not report that death as a failure.
  const stopped = thread.terminate().then(() => true);
  leftovers.killChildren();
  const hasStopped = await Promise.race([stopped, setTimeout(STOP_MS)]);
  leftovers.removeAll();
  for (const signal of SIGNALS) process.removeAllListeners(signal);
  // process.exit would wait for the thread. A shell reports the same status for the signal itself.
  if (!hasStopped) process.kill(process.pid, end);
  tell('Stopped.');
  process.exit(128 + constants.signals[end]);
}

/** The temporary files and child processes that the other threads have announced. */
class Leftovers {
  private readonly all = new Set<CleanupMessage['leftover']>();
  private readonly channel = new BroadcastChannel(CLEANUP);

  constructor() {
    this.channel.onmessage = (event) => this.note((event as { data: CleanupMessage }).data);
  }

  killChildren(): void {
    for (const leftover of this.current()) if (typeof leftover === 'number') killGroup(leftover);
  }

  removeAll(): void {
    this.killChildren();
    for (const leftover of this.current())
      if (typeof leftover === 'string') rmSync(leftover, { force: true });
  }

  private current(): Iterable<CleanupMessage['leftover']> {
    for (let next; (next = receiveMessageOnPort(this.channel as unknown as MessagePort));)
      this.note(next.message as CleanupMessage);
    return this.all;
  }

  private note({ leftover, exists }: CleanupMessage): void {
    if (exists) this.all.add(leftover);
    else this.all.delete(leftover);
  }
}

import { spawn, type ChildProcess } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { closeSync, existsSync, openSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Readable } from 'node:stream';
import { killGroup, markChild, markTemporary } from '../../core/cleanup.js';
import { InputError, quote } from '../../core/errors.js';
import { PACKAGE_FOLDER } from '../../core/package-folder.js';
import { UserCodeError } from '../failure.js';
import { Channel, ChannelClosed } from './channel.js';
import type { Exchange } from './remote-part.js';

/** `-c` puts the working folder on the path as '', where a user's random.py would shadow Python's. */
const START =
  'import sys; sys.path = [sys.argv[1], *filter(None, sys.path)]; import jocad._host as h; h.main()';

/** How long Python gets to flush its files and run its exit handlers. */
const EXIT_MS = 5000;

/** An interpreter that runs python/jocad/_host.py, with all the processes that it starts. */
export class PythonProcess {
  private readonly channel: Channel;

  private constructor(
    private readonly child: ChildProcess,
    private readonly exited: Promise<unknown>,
    private readonly descriptors: readonly [input: number, output: number],
  ) {
    this.channel = new Channel(...descriptors);
  }

  static async start(): Promise<PythonProcess> {
    if (process.platform === 'win32')
      throw new InputError(
        'On Windows, Python files need WSL. Run jocad there, or use JavaScript.',
      );
    const command = interpreter();
    // Node's own pipes to a child cannot block, so Python makes two named ones, for a moment.
    const stem = join(tmpdir(), `jocad-${randomUUID()}`);
    const [calls, answers] = [`${stem}.calls`, `${stem}.answers`];
    for (const pipe of [calls, answers]) markTemporary(pipe);
    const child = spawn(command, ['-c', START, join(PACKAGE_FOLDER, 'python'), calls, answers], {
      // Its prints go to standard error. When the last pipe closes, it knows that we are gone.
      stdio: ['inherit', 2, 2, 'pipe'],
      // A process group of its own, which can be killed as one.
      detached: true,
      // Otherwise the order of a set of strings differs from run to run.
      env: { PYTHONHASHSEED: '0', ...process.env },
    });
    const { pid } = child;
    if (pid !== undefined) markChild(pid);
    const exited = once(child, 'exit')
      .catch(() => {})
      .finally(() => {
        if (pid === undefined) return;
        killGroup(pid);
        markChild(pid, false);
        for (const pipe of [calls, answers]) markTemporary(pipe, false);
      });
    const isReady = await new Promise<boolean>((resolve) => {
      (child.stdio?.[3] as Readable | null)?.on('data', () => resolve(true)).on('error', () => {});
      void exited.then(() => resolve(false));
    });
    if (!isReady) {
      throw new InputError(
        `Python could not be started as ${quote(command)}. Install Python 3.9 or later, or name ` +
          'its interpreter in the environment variable JOCAD_PYTHON.',
      );
    }
    return new PythonProcess(child, exited, [openSync(answers, 'r'), openSync(calls, 'w')]);
  }

  readonly exchange: Exchange = (message, arrays) => {
    try {
      this.channel.send(message, arrays);
      return this.channel.receive();
    } catch (error) {
      if (!(error instanceof ChannelClosed)) throw error;
      throw new UserCodeError(
        'Python ended without an answer. It crashed, ran out of memory or was killed.',
      );
    }
  };

  async close(): Promise<void> {
    const { child } = this;
    for (const descriptor of this.descriptors) closeSync(descriptor);
    const timer = setTimeout(() => killGroup(child.pid as number), EXIT_MS);
    await this.exited;
    clearTimeout(timer);
    child.stdio[3]?.destroy();
  }
}

export function interpreter(): string {
  const { JOCAD_PYTHON, VIRTUAL_ENV } = process.env;
  const active = VIRTUAL_ENV && join(VIRTUAL_ENV, 'bin', 'python');
  return JOCAD_PYTHON || (active && existsSync(active) ? active : 'python3');
}

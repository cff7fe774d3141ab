import { statSync } from 'node:fs';
import { InputError } from '../../core/errors.js';
import type { RunContext } from '../../simulation/run-context.js';
import { roles, type Method, type Part, type Role } from '../user-code.js';
import type { Setup, UserCode } from '../user-code.js';
import { interpreter, PythonProcess } from './process.js';
import { callPython, contextMessage, remotePart, type Exchange } from './remote-part.js';

interface Inspection {
  /** Null if the file lacks the class. */
  readonly methods: Method[] | null;
  readonly files: readonly string[];
}

/** Each point of a sweep loads the scenario, and importing a large library takes seconds. */
const inspected = new Map<string, Inspection & { readonly stamp: string }>();

const classOf = (role: Role): string => role[0].toUpperCase() + role.slice(1);

/** A Python file. Each run has an interpreter of its own, so nothing carries over. */
export class PythonCode implements UserCode {
  readonly files: Set<string>;

  constructor(private readonly file: string) {
    this.files = new Set([file]);
  }

  async methodsOf(role: Role): Promise<Method[]> {
    const key = JSON.stringify([interpreter(), this.file, role]);
    let known = inspected.get(key);
    if (!known || known.stamp !== stampOf(known.files)) {
      const found = await this.inspect(role);
      inspected.set(key, (known = { ...found, stamp: stampOf(found.files) }));
    }
    for (const file of known.files) this.files.add(file);
    if (known.methods) return known.methods;
    throw new InputError(
      `It defines no class \`${classOf(role)}\`. Add one, whose constructor takes the context.`,
    );
  }

  async open(role: Role, setup: Setup, run: RunContext): Promise<Part> {
    const python = await PythonProcess.start();
    run.onEnd(() => python.close());
    const exchange: Exchange = (message, arrays) => {
      const reply = python.exchange(message, arrays);
      for (const file of (reply.imported as string[] | undefined) ?? []) this.files.add(file);
      return reply;
    };
    const message = { call: 'open', file: this.file, name: classOf(role) };
    callPython(exchange, { ...message, ...contextMessage(setup) }, { contentId: setup.contentId });
    return remotePart(exchange, setup);
  }

  private async inspect(role: Role): Promise<Inspection> {
    const python = await PythonProcess.start();
    try {
      const message = { call: 'inspect', file: this.file, name: classOf(role) };
      return callPython(python.exchange, { ...message, methods: roles[role] }) as Inspection;
    } finally {
      await python.close();
    }
  }
}

function stampOf(files: readonly string[]): string {
  const stats = files.map((file) => statSync(file, { bigint: true, throwIfNoEntry: false }));
  return stats.map((stat) => [stat?.ino, stat?.size, stat?.ctimeNs].join()).join();
}

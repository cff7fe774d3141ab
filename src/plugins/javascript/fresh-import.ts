import { createRequire, register } from 'node:module';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { MessageChannel, receiveMessageOnPort, type MessagePort } from 'node:worker_threads';
import type { Imported } from './hooks.js';
import { COPY, isLocal, OWN_CODE } from './local-modules.js';

const { cache: required } = createRequire(import.meta.url);

/** Each copy that is still in use, with the set that hears of its imports. */
const listeners = new Map<string, Set<string>>();
let copies = 0;
let port: MessagePort | undefined;

/** A copy of a module and of its local imports that shares no state with any other. */
export class ModuleCopy {
  private readonly copy = String(copies++);
  private readonly requiredBefore = new Set(Object.keys(required));

  /** @param files Gets the local modules that this copy imports. */
  constructor(private readonly files: Set<string>) {
    port ??= registerHooks();
    listeners.set(this.copy, files);
  }

  import(file: string): Promise<Record<string, unknown>> {
    const url = `${pathToFileURL(file).href}?${COPY}=${this.copy}`;
    return import(url) as Promise<Record<string, unknown>>;
  }

  /** Brings `files` up to date, and lets the next copy load CommonJS modules anew. */
  close(): void {
    for (let next; (next = receiveMessageOnPort(port as MessagePort));) {
      const { copy, file } = next.message as Imported;
      listeners.get(copy)?.add(file);
    }
    listeners.delete(this.copy);
    for (const file of Object.keys(required)) {
      if (this.requiredBefore.has(file) || !isLocal(file)) continue;
      this.files.add(file);
      if (!file.endsWith('.node')) delete required[file];
    }
  }
}

function registerHooks(): MessagePort {
  const { port1, port2 } = new MessageChannel();
  const hooks = pathToFileURL(join(OWN_CODE, 'plugins/javascript/hooks.js'));
  register(hooks, { data: { port: port2 }, transferList: [port2] });
  return port1;
}

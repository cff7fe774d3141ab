/*
 * Module hooks, which Node runs on a thread of their own. Node evaluates a module once for each URL,
 * so a query that is handed down to all local imports gives a run its own copy of them.
 */
import { readFileSync } from 'node:fs';
import type { LoadHook, ResolveHook } from 'node:module';
import { fileURLToPath } from 'node:url';
import { compileFunction } from 'node:vm';
import type { MessagePort } from 'node:worker_threads';
import { COPY, isLocal } from './local-modules.js';

export interface Imported {
  readonly copy: string;
  readonly file: string;
}

let port: MessagePort;

export function initialize(data: { port: MessagePort }): void {
  port = data.port;
}

const copyOf = (url = ''): string | null =>
  url.startsWith('file:') ? new URL(url).searchParams.get(COPY) : null;

export const resolve: ResolveHook = async (specifier, context, nextResolve) => {
  const resolved = await nextResolve(specifier, context);
  const copy = copyOf(context.parentURL);
  if (copy === null || !resolved.url.startsWith('file:')) return resolved;
  const file = fileURLToPath(resolved.url);
  if (!isLocal(file)) return resolved;
  port.postMessage({ copy, file } satisfies Imported);
  const url = new URL(resolved.url);
  url.searchParams.set(COPY, copy);
  return { ...resolved, url: url.href };
};

/** A `.js` file with `import` or `export` works whatever the nearest package.json says. */
export const load: LoadHook = (url, context, nextLoad) => {
  if (copyOf(url) === null || context.format === 'module' || !fileURLToPath(url).endsWith('.js'))
    return nextLoad(url, context);
  const source = readFileSync(fileURLToPath(url), 'utf8');
  try {
    compileFunction(source);
  } catch {
    return { format: 'module', source, shortCircuit: true };
  }
  return nextLoad(url, context);
};

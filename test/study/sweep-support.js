import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { sweepCsv } from '../../dist/report/sweep-csv.js';
import { Document } from '../../dist/scenario/document.js';
import { runSweep } from '../../dist/study/sweep/sweep.js';
import { bin, plainNode } from '../support.js';

/** A run of a few hundred requests. */
export const small = {
  duration: '2h',
  topology: {
    generate: 'ring',
    nodes: 3,
    storage: '100MB',
    access: '50Mbps',
    link: '200Mbps',
    uplink: '40Mbps',
    backhaul: '100Mbps',
  },
  contents: { count: 20, size: { min: '5MB', max: '35MB' } },
  requests: { rate: '150/h', zipf: 0.8 },
  policies: ['most-foa', 'lru'],
};

/** Sweeps `data`, or the scenario file of that name, into `folder`/out on one thread. */
export async function sweep(folder, data, options = {}) {
  const warnings = [];
  const document =
    typeof data === 'string' ? await Document.read(join(folder, data)) : new Document(data, folder);
  const results = await runSweep(document, {
    folder: join(folder, 'out'),
    jobs: 1,
    warn: (message) => warnings.push(message),
    ...options,
  });
  return { results, warnings, csv: [...sweepCsv(results)].join('') };
}

/** Per stored unit, a text that changes if its file is written again. */
export function unitStamps(out) {
  const folder = join(out, 'units');
  const names = existsSync(folder) ? readdirSync(folder) : [];
  return names
    .filter((name) => /^[0-9a-f]{64}\.json$/.test(name))
    .map((name) => `${name} ${statSync(join(folder, name), { bigint: true }).mtimeNs}`);
}

export async function until(holds) {
  while (!holds()) await setTimeout(10);
}

/** Starts a program that ends with the test at the latest. `ended` gives its status or signal. */
export function start(t, program, args, options) {
  const child = spawn(program, args, options);
  const ended = once(child, 'close').then(([status, signal]) => status ?? signal);
  const started = { stdout: '', stderr: '', ended, kill: (signal) => child.kill(signal) };
  child.stdout.on('data', (text) => (started.stdout += text));
  child.stderr.on('data', (text) => (started.stderr += text));
  t.teardown(() => child.kill('SIGKILL') && ended);
  return started;
}

export function startJocad(t, args, cwd, env) {
  const [program, ...rest] = [
    ...(env?.NODE_OPTIONS ? [process.execPath] : plainNode),
    bin,
    ...args,
  ];
  return start(t, program, rest, { cwd, env: { ...process.env, ...env } });
}

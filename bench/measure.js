import { spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const RUNS = Number(process.env.BENCH_RUNS ?? 3);
export const bin = fileURLToPath(new URL('../dist/bin/jocad.js', import.meta.url));

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** The path of a program on PATH, if it is there. */
export function findProgram(name) {
  const folders = (process.env.PATH ?? '').split(delimiter);
  return folders.map((folder) => join(folder, name)).find(existsSync);
}

/** The median CPU seconds of `work` in this process. */
export async function cpuSeconds(work, runs = RUNS) {
  const samples = [];
  for (let run = 0; run < runs; run++) {
    const before = process.cpuUsage();
    await work();
    const { user, system } = process.cpuUsage(before);
    samples.push((user + system) / 1e6);
  }
  return median(samples);
}

/**
 * Runs a program under GNU time. Gives the medians of `cpu` and `wall` seconds and of `peakMB`,
 * and the last run's `stdout`.
 */
export function measureProcess(command, args, { runs = RUNS, cwd } = {}) {
  const time = findProgram('gtime') ?? findProgram('time');
  if (!time) throw new Error('The benchmarks need GNU time on PATH (Debian: time).');
  const samples = Array.from({ length: runs }, () => {
    const started = performance.now();
    const { status, stdout, stderr } = spawnSync(time, ['-f', '\n%U %S %M', command, ...args], {
      cwd,
      encoding: 'utf8',
      maxBuffer: 2 ** 30,
    });
    const wall = (performance.now() - started) / 1000;
    if (status !== 0) throw new Error(`${command} ${args.join(' ')} failed:\n${stderr}`);
    const [user, system, peakKiB] = stderr.trim().split('\n').at(-1).split(' ').map(Number);
    return { cpu: user + system, wall, peakMB: (peakKiB * 1024) / 1e6, stdout };
  });
  const middle = (key) => median(samples.map((sample) => sample[key]));
  const { stdout } = samples.at(-1);
  return { cpu: middle('cpu'), wall: middle('wall'), peakMB: middle('peakMB'), stdout };
}

/**
 * Takes some measurements in turn, `RUNS` times over, which spreads a change in the machine's speed
 * over all. Gives the round in which `ratioOf` them is the median, and that ratio.
 */
export async function inTurns(measures, ratioOf) {
  const rounds = [];
  while (rounds.length < RUNS) {
    const results = [];
    for (const measure of measures) results.push(await measure());
    rounds.push({ results, ratio: ratioOf(...results) });
  }
  return rounds.sort((a, b) => a.ratio - b.ratio)[RUNS >> 1];
}

/** Gives `work` a temporary folder for as long as it runs. */
export async function inScratchFolder(work) {
  const folder = mkdtempSync(join(tmpdir(), 'jocad-bench-'));
  try {
    return await work(folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** Measures `jocad run --json` on one thread, for a scenario given as text or as keys. */
export function measureScenario(scenario, { program = bin, ...options } = {}) {
  return inScratchFolder((cwd) => {
    writeFileSync(
      join(cwd, 's.yaml'),
      typeof scenario === 'string' ? scenario : JSON.stringify(scenario),
    );
    return measureProcess(process.execPath, [program, 'run', 's.yaml', '--json', '--jobs', '1'], {
      ...options,
      cwd,
    });
  });
}

export const round = (value) => Number(value.toPrecision(3));

/** Describes what `measureProcess` gave. */
export const costOf = ({ cpu, peakMB }) => `${round(cpu)} s CPU, ${round(peakMB)} MB`;

/** Prints one result. Give `atMost` or `atLeast` where there is a target. */
export function show(work, value, unit, { atMost, atLeast, detail } = {}) {
  const isMet = value <= (atMost ?? Infinity) && value >= (atLeast ?? -Infinity);
  const target = atMost === undefined ? `>= ${atLeast}` : `<= ${atMost}`;
  const verdict = (atMost ?? atLeast) === undefined ? '' : `${target} ${isMet ? 'met' : 'MISSED'}`;
  const figure = `${round(value)} ${unit}`;
  console.log(`  ${work.padEnd(56)}${figure.padEnd(26)}${verdict.padEnd(16)}${detail ?? ''}`);
}

import { createRequire } from 'node:module';
import type seedrandom from 'seedrandom';

/** The generator behind `context.random()`. Python continues the same one from its `state()`. */
export function generatorOf(seed: number): seedrandom.StatefulPRNG<seedrandom.State.Alea> {
  const alea = createRequire(import.meta.url)('seedrandom/lib/alea.js') as typeof seedrandom.alea;
  return alea(String(seed), { state: true });
}

/* A thread that runs units of the one scenario that it was started with. */
import { workerData } from 'node:worker_threads';
import { once } from '../../core/once.js';
import { Document } from '../../scenario/document.js';
import { loadScenario } from '../../scenario/load.js';
import type { Replication } from '../../simulation/simulation.js';
import { runUnit, type Unit } from '../units.js';
import { outcomeOf, type Outcome } from './outcome.js';
import type { Order } from './pool.js';
import type { DocumentData } from './unit-runner.js';

const scenario = once(() => {
  const { data, folder, file, text } = workerData as DocumentData;
  // The main thread has given the warnings.
  return loadScenario(new Document(data, folder, file, text), { warn() {} });
});

export default function run({ item, progress }: Order<Unit>): Promise<Outcome<Replication>> {
  const observer = { onProgress: (share: number) => (progress[0] = share) };
  return outcomeOf(async () => runUnit(await scenario(), item, { observer }));
}

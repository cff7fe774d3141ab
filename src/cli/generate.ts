import { join } from 'node:path';
import { counted } from '../core/units.js';
import { writeReplay } from '../study/generate.js';
import { openScenario } from './open-scenario.js';
import type { ScenarioFlags } from './scenario-flags.js';
import { print } from './terminal.js';

export async function run(
  file: string,
  flags: ScenarioFlags & { readonly out: string },
): Promise<void> {
  const { requests, moves } = writeReplay(await openScenario(file, flags), flags.out);
  print(`Wrote ${counted(requests, 'request')} and ${counted(moves, 'mobility record')}.`);
  print(`Replay them with: jocad run ${join(flags.out, 'scenario.yaml')}`);
}

import type { RunContext } from '../simulation/run-context.js';
import { locating } from './failure.js';
import { setupOf, type Part, type Plugin, type Role } from './user-code.js';

/** Makes a run's instance of a part. `fail` throws a fault of it with its place in the run. */
export async function openPart(
  plugin: Plugin,
  role: Role,
  run: RunContext,
): Promise<{ part: Part; fail: (error: unknown) => never }> {
  const fail = locating(plugin.title, run);
  const setup = setupOf(plugin, run.replication, run.streams('own', role));
  return { part: await plugin.code.open(role, setup, run).catch(fail), fail };
}

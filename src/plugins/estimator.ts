import { DemandBuilder, type Demand } from '../model/demand.js';
import type { RunContext } from '../simulation/run-context.js';
import { isIndex, itemsOf, shown } from './answers.js';
import { UserCodeError } from './failure.js';
import { openPart } from './open-part.js';
import { columnsOf } from './rows.js';
import type { Plugin } from './user-code.js';

/** One run's estimator: from a period's counts to the demand to place for. */
export async function pluginEstimator(
  plugin: Plugin,
  run: RunContext,
): Promise<(counted: Demand) => Demand> {
  const { part, fail } = await openPart(plugin, 'estimator', run);
  return (counted) => {
    try {
      const answer = part.estimate({ time: run.clock.time, counts: columnsOf(counted) });
      return demandOf(answer, plugin.network.nodes.length, counted.starts.length - 1);
    } catch (error) {
      return fail(error);
    }
  };
}

function demandOf(answer: unknown, cellCount: number, contentCount: number): Demand {
  const wrong = (found: string): Error =>
    new UserCodeError(
      `\`estimate\` returned ${found}. It must return rows [cell, content, weight], with a cell ` +
        `below ${cellCount}, a content below ${contentCount} and a weight of 0 or more.`,
    );
  const rows = itemsOf(answer);
  if (!rows) throw wrong(shown(answer));
  const builder = new DemandBuilder(cellCount);
  for (const row of rows) {
    const [cell, content, weight] = itemsOf(row) ?? [];
    const isWeight = typeof weight === 'number' && weight >= 0 && weight < Infinity;
    if (!isIndex(cell, cellCount) || !isIndex(content, contentCount) || !isWeight)
      throw wrong(`the row ${shown(row)}`);
    builder.add(cell, content, weight);
  }
  return builder.build(contentCount);
}

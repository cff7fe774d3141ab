import { formatFixed } from '../core/units.js';
import { bytesOf, emptyPlacement, type Placement } from '../model/placement.js';
import type { Problem, Solver } from '../placement/problem.js';
import { IntervalMeter } from '../simulation/interval-meter.js';
import type { RunContext } from '../simulation/run-context.js';
import { isIndex, itemsOf, shown } from './answers.js';
import { UserCodeError } from './failure.js';
import { openPart } from './open-part.js';
import { queriesOf } from './problem-queries.js';
import { columnsOf } from './rows.js';
import type { Plugin } from './user-code.js';

/** One run's solver, from a policy that has `place`. */
export async function pluginSolver(plugin: Plugin, run: RunContext): Promise<Solver> {
  const { part, fail } = await openPart(plugin, 'policy', run);
  const meter = (run.meter ??= new IntervalMeter());
  return async (problem) => {
    const { sources, meanDelay } = queriesOf(problem);
    try {
      const answer = await part.place({
        time: run.clock.time,
        sizes: problem.sizes,
        demand: columnsOf(problem.demand),
        current: problem.current ?? emptyPlacement(problem.network.nodes.length),
        last: meter.take(),
        sources,
        meanDelay: (placement) => meanDelay(placementOf(placement, problem, badArgument)),
      });
      const placement = placementOf(answer, problem, badAnswer);
      checkStorage(placement, problem);
      return { placement };
    } catch (error) {
      return fail(error);
    }
  };
}

const badAnswer = (text: string): Error => new UserCodeError(`\`place\` returned ${text}`);
const badArgument = (text: string): Error => new TypeError(`The static model was given ${text}`);

function placementOf(
  value: unknown,
  { network, sizes }: Problem,
  error: (text: string) => Error,
): Placement {
  const { nodes } = network;
  const lists = itemsOf(value);
  const wanted = `It must be a list that has, for each of the ${nodes.length} nodes, a list of contents.`;
  if (lists?.length !== nodes.length) {
    const found = lists ? `a list of length ${lists.length}` : shown(value);
    throw error(`${found}. ${wanted}`);
  }
  return nodes.map(({ id }, node) => {
    const contents = itemsOf(lists[node]);
    if (!contents) throw error(`${shown(lists[node])} for node ${id}. ${wanted}`);
    const wrong = contents.findIndex((content) => !isIndex(content, sizes.length));
    if (wrong >= 0) {
      throw error(
        `${shown(contents[wrong])} as a content of node ${id}. A content is an index ` +
          `into \`sizes\`, which has length ${sizes.length}.`,
      );
    }
    return ascendingSet(contents as number[]);
  });
}

function ascendingSet(contents: readonly number[]): number[] {
  const set: number[] = [];
  for (const content of Int32Array.from(contents).sort())
    if (content !== set[set.length - 1]) set.push(content);
  return set;
}

function checkStorage(placement: Placement, { network, sizes }: Problem): void {
  network.nodes.forEach(({ id, storage }, node) => {
    const bytes = bytesOf(placement[node], sizes);
    if (bytes <= storage) return;
    throw new UserCodeError(
      `\`place\` put ${formatFixed(bytes)} bytes on node ${id}, whose storage is ` +
        `${formatFixed(storage)} bytes. Give it fewer contents.`,
    );
  });
}

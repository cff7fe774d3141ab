import { sum, without } from '../core/arrays.js';
import { EventQueue } from '../core/event-queue.js';
import { bytesOf, type Placement } from '../model/placement.js';
import { NodeChanges, type Difference, type FillStep } from './fill-plan/node-changes.js';
import type { Problem } from './problem.js';
import { WorkingPlacement } from './working-placement.js';

export type { FillStep };

/** Per node, its steps in the order in which it takes them. */
export type FillPlan = readonly (readonly FillStep[])[];

type FillProblem = Problem & { readonly current: Placement };

/** Another pass is made only if the last one took at least this share of the missing contents. */
const MIN_PROGRESS = 0.05;

/**
 * The steps that take each node from `problem.current` toward `target`, most delay saved per byte
 * first. A content that the target lacks stays until its room is needed.
 *
 * @param budgetBytes The most bytes that all nodes fetch together. With a finite budget, only
 * changes that lower the static delay are made, so the plan can stop short of the target.
 */
export function planFills(
  problem: FillProblem,
  target: Placement,
  budgetBytes = Infinity,
): FillPlan {
  return budgetBytes === Infinity
    ? wholePlan(problem, target)
    : budgetedPlan(problem, target, budgetBytes);
}

/** Every change will be made, so a content is valued by what it saves in the target. */
function wholePlan(problem: FillProblem, target: Placement): FillPlan {
  const working = new WorkingPlacement(problem, target);
  const changes = new NodeChanges(working, differencesOf(problem, target));
  return target.map((_, node) => {
    while (changes.propose(node, Infinity)) changes.accept(node);
    return changes.steps(node);
  });
}

/** Any change may be the last, so it is valued by what it saves after those before it. */
function budgetedPlan(problem: FillProblem, target: Placement, budget: number): FillPlan {
  const working = new WorkingPlacement(problem, problem.current);
  const smallest = problem.sizes.reduce((least, bytes) => Math.min(least, bytes), Infinity);

  /** Makes the best of the nodes' proposals until none is left. */
  function pass(changes: NodeChanges): void {
    const queue = new EventQueue();
    const keyOf = (node: number): number => -changes.saving(node) / changes.bytes(node);
    function queueProposal(node: number): void {
      for (; changes.propose(node, budget); changes.reject(node)) {
        const key = keyOf(node);
        if (key < 0) return queue.schedule(node, key);
      }
      queue.cancel(node);
    }

    target.forEach((_, node) => queueProposal(node));
    while (queue.size > 0 && budget >= smallest) {
      const node = queue.peek();
      if (changes.bytes(node) <= budget && keyOf(node) <= queue.nextTime) {
        budget -= changes.bytes(node);
        changes.apply(node);
        changes.accept(node);
      } else {
        changes.withdraw(node);
      }
      queueProposal(node);
    }
  }

  // A change that saved nothing may pay once other nodes have made theirs.
  let plan = target.map((): FillStep[] => []);
  let differences = differencesOf(problem, target);
  while (budget >= smallest) {
    const changes = new NodeChanges(working, differences);
    pass(changes);
    const added = target.map((_, node) => changes.steps(node));
    plan = plan.map((steps, node) => steps.concat(added[node]));
    const fetches = sum(added.map(({ length }) => length));
    const missingCount = sum(differences.map(({ missing }) => missing.length));
    if (budget < smallest || fetches <= MIN_PROGRESS * missingCount) break;
    differences = changes.differences();
  }
  return plan;
}

function differencesOf({ network, sizes, current }: FillProblem, target: Placement): Difference[] {
  return target.map((contents, node) => ({
    missing: without(contents, current[node]),
    surplus: without(current[node], contents),
    room: network.nodes[node].storage - bytesOf(current[node], sizes),
  }));
}

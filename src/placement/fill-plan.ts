import { sum } from '../core/arrays.js';
import { EventQueue } from '../core/event-queue.js';
import type { Placement } from '../model/placement.js';
import { NodeChanges, type Change, type FillStep } from './fill-plan/node-changes.js';
import type { Problem } from './problem.js';
import { WorkingPlacement } from './working-placement.js';

export type { FillStep };

/** Per node, its steps in the order in which it takes them. */
export type FillPlan = readonly (readonly FillStep[])[];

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
  problem: Problem & { readonly current: Placement },
  target: Placement,
  budgetBytes = Infinity,
): FillPlan {
  return budgetBytes === Infinity
    ? wholePlan(problem, problem.current, target)
    : budgetedPlan(problem, problem.current, target, budgetBytes);
}

/** Every change will be made, so a content is valued by what it saves in the target. */
function wholePlan(problem: Problem, current: Placement, target: Placement): FillPlan {
  const working = new WorkingPlacement(problem, target);
  return target.map((contents, node) => {
    const changes = new NodeChanges(problem, working, node, current[node], contents);
    const steps: FillStep[] = [];
    for (let change = changes.propose(Infinity); change; change = changes.propose(Infinity)) {
      for (const step of changes.accept(change)) steps.push(step);
    }
    return steps;
  });
}

/** Any change may be the last, so it is valued by what it saves after those before it. */
function budgetedPlan(
  problem: Problem,
  current: Placement,
  target: Placement,
  budget: number,
): FillPlan {
  const working = new WorkingPlacement(problem, current);
  const plan = target.map((): FillStep[] => []);
  const smallest = problem.sizes.reduce((least, bytes) => Math.min(least, bytes), Infinity);

  /** Makes the best of the nodes' proposals until none is left, and counts the fetches. */
  function pass(nodes: readonly NodeChanges[]): number {
    const proposals = new Array<Change>(nodes.length);
    const queue = new EventQueue();
    const keyOf = (node: number): number =>
      -nodes[node].savingOf(proposals[node]) / proposals[node].bytes;
    function queueProposal(node: number): void {
      for (let change; (change = nodes[node].propose(budget)); nodes[node].reject(change)) {
        proposals[node] = change;
        if (keyOf(node) < 0) return queue.schedule(node, keyOf(node));
      }
    }

    let fetches = 0;
    nodes.forEach((_, node) => queueProposal(node));
    while (queue.size > 0 && budget >= smallest) {
      const queuedKey = queue.nextTime;
      const node = queue.pop();
      const change = proposals[node];
      if (change.bytes <= budget && keyOf(node) <= queuedKey) {
        budget -= change.bytes;
        fetches += change.fetches.length;
        for (const step of nodes[node].accept(change)) {
          for (const content of step.evict) working.toggle(node, content);
          working.toggle(node, step.content);
          plan[node].push(step);
        }
      } else {
        nodes[node].withdraw(change);
      }
      queueProposal(node);
    }
    return fetches;
  }

  // A change that saved nothing may pay once other nodes have made theirs.
  for (let held = current; budget >= smallest; held = working.holdings.toPlacement()) {
    const nodes = held.map(
      (contents, node) => new NodeChanges(problem, working, node, contents, target[node]),
    );
    const missing = sum(nodes.map(({ missingCount }) => missingCount));
    if (pass(nodes) <= MIN_PROGRESS * missing) break;
  }
  return plan;
}

import { EventQueue } from '../core/event-queue.js';
import { bytesOf, type Placement } from '../model/placement.js';
import type { Problem } from './problem.js';
import { WorkingPlacement } from './working-placement.js';

/** A placement that is cut down step by step, by dropping the copies that save least per byte. */
export class Trimmer {
  private readonly working: WorkingPlacement;
  private readonly used: number[];
  private copies: { readonly node: number; readonly content: number; saving: number }[];

  /** @param droppable The copies that may go. */
  constructor(
    private readonly problem: Problem,
    private placement: Placement,
    droppable = placement,
  ) {
    this.working = new WorkingPlacement(problem, placement);
    this.used = placement.map((contents) => bytesOf(contents, problem.sizes));
    this.copies = droppable.flatMap((contents, node) =>
      contents.map((content) => ({ node, content, saving: this.working.saving(node, content) })),
    );
  }

  /** @param capacities Per node, at most those of the call before. */
  trimTo(capacities: readonly number[]): Placement {
    const { working, used, copies } = this;
    const { sizes } = this.problem;
    const queue = new EventQueue();
    const enqueue = (index: number): void =>
      queue.schedule(index, copies[index].saving / sizes[copies[index].content]);
    copies.forEach((_, index) => enqueue(index));
    while (queue.size > 0) {
      const index = queue.pop();
      const copy = copies[index];
      const { node, content, saving } = copy;
      if (used[node] <= capacities[node]) continue;
      // A copy saves more once another of its content is gone.
      if (working.versions[content] > 0) copy.saving = working.saving(node, content);
      if (copy.saving > saving) enqueue(index);
      else {
        working.toggle(node, content);
        used[node] -= sizes[content];
      }
    }
    const { holdings } = working;
    this.copies = copies.filter(({ node, content }) => holdings.holds(node, content));
    return (this.placement = this.placement.map((contents, node) =>
      contents.filter((content) => holdings.holds(node, content)),
    ));
  }
}

import type { Random } from '../../core/random.js';
import type { Problem } from '../problem.js';
import type { LoadedPlacement } from './loaded-placement.js';

/** The shares of the moves that only drop a content, and that swap between two nodes. */
const DROP_SHARE = 0.05;
const SWAP_SHARE = 0.45;
const SAMPLES = 15;

/**
 * Simulated annealing (Kirkpatrick, Gelatt and Vecchi, Science, 1983): random changes to a
 * placement, each kept or undone by the Metropolis rule.
 */
export class Annealing {
  private readonly nodes: readonly number[];
  /** Per node, those it may swap with: its sources, or without users the cells that it serves. */
  private readonly partners: readonly number[][];
  /** The flips of the change under way, as node, content, node, content and so on. */
  private readonly flips: number[] = [];

  /** @param candidates Per node, the contents that it might take. */
  constructor(
    private readonly problem: Problem,
    private readonly state: LoadedPlacement,
    private readonly candidates: readonly (readonly number[])[],
    private readonly random: Random,
  ) {
    this.nodes = candidates.flatMap(({ length }, node) => (length > 0 ? [node] : []));
    const { network, delivery } = problem;
    this.partners = network.nodes.map((_, node) =>
      delivery.places[node].remote.map(({ source }) => source),
    );
    for (const { source, cell } of delivery.places.flatMap(({ remote }) => remote))
      if (!network.nodes[source].access) this.partners[source].push(cell);
  }

  /** The median of what dropping one content costs, over a sample. */
  typicalChange(): number {
    const { state } = this;
    const changes: number[] = [];
    for (let sample = 0; sample < SAMPLES; sample++) {
      const node = this.pick(this.nodes);
      const held = state.contents[node];
      const before = state.congestion.cost;
      this.flip(node, this.pick(held.length > 0 ? held : this.candidates[node]));
      if (state.congestion.cost !== before) changes.push(Math.abs(state.congestion.cost - before));
      this.undo();
    }
    return changes.sort((a, b) => a - b)[changes.length >> 1] ?? 0;
  }

  step(temperature: number): void {
    const { state, random } = this;
    const before = state.congestion.cost;
    this.propose(this.pick(this.nodes));
    const change = state.congestion.cost - before;
    if (change <= 0 || change < random.exponential(temperature)) this.flips.length = 0;
    else this.undo();
  }

  private propose(node: number): void {
    const { state, random } = this;
    const partners = this.partners[node];
    const other = partners.length > 0 ? this.pick(partners) : node;
    const kind = random.next();
    if (kind < DROP_SHARE && state.contents[node].length > 0) {
      this.flip(node, this.pick(state.contents[node]));
    } else if (kind < 1 - SWAP_SHARE || other === node || state.contents[other].length === 0) {
      if (this.insert(node, this.pick(this.candidates[node]))) this.fillUp(node);
    } else {
      this.swap(node, other);
    }
  }

  /** A content moves over from `other`, which gets in return what had to make room for it. */
  private swap(node: number, other: number): void {
    const content = this.pick(this.state.contents[other]);
    if (!this.insert(node, content)) return;
    const [, firstFlipped] = this.flips;
    this.flip(other, content);
    if (firstFlipped !== content) this.insert(other, firstFlipped);
    this.fillUp(node);
    this.fillUp(other);
  }

  /** Evicts at random until the content fits. Fails if it is held already or never fits. */
  private insert(node: number, content: number): boolean {
    const { state } = this;
    const size = this.problem.sizes[content];
    if (state.holds(node, content) || size > this.problem.network.nodes[node].storage) return false;
    while (state.room[node] < size) this.flip(node, this.pick(state.contents[node]));
    this.flip(node, content);
    return true;
  }

  /** Tries a few contents for the room that is left. */
  private fillUp(node: number): void {
    const { state, candidates, random } = this;
    for (let trials = candidates[node].length && random.integer(4); trials > 0; trials--) {
      const content = this.pick(candidates[node]);
      const fits = this.problem.sizes[content] <= state.room[node];
      if (fits && !state.holds(node, content)) this.flip(node, content);
    }
  }

  private pick<T>(items: readonly T[]): T {
    return items[this.random.integer(items.length)];
  }

  private flip(node: number, content: number): void {
    this.state.flip(node, content);
    this.flips.push(node, content);
  }

  private undo(): void {
    const { flips } = this;
    for (let end = flips.length; end > 0; end -= 2) this.state.flip(flips[end - 2], flips[end - 1]);
    flips.length = 0;
  }
}

import type { Placement } from '../../model/placement.js';
import type { FillPlan, FillStep } from '../../placement/fill-plan.js';
import { bestHolder } from '../../routing/best-holder.js';
import { noCopies } from '../../routing/copies.js';
import type { RoutingStrategy } from '../../routing/strategy.js';
import { TrafficClass } from '../byte-counters.js';
import type { RunState } from '../run-state.js';
import type { Transfer, TransferOwner } from '../transfer-manager.js';

/** A content for which a node has made room. */
interface Fill {
  readonly content: number;
  remaining: number;
  /** Absent while no route is open. */
  transfer?: Transfer;
}

interface FillListener {
  /** So many bytes of the node's storage must be free when this returns. */
  needsRoom(node: number, bytes: number): void;
  onFilled(bytes: number): void;
}

/**
 * Carries out the plans of epochs. A node fetches one content at a time, so that old contents
 * serve for as long as possible and later fetches can come from neighbours that are done.
 */
export class Fills implements TransferOwner {
  /** Per node, the steps to come, last first. */
  private queues: FillStep[][];
  private readonly running: (Fill | undefined)[];
  /** Fills take the fastest source, whatever rule serves the users. */
  private readonly strategy: RoutingStrategy;

  constructor(
    private readonly state: RunState,
    hops: number,
    private readonly listener: FillListener,
  ) {
    this.strategy = bestHolder('fastest')({ network: state.network, copies: noCopies, hops });
    this.queues = state.network.nodes.map(() => []);
    this.running = state.network.nodes.map(() => undefined);
  }

  /** Cancels the running fills that `target` lacks. Returns what is held or still on its way. */
  keepOnly(target: Placement, held: Placement): Placement {
    return held.map((contents, node) => {
      const content = this.running[node]?.content;
      if (content === undefined) return contents;
      if (target[node].includes(content)) return [...contents, content].sort((a, b) => a - b);
      this.abandon(node);
      return contents;
    });
  }

  applyAtOnce(plan: FillPlan): void {
    plan.forEach((steps, node) => {
      for (const step of steps) {
        this.makeRoom(node, step);
        this.complete(node, step.content);
      }
    });
  }

  /** Takes up `plan` in place of what is left of the last one. */
  start(plan: FillPlan): void {
    this.queues = plan.map((steps) => steps.toReversed());
    this.queues.forEach((_, node) => this.running[node] ?? this.startNext(node));
  }

  /** Per node, the contents that are on their way or still to be fetched. */
  coming(): number[][] {
    return this.queues.map((steps, node) =>
      [this.running[node] ?? [], steps].flat().map(({ content }) => content),
    );
  }

  /** Gives up all that the node was going to fetch. */
  abandon(node: number): void {
    const fill = this.running[node];
    if (fill?.transfer) this.state.transfers.close(fill.transfer);
    if (fill) this.state.storage.release(node, this.state.sizes[fill.content]);
    this.running[node] = undefined;
    this.queues[node] = [];
  }

  onProgress(transfer: Transfer): void {
    if (!transfer.hasArrived) return this.state.transfers.send(transfer, 0);
    const { cell: node, content } = transfer;
    this.state.transfers.close(transfer);
    this.complete(node, content);
    this.startNext(node);
  }

  onOutageChange(): void {
    const { transfers, outages } = this.state;
    this.running.forEach((fill, node) => {
      if (!fill || (fill.transfer && outages.isOpen(fill.transfer.path, fill.transfer.hop))) return;
      if (fill.transfer) {
        fill.remaining -= transfers.delivered(fill.transfer);
        transfers.close(fill.transfer);
      }
      this.fetch(node, fill);
    });
  }

  private startNext(node: number): void {
    const step = this.queues[node].pop();
    const fill = step && { content: step.content, remaining: this.state.sizes[step.content] };
    this.running[node] = fill;
    if (!fill) return;
    this.makeRoom(node, step);
    this.fetch(node, fill);
  }

  private fetch(node: number, fill: Fill): void {
    const { transfers } = this.state;
    const { content, remaining } = fill;
    const route = this.strategy({ cell: node, content, remaining }, this.state)?.route;
    fill.transfer = route && transfers.open(this, route.fetch, node, content, TrafficClass.Fill);
    if (!fill.transfer) return;
    fill.transfer.bytes = remaining;
    transfers.send(fill.transfer, 0);
  }

  private makeRoom(node: number, { content, evict }: FillStep): void {
    const { storage, sizes } = this.state;
    for (const old of evict) storage.remove(node, old, sizes[old]);
    this.listener.needsRoom(node, sizes[content]);
    storage.allocate(node, sizes[content]);
  }

  private complete(node: number, content: number): void {
    // Its room was reserved when its fetch began.
    this.state.storage.add(node, content, 0);
    this.listener.onFilled(this.state.sizes[content]);
  }
}

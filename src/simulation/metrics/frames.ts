import { NONE, type Ids } from '../../core/ids.js';
import type { RunState } from '../run-state.js';

/** The network at one moment, for a map. Lists are by node, or by channel. */
export interface Frame {
  readonly time: number;
  readonly users: readonly number[];
  /** Since the frame before; null where a channel's capacity is unlimited. */
  readonly utilisation: readonly (number | null)[];
  readonly heldBytes: readonly number[];
  readonly heldContents: readonly number[];
  /** The ids of the held contents that have been requested most so far. */
  readonly topContents: readonly (readonly string[])[];
}

const MAX_FRAMES = 56;
/** Large networks get fewer frames and name fewer contents, to keep a report's size in bounds. */
const MAX_NODE_FRAMES = 12_000;
const LARGE_NETWORK = 200;

/** Takes a frame at the end of every few windows. */
export class FrameRecorder {
  readonly frames: Frame[] = [];
  private readonly users: Int32Array;
  private readonly requestCounts: Uint32Array;
  private readonly stride: number;
  private carried?: Float64Array;
  private since = NaN;

  constructor(
    private readonly state: RunState,
    private readonly contentIds: Ids,
    private readonly windowCount: number,
  ) {
    const nodeCount = state.network.nodes.length;
    this.users = new Int32Array(nodeCount);
    this.requestCounts = new Uint32Array(contentIds.count);
    this.stride = Math.ceil(windowCount / Math.min(MAX_FRAMES, MAX_NODE_FRAMES / nodeCount));
  }

  onMove(from: number, to: number): void {
    if (from !== NONE) this.users[from]--;
    if (to !== NONE) this.users[to]++;
  }

  onRequest(content: number): void {
    this.requestCounts[content]++;
  }

  /** Called when measuring begins, with 0, and after each window. */
  onBoundary(windowsClosed: number, time: number): void {
    if (windowsClosed % this.stride !== 0 && windowsClosed < this.windowCount) return;
    const carried = this.state.transfers.snapshot().byChannel;
    if (this.carried) this.frames.push(this.frameAt(time, carried, this.carried));
    this.carried = carried;
    this.since = time;
  }

  private frameAt(time: number, carried: Float64Array, before: Float64Array): Frame {
    const { network, storage, outages } = this.state;
    const held = storage.holdings.toPlacement();
    const users = held.map(() => 0);
    this.users.forEach((count, cell) => (users[outages.servingCells[cell]] += count));
    const named = held.length > LARGE_NETWORK ? 3 : 8;
    return {
      time,
      users,
      utilisation: network.channels.map(({ capacity }, channel) => {
        const share = (8 * (carried[channel] - before[channel])) / (capacity * (time - this.since));
        return capacity < Infinity && time > this.since ? Math.round(1000 * share) / 1000 : null;
      }),
      heldBytes: [...storage.used],
      heldContents: held.map((contents) => contents.length),
      topContents: held.map((contents) =>
        this.mostRequested(contents, named).map((content) => this.contentIds.name(content)),
      ),
    };
  }

  private mostRequested(contents: readonly number[], count: number): number[] {
    const counts = this.requestCounts;
    const top: number[] = [];
    for (const content of contents) {
      if (top.length === count && counts[content] <= counts[top[count - 1]]) continue;
      top.splice(top.findLastIndex((other) => counts[other] >= counts[content]) + 1, 0, content);
      top.length = Math.min(top.length, count);
    }
    return top;
  }
}

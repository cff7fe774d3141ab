import type { Path } from '../model/routes.js';

/**
 * Decides when bytes arrive. A flow is a small integer that the caller chooses and may use again
 * once the flow has ended. Time never runs backwards while any flow is under way.
 */
export interface LinkModel {
  /** Whether a flow covers a whole path, or one hop of it. */
  readonly sendsWholePaths: boolean;
  /** When `advance` is next due; Infinity when nothing is under way. */
  nextTime(): number;
  /** Handles the event that `nextTime` has just given. Returns the flow that it ended, or NONE. */
  advance(now: number): number;
  /** Sends `bytes` over `path` from its hop `hop`, after `pause` seconds and the latency. */
  send(flow: number, path: Path, hop: number, bytes: number, now: number, pause: number): void;
  /** The bytes of a flow under way that have yet to cross one of the hops that it covers. */
  unsent(flow: number, path: Path, hop: number, now: number): number;
  cancel(flow: number, now: number): void;
}

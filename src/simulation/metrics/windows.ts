import type { WindowEvent } from '../events.js';
import type { Experiment } from '../experiment.js';
import type { BackhaulFigures } from './figures.js';
import { Tally } from './tally.js';

/** A stretch of the time series. A request belongs to the window in which it was made. */
export class Window {
  readonly tally = new Tally();
  requestsMade = 0;
  /** Set when the window's time is over. */
  closing?: { readonly end: number; readonly backhaul: BackhaulFigures };

  constructor(readonly start: number) {}

  /** Undefined until the window's time is over and its requests are complete. */
  outcome(): WindowEvent | undefined {
    if (!this.closing || this.tally.delays.count < this.requestsMade) return undefined;
    const { end, backhaul } = this.closing;
    return { start: this.start, end, figures: { ...this.tally.service(), ...backhaul } };
  }
}

/** The windows from the end of the warm-up to the last request. The last runs to the very end. */
export function windowsOf({ start, warmup, end, window }: Experiment): Window[] {
  const count = Math.max(1, Math.ceil((end - start - warmup) / window - 1e-9));
  return Array.from({ length: count }, (_, index) => new Window(start + warmup + index * window));
}

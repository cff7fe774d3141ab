import type { Experiment } from '../experiment.js';
import type { RunState } from '../run-state.js';
import type { Collector } from './collector.js';

/** A peak means little without the length of the window that it was taken in. */
export class PeakWindowCollector implements Collector {
  constructor(
    private readonly state: RunState,
    private readonly experiment: Experiment,
  ) {}

  finish(): { overall: { peakWindow: number } } {
    const { start, warmup, window } = this.experiment;
    return { overall: { peakWindow: Math.min(window, this.state.clock.time - start - warmup) } };
  }
}

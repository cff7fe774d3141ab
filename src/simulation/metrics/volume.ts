import type { Warning } from '../../core/warnings.js';
import { ORIGIN } from '../../model/network.js';
import type { Experiment } from '../experiment.js';
import type { RunState } from '../run-state.js';
import type { Collector, RequestGroup } from './collector.js';

class VolumeFigures {
  requestedBytes = 0;
  /** The requested bytes of the misses, whatever then crossed the backhaul. */
  missedBytes = 0;
  /** Brought to nodes by epochs, from any source. */
  fillBytes = 0;
  /** Changes of cell, during a request or not. */
  moves = 0;
}

/** How much users and epochs did. */
export class VolumeCollector implements Collector {
  private readonly sums = new VolumeFigures();

  constructor(
    _state: RunState,
    private readonly experiment: Experiment,
  ) {}

  onGroup({ route, bytes }: RequestGroup): void {
    this.sums.requestedBytes += bytes;
    if (route.source === ORIGIN) this.sums.missedBytes += bytes;
  }

  onFill(bytes: number): void {
    this.sums.fillBytes += bytes;
  }

  onMove(): void {
    this.sums.moves++;
  }

  finish(): { overall: VolumeFigures; warnings: Warning[] } {
    const message =
      '`mobility` has no effect, because no user changed cell while the run measured.';
    // With radio, where users stand matters although they stay in their cells.
    const isStill = this.experiment.mobility && !this.experiment.hasRadio && this.sums.moves === 0;
    return { overall: this.sums, warnings: isStill ? [{ kind: 'no-effect', message }] : [] };
  }
}

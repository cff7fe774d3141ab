import type { RunState } from './run-state.js';

/** Something that happens at times of its own, such as moves or epochs. */
export interface EventSource {
  /**
   * On the scenario's clock; Infinity if never again. It may change only at an event of this source
   * or of one listed before it.
   */
  nextTime(): number;
  /** Handles that event. The clock stands still while a returned promise is pending. */
  advance(): void | Promise<void>;
}

/** Events between two turns of Node's event loop, in which progress and cancelling get through. */
const EVENTS_PER_TURN = 1 << 16;

/** Rounding must not put a completion after an event that it coincides with on paper. */
const SAME_INSTANT = 1e-9;

/** Takes events in time order. At one instant transfers come first, then the sources as listed. */
export class EventLoop {
  private readonly times: Float64Array;

  /** @param end The loop stops once nothing is due by this time and no request is open. */
  constructor(
    private readonly state: RunState,
    private readonly sources: readonly EventSource[],
    private readonly requests: { readonly count: number },
    private readonly end: number,
  ) {
    this.times = new Float64Array(sources.length);
  }

  async run(onTurn: () => Promise<void>): Promise<void> {
    for (let turn = this.runTurn(); turn !== 'end'; turn = this.runTurn()) {
      await turn;
      await onTurn();
    }
  }

  private runTurn(): Promise<void> | undefined | 'end' {
    const { sources, times, requests, end } = this;
    const { clock, transfers } = this.state;
    let next = this.earliestAfterReading(0);
    for (let events = 0; events < EVENTS_PER_TURN; events++) {
      const time = times[next];
      const due = transfers.nextTime();
      if (time > end && requests.count === 0 && clock.origin + due > end) return 'end';

      const limit = time - clock.origin;
      if (due <= limit + SAME_INSTANT + Math.abs(time) * Number.EPSILON) {
        clock.now = Math.min(due, limit);
        transfers.advance();
        continue;
      }
      clock.set(time, transfers.isIdle && requests.count === 0);
      const pending = sources[next].advance();
      if (pending) return pending;
      next = this.earliestAfterReading(next);
    }
    return undefined;
  }

  /** Reads the times of the sources from `first` on, and gives the index of the earliest of all. */
  private earliestAfterReading(first: number): number {
    const { sources, times } = this;
    let earliest = 0;
    for (let index = 0; index < times.length; index++) {
      if (index >= first) times[index] = sources[index].nextTime();
      if (times[index] < times[earliest]) earliest = index;
    }
    return earliest;
  }
}

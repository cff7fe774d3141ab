import type { RunState } from './run-state.js';

/** Something that happens at times of its own, such as moves or epochs. */
export interface EventSource {
  /** Whether only its own events change its `nextTime`, which then need not be asked after others. */
  readonly isIndependent?: boolean;
  /** On the scenario's clock; Infinity if never again. A transfer's event must not make it earlier. */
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
  private readonly isIndependent: Uint8Array;

  /** @param end The loop stops once nothing is due by this time and no request is open. */
  constructor(
    private readonly state: RunState,
    private readonly sources: readonly EventSource[],
    private readonly requests: { readonly count: number },
    private readonly end: number,
  ) {
    this.times = new Float64Array(sources.length);
    this.isIndependent = Uint8Array.from(sources, (source) => +!!source.isIndependent);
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
    sources.forEach((source, index) => (times[index] = source.nextTime()));
    let next = this.earliestAfter(0);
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
      next = this.earliestAfter(next);
    }
    return undefined;
  }

  /** Reads the times that an event of the source `last` may have changed, and gives the earliest. */
  private earliestAfter(last: number): number {
    const { sources, times, isIndependent } = this;
    let earliest = 0;
    for (let index = 0; index < times.length; index++) {
      if (index === last || !isIndependent[index]) times[index] = sources[index].nextTime();
      if (times[index] < times[earliest]) earliest = index;
    }
    return earliest;
  }
}

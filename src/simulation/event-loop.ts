import type { Activity } from './activity/activity.js';
import type { RunState } from './run-state.js';

/** Something other than users that happens at times of its own, such as outages or epochs. */
export interface EventSource {
  /** On the scenario's clock; Infinity if never again. */
  nextTime(): number;
  /** Handles that event. The clock stands still while a returned promise is pending. */
  advance(): void | Promise<void>;
}

/** At one instant the order is: transfers, `scheduled`, moves, `reacting`, requests. */
export interface EventSources {
  /** Only a source's own events change its time. */
  readonly scheduled: readonly EventSource[];
  /** Any event may change a source's time, but that of a transfer must not make it earlier. */
  readonly reacting: readonly EventSource[];
}

/** Events between two turns of Node's event loop, in which progress and cancelling get through. */
const EVENTS_PER_TURN = 1 << 16;

/** Rounding must not put a completion after an event that it coincides with on paper. */
const SAME_INSTANT = 1e-9;

/** Takes events in time order. */
export class EventLoop {
  /** @param end The loop stops once nothing is due by this time and no request is open. */
  constructor(
    private readonly state: RunState,
    private readonly activity: Activity,
    private readonly sources: EventSources,
    private readonly end: number,
  ) {}

  async run(onTurn: () => Promise<void>): Promise<void> {
    for (let turn = this.runTurn(); turn !== 'end'; turn = this.runTurn()) {
      await turn;
      await onTurn();
    }
  }

  private runTurn(): Promise<void> | undefined | 'end' {
    const { activity, end } = this;
    const { scheduled, reacting } = this.sources;
    const { clock, transfers, requests } = this.state;
    let scheduledTime = earliestTime(scheduled);
    for (let events = 0; events < EVENTS_PER_TURN; events++) {
      const moveTime = activity.nextMoveTime();
      const reactingTime = earliestTime(reacting);
      const time = Math.min(scheduledTime, moveTime, reactingTime, activity.nextRequestTime());
      const limit = time - clock.base;
      for (; ; events++) {
        const due = transfers.nextTime();
        if (time > end && requests.count === 0 && clock.base + due > end) return 'end';
        if (due > limit + SAME_INSTANT + Math.abs(time) * Number.EPSILON) break;
        if (events >= EVENTS_PER_TURN) return undefined;
        clock.now = Math.min(due, limit);
        transfers.advance();
      }

      clock.set(time, transfers.isIdle && requests.count === 0);
      let pending;
      if (time === scheduledTime) {
        pending = advanceAt(time, scheduled);
        scheduledTime = earliestTime(scheduled);
      } else if (time === moveTime) activity.move();
      else if (time === reactingTime) pending = advanceAt(time, reacting);
      else activity.request();
      if (pending) return pending;
    }
    return undefined;
  }
}

function earliestTime(sources: readonly EventSource[]): number {
  let time = Infinity;
  for (let index = 0; index < sources.length; index++)
    time = Math.min(time, sources[index].nextTime());
  return time;
}

/** Does nothing if a transfer's end has meanwhile put the event off. */
function advanceAt(time: number, sources: readonly EventSource[]): void | Promise<void> {
  return sources.find((source) => source.nextTime() <= time)?.advance();
}

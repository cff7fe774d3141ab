import { grown } from './arrays.js';

const ABSENT = -1;

/**
 * Pending events, earliest first. An event is a small integer that its owner chooses, and is
 * pending at most once. Events at the same time leave in the order in which they were scheduled.
 *
 * A binary heap over typed arrays; every operation takes O(log n) and allocates nothing.
 */
export class EventQueue {
  size = 0;
  /** Unused positions hold Infinity, and one always follows the last event. */
  private times = new Float64Array(4).fill(Infinity);
  private events = new Int32Array(4);
  private scheduled = 0;

  /** @param positions May be shared by queues that never hold the same event at once. */
  constructor(private readonly positions = new HeapPositions()) {}

  /** The time of the earliest event, or Infinity. */
  get nextTime(): number {
    return this.times[0];
  }

  /** The earliest event. The queue must not be empty. */
  peek(): number {
    return this.events[0];
  }

  /** The time of a pending event. */
  timeOf(event: number): number {
    return this.times[this.positions.of[event]];
  }

  /** Adds the event or moves it if it is pending. */
  schedule(event: number, time: number): void {
    const { positions } = this;
    if (event >= positions.of.length) positions.makeRoom(event + 1);
    positions.sequences[event] = this.scheduled++;
    let position = positions.of[event];
    if (position === ABSENT) {
      position = this.size++;
      if (this.size === this.times.length) this.grow();
    }
    this.times[position] = time;
    this.settle(position, event, position);
  }

  /** Moves a pending event, and leaves the queue out of order until `reorder`. */
  retime(event: number, time: number): void {
    this.positions.sequences[event] = this.scheduled++;
    this.times[this.positions.of[event]] = time;
  }

  /** Puts a pending event first. Unlike `reorder`, it leaves the others out of order. */
  promote(event: number): void {
    const { times, events } = this;
    const positions = this.positions.of;
    const position = positions[event];
    const time = times[position];
    times[position] = times[0];
    positions[(events[position] = events[0])] = position;
    times[0] = time;
    positions[(events[0] = event)] = 0;
  }

  /** Inserts each event anew, which costs one comparison for each that is still in order. */
  reorder(): void {
    const { times, events, size } = this;
    for (let position = 1; position < size; position++) {
      if (times[position] > times[(position - 1) >> 1]) continue;
      this.size = position + 1;
      this.settle(position, events[position], position);
    }
    this.size = size;
  }

  /** Removes the event if it is pending. */
  cancel(event: number): void {
    const positions = this.positions.of;
    if (event >= positions.length || positions[event] === ABSENT) return;
    const position = positions[event];
    positions[event] = ABSENT;
    const last = --this.size;
    if (position !== last) this.settle(position, this.events[last], last);
    this.times[last] = Infinity;
  }

  /** Removes and returns the earliest event. The queue must not be empty. */
  pop(): number {
    const event = this.events[0];
    this.cancel(event);
    return event;
  }

  /**
   * Moves the hole at `position` up or down to where the event belongs, and puts it there. Its time is
   * read from the position `timeAt`, because V8 allocates for a double that is passed to a call.
   */
  private settle(position: number, event: number, timeAt: number): void {
    const { times, events, size } = this;
    const { of: positions, sequences } = this.positions;
    const time = times[timeAt];
    const start = position;
    while (position > 0) {
      const parent = (position - 1) >> 1;
      const other = times[parent];
      if (other < time || (other === time && sequences[events[parent]] < sequences[event])) break;
      times[position] = other;
      positions[(events[position] = events[parent])] = position;
      position = parent;
    }
    if (position === start) {
      for (let child = 2 * position + 1; child < size; child = 2 * position + 1) {
        const left = times[child];
        const right = times[child + 1];
        // Adding the comparison avoids a branch that the processor cannot predict.
        if (left !== right) child += +(right < left) & +(child + 1 < size);
        else
          child += +(child + 1 < size && sequences[events[child + 1]] < sequences[events[child]]);
        const other = times[child];
        if (time < other || (time === other && sequences[event] < sequences[events[child]])) break;
        times[position] = other;
        positions[(events[position] = events[child])] = position;
        position = child;
      }
    }
    times[position] = time;
    events[position] = event;
    positions[event] = position;
  }

  private grow(): void {
    this.times = grown(this.times, 0, Infinity);
    this.events = grown(this.events, 0);
  }
}

/** Per event, where it sits in its queue and when it was scheduled there. */
export class HeapPositions {
  of = new Int32Array(16).fill(ABSENT);
  sequences = new Float64Array(16);

  makeRoom(events: number): void {
    this.of = grown(this.of, events, ABSENT);
    this.sequences = grown(this.sequences, events);
  }
}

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
  /** The time of the earliest event, or Infinity. */
  nextTime = Infinity;
  private times = new Float64Array(4);
  private sequences = new Float64Array(4);
  private events = new Int32Array(4);
  private scheduled = 0;

  /** @param slots May be shared by queues that never hold the same event at once. */
  constructor(private readonly slots = new EventSlots()) {}

  /** The earliest event. The queue must not be empty. */
  peek(): number {
    return this.events[0];
  }

  /** The time of a pending event. */
  timeOf(event: number): number {
    return this.times[this.slots.of[event]];
  }

  /** Adds the event, or moves it if it is pending. */
  schedule(event: number, time: number): void {
    if (event >= this.slots.of.length) this.slots.of = grown(this.slots.of, event + 1, ABSENT);
    let slot = this.slots.of[event];
    if (slot === ABSENT) {
      if (this.size === this.times.length) this.grow();
      slot = this.size++;
    }
    this.settle(slot, event, time, this.scheduled++);
  }

  /** Removes the event if it is pending. */
  cancel(event: number): void {
    const slots = this.slots.of;
    if (event >= slots.length || slots[event] === ABSENT) return;
    const slot = slots[event];
    slots[event] = ABSENT;
    const last = --this.size;
    if (slot !== last) this.settle(slot, this.events[last], this.times[last], this.sequences[last]);
    else if (last === 0) this.nextTime = Infinity;
  }

  /** Removes and returns the earliest event. The queue must not be empty. */
  pop(): number {
    const event = this.events[0];
    this.cancel(event);
    return event;
  }

  /** Moves the hole at `slot` up or down to where the given event belongs, and puts it there. */
  private settle(slot: number, event: number, time: number, sequence: number): void {
    const { times, sequences, events, size } = this;
    const slots = this.slots.of;
    const start = slot;
    while (slot > 0) {
      const parent = (slot - 1) >> 1;
      if (times[parent] < time || (times[parent] === time && sequences[parent] < sequence)) break;
      times[slot] = times[parent];
      sequences[slot] = sequences[parent];
      slots[(events[slot] = events[parent])] = slot;
      slot = parent;
    }
    if (slot === start) {
      for (let child = 2 * slot + 1; child < size; child = 2 * slot + 1) {
        if (child + 1 < size) {
          const left = times[child];
          const right = times[child + 1];
          // Adding the comparison avoids a branch that the processor cannot predict.
          child += left === right ? +(sequences[child + 1] < sequences[child]) : +(right < left);
        }
        if (time < times[child] || (time === times[child] && sequence < sequences[child])) break;
        times[slot] = times[child];
        sequences[slot] = sequences[child];
        slots[(events[slot] = events[child])] = slot;
        slot = child;
      }
    }
    times[slot] = time;
    sequences[slot] = sequence;
    events[slot] = event;
    slots[event] = slot;
    this.nextTime = times[0];
  }

  private grow(): void {
    this.times = grown(this.times, 0);
    this.sequences = grown(this.sequences, 0);
    this.events = grown(this.events, 0);
  }
}

/** Where each event sits in its queue. */
export class EventSlots {
  of = new Int32Array(16).fill(ABSENT);
}

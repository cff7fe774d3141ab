import fc from 'fast-check';
import t from 'tap';
import { EventQueue } from '../../dist/core/event-queue.js';

t.test('events leave by time, and ties in the order of scheduling', async (t) => {
  const step = fc.record({ event: fc.nat(40), time: fc.option(fc.nat(8)) });
  const details = fc.check(
    fc.property(fc.array(step, { size: 'large' }), (steps) => {
      const queue = new EventQueue();
      let pending = [];
      for (const { event, time } of steps) {
        pending = pending.filter((other) => other.event !== event);
        if (time === null) queue.cancel(event);
        else {
          queue.schedule(event, time);
          pending.push({ event, time });
        }
      }
      const inOrder = pending
        .toSorted((a, b) => a.time - b.time)
        .every(({ event, time }) => queue.nextTime === time && queue.pop() === event);
      return inOrder && queue.size === 0 && queue.nextTime === Infinity;
    }),
    { seed: 1 },
  );
  t.equal(details.counterexample, null);
});

t.test('events that are moved together leave as if moved one by one', async (t) => {
  const step = fc.record({ event: fc.nat(29), time: fc.nat(8) });
  const details = fc.check(
    fc.property(fc.array(step, { size: 'large' }), (steps) => {
      const queue = new EventQueue();
      let pending = Array.from({ length: 30 }, (_, event) => ({ event, time: event % 7 }));
      for (const { event, time } of pending) queue.schedule(event, time);
      for (const { event, time } of steps) {
        queue.retime(event, time);
        pending = [...pending.filter((other) => other.event !== event), { event, time }];
      }
      queue.reorder();
      return pending
        .toSorted((a, b) => a.time - b.time)
        .every(({ event }) => queue.pop() === event);
    }),
    { seed: 1 },
  );
  t.equal(details.counterexample, null);
});

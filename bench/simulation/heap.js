import { Random } from '../../dist/core/random.js';
import { cpuSeconds } from '../measure.js';

const PENDING = 1000;

/** The yardstick: a binary heap of times and ids, with no order for ties and no cancelling. */
export function bareHeap() {
  const times = new Float64Array(PENDING + 1);
  const ids = new Int32Array(PENDING + 1);
  let size = 0;
  return {
    nextTime: () => times[0],
    push(id, time) {
      let slot = size++;
      for (let parent; slot > 0 && times[(parent = (slot - 1) >> 1)] > time; slot = parent) {
        times[slot] = times[parent];
        ids[slot] = ids[parent];
      }
      times[slot] = time;
      ids[slot] = id;
    },
    pop() {
      const first = ids[0];
      const time = times[--size];
      let slot = 0;
      for (let child = 1; child < size; slot = child, child = 2 * slot + 1) {
        if (child + 1 < size && times[child + 1] < times[child]) child++;
        if (times[child] >= time) break;
        times[slot] = times[child];
        ids[slot] = ids[child];
      }
      times[slot] = time;
      ids[slot] = ids[size];
      return first;
    },
  };
}

/** Nanoseconds to pop the earliest of 1,000 events and push it again, a random time later. */
export async function popAndPush(queue, operations = 5e6) {
  const random = new Random('heap');
  const gaps = Float64Array.from({ length: 1 << 16 }, () => random.exponential(1));
  for (let id = 0; id < PENDING; id++) queue.push(id, gaps[id]);
  const seconds = await cpuSeconds(() => {
    for (let done = 0; done < operations; done++) {
      const time = queue.nextTime();
      queue.push(queue.pop(), time + gaps[done & 0xffff]);
    }
  });
  return (1e9 * seconds) / operations;
}

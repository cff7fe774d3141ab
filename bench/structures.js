// Why the event queue and the histogram are our own.
import { createHistogram } from 'node:perf_hooks';
import { VirtualTimeScheduler } from 'rxjs';
import { EventQueue } from '../dist/core/event-queue.js';
import { Histogram } from '../dist/core/histogram.js';
import { Random } from '../dist/core/random.js';
import { cpuSeconds, round, show } from './measure.js';
import { bareHeap, popAndPush } from './simulation/heap.js';

async function virtualTimeScheduler(random, events = 20_000) {
  const seconds = await cpuSeconds(() => {
    const scheduler = new VirtualTimeScheduler();
    let left = events;
    const again = () => left-- > 0 && scheduler.schedule(again, random.exponential(1));
    for (let pending = 0; pending < 1000; pending++) again();
    scheduler.flush();
  });
  return (1e9 * seconds) / events;
}

export default async function run() {
  const random = new Random('structures');
  const bare = await popAndPush(bareHeap());
  const queue = new EventQueue();
  const ours = await popAndPush({
    nextTime: () => queue.nextTime,
    pop: () => queue.pop(),
    push: (id, time) => queue.schedule(id, time),
  });
  show('event queue, with ordered ties and cancelling', ours / bare, 'x a bare heap', {
    detail: `${round(ours)} ns at 1,000 pending`,
  });
  show("rxjs's VirtualTimeScheduler", (await virtualTimeScheduler(random)) / ours, 'x our queue');

  const delays = Float64Array.from({ length: 5e6 }, () => random.exponential(1));
  const [histogram, hdr] = [new Histogram(), createHistogram()];
  const own = await cpuSeconds(() => delays.forEach((delay) => histogram.add(delay)));
  const nodes = await cpuSeconds(() =>
    delays.forEach((delay) => hdr.record(Math.ceil(1e9 * delay))),
  );
  show("Node's HDR histogram", nodes / own, 'x our histogram', {
    detail: `ours ${round((1e9 * own) / delays.length)} ns a value`,
  });
}

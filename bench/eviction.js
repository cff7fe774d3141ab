import { range } from '../dist/core/arrays.js';
import { Random } from '../dist/core/random.js';
import { ContentIndex } from '../dist/core/content-index.js';
import { evictionPolicies } from '../dist/eviction/policies.js';
import { cpuSeconds, round, show } from './measure.js';
import { zipfRanks } from './readers/traces.js';

const CONTENTS = 1e6;
const REQUESTS = 4e6;
const HELD = 1e5;

function replay(makeCache, requests, sizes) {
  const isHeld = new Uint8Array(CONTENTS);
  const cache = makeCache(HELD * 20_000, (content) => (isHeld[content] = 0), {
    random: () => new Random('victims'),
  });
  for (let index = 0; index < requests.length; index++) {
    const content = requests[index];
    if (isHeld[content]) cache.use(content);
    else if (cache.admit(content, sizes[content])) isHeld[content] = 1;
  }
}

/** The lookups, insertions and deletions of a full cache. */
function churn(index, requests) {
  const ring = new Int32Array(HELD).fill(-1);
  for (let at = 0, slot = 0; at < requests.length; at++) {
    if (index.get(requests[at]) >= 0) continue;
    if (ring[slot] >= 0) index.delete(ring[slot]);
    index.set((ring[slot] = requests[at]), slot);
    slot = (slot + 1) % HELD;
  }
}

export default async function run() {
  const random = new Random('eviction');
  const requests = new Int32Array(REQUESTS).map(zipfRanks(CONTENTS, random));
  const sizes = Float64Array.from(range(CONTENTS), () => 1 + random.integer(40_000));
  const nanoseconds = async (work) => ((await cpuSeconds(work)) / REQUESTS) * 1e9;

  for (const [name, makeCache] of Object.entries(evictionPolicies)) {
    if (name === 'belady') continue; // It needs a run to look ahead in.
    const time = await nanoseconds(() => replay(makeCache, requests, sizes));
    show(`${name}: 1M contents, a tenth held`, time, 'ns/request');
  }
  const ours = await nanoseconds(() => churn(new ContentIndex(), requests));
  const map = await nanoseconds(() => churn(new Map(), requests));
  const detail = `${round(ours)} against ${round(map)} ns/request`;
  show('ContentIndex against Map', map / ours, 'times as fast', { atLeast: 1.5, detail });
}

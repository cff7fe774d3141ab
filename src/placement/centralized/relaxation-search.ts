import { Random } from '../../core/random.js';
import type { Incumbent } from './incumbent.js';
import { regroup } from './regroup.js';
import { RequestPrices } from './request-prices.js';

const FIRST_STEPS = 50;
const MOST_STEPS = 400;
const STEPS_PER_LIMIT = 10;
const STRONGEST_PULL = 0.4;
/** For the rounds and the regrouping together. The first round is made whatever it costs. */
const WORK = 4.5e8;

/** For many nodes: rounds of the relaxation, each twice as long as the last, then regrouping. */
export async function searchRelaxation(incumbent: Incumbent): Promise<void> {
  const { savings, search, meter } = incumbent;
  const relaxation = new RequestPrices(savings, incumbent.held);
  for (let steps = FIRST_STEPS; ; steps *= 2) {
    const before = meter.work;
    await relaxAndRound(incumbent, relaxation, steps);
    if (!(await incumbent.wantsMore())) return;
    const afterNext = meter.work + 2 * (meter.work - before);
    if (afterNext > incumbent.budget(WORK)) break;
    if (steps >= Math.max(MOST_STEPS, incumbent.budget(MOST_STEPS))) break;
  }
  search.load(incumbent.held);
  await regroup(incumbent, relaxation.bytePrices, incumbent.budget(WORK), new Random('regroup'));
}

/**
 * Solves the linear relaxation, which proves a limit, and rounds it by pulling its fractions ever
 * harder to 0 or 1. Each of the two takes up to `steps` steps.
 */
export async function relaxAndRound(
  incumbent: Incumbent,
  relaxation = new RequestPrices(incumbent.savings, incumbent.held),
  steps = FIRST_STEPS,
): Promise<void> {
  const { savings, search, meter } = incumbent;
  const step = (pull: number): void => {
    relaxation.step(pull);
    meter.work += savings.offerSlots.length + 2 * savings.slotCount;
  };
  // The first step is always taken, so that there is a limit.
  for (let taken = 1; taken === 1 || (taken <= steps && (await incumbent.wantsMore())); taken++) {
    step(0);
    if (taken === 1 || taken % STEPS_PER_LIMIT === 0) incumbent.prove(relaxation.limit());
  }
  if (incumbent.isGoodEnough) return;
  for (let taken = 1; taken <= steps && (await incumbent.wantsMore()); taken++) {
    step(STRONGEST_PULL * (taken / steps) ** 2);
  }
  search.load(relaxation.rounded());
  await incumbent.consider();
}

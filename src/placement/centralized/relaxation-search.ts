import { Random } from '../../core/random.js';
import type { Incumbent } from './incumbent.js';
import { regroup } from './regroup.js';
import { RequestPrices } from './request-prices.js';

const FIRST_STEPS = 50;
const MOST_STEPS = 400;
const STEPS_PER_LIMIT = 10;
const STRONGEST_PULL = 0.4;
const RELAXATION_WORK = 5e8;
const REGROUPING_WORK = 3e8;

/**
 * For many nodes: solves the linear relaxation, which proves a limit, and rounds it by pulling
 * its fractions ever harder to 0 or 1. Each round takes twice the steps of the one before.
 */
export async function searchRelaxation(incumbent: Incumbent): Promise<void> {
  const { savings, search, meter } = incumbent;
  const relaxation = new RequestPrices(savings, incumbent.held);
  const stepWork = savings.offerSlots.length + 2 * savings.slotCount;
  const step = (pull: number): void => {
    relaxation.step(pull);
    meter.work += stepWork;
  };

  for (let steps = FIRST_STEPS; ; steps *= 2) {
    // The first step is always taken, so that there is a limit.
    for (let taken = 0; taken === 0 || (taken < steps && (await incumbent.wantsMore())); taken++) {
      step(0);
      if (taken === 0 || (taken + 1) % STEPS_PER_LIMIT === 0) incumbent.prove(relaxation.limit());
    }
    if (!(await incumbent.wantsMore())) return;
    for (let taken = 1; taken <= steps && (await incumbent.wantsMore()); taken++) {
      step(STRONGEST_PULL * (taken / steps) ** 2);
    }
    search.load(relaxation.rounded());
    await incumbent.consider();
    const nextWork = 4 * steps * stepWork;
    const isAffordable = meter.work + nextWork <= incumbent.budget(RELAXATION_WORK);
    if (!isAffordable || steps >= MOST_STEPS * Math.max(1, incumbent.budget(1))) break;
    if (incumbent.isGoodEnough) return;
  }

  if (!(await incumbent.wantsMore())) return;
  search.load(incumbent.held);
  const workLimit = meter.work + incumbent.budget(REGROUPING_WORK);
  await regroup(incumbent, relaxation.bytePrices, workLimit, new Random('regroup'));
}

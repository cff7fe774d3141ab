import { formatFixed } from '../core/units.js';
import type { NodeCacheFactory } from '../simulation/experiment.js';
import type { RunContext } from '../simulation/run-context.js';
import { itemsOf, shown } from './answers.js';
import { UserCodeError } from './failure.js';
import { HeldContents } from './held-contents.js';
import { openPart } from './open-part.js';
import type { Calls, Plugin } from './user-code.js';

/** One run's caches, from a policy that has `evict`. One instance of it decides for all nodes. */
export async function pluginCaches(plugin: Plugin, run: RunContext): Promise<NodeCacheFactory> {
  const { part, fail } = await openPart(plugin, 'policy', run);
  const { clock } = run;
  const victimsFor = (offer: Calls['evict']): ReadonlySet<number> => {
    try {
      return victimsOf(part.evict(offer), offer, plugin.network.nameOf(offer.node));
    } catch (error) {
      return fail(error);
    }
  };
  return (storage, onEvict, node) => {
    const held = new HeldContents();
    return {
      use: (content) => held.use(content, clock.time),
      admit(content, size) {
        const { time } = clock;
        const free = storage - held.bytes;
        if (size > storage) return false;
        if (size > free) {
          const victims = victimsFor({ time, node, content, size, free, held });
          if (victims.size === 0) return false;
          for (const victim of victims) {
            onEvict(victim, held.sizeOf(victim) as number);
            held.remove(victim);
          }
        }
        held.add(content, size, time);
        return true;
      },
    };
  };
}

function victimsOf(
  answer: unknown,
  { held, size, free }: Calls['evict'],
  node: string,
): ReadonlySet<number> {
  const items = itemsOf(answer ?? []);
  if (!items) {
    throw new UserCodeError(
      `\`evict\` returned ${shown(answer)}. It must return a list of the contents to drop, like ` +
        '[offer.held[0].content], or an empty list to decline.',
    );
  }
  const victims = new Set(items as number[]);
  let room = free;
  for (const victim of victims) {
    const bytes = held.sizeOf(victim);
    if (bytes === undefined) {
      throw new UserCodeError(
        `\`evict\` dropped ${shown(victim)}, which is not a content that node ${node} holds. ` +
          'Return the `content` of entries of `offer.held`.',
      );
    }
    room += bytes;
  }
  if (victims.size === 0 || room >= size) return victims;
  throw new UserCodeError(
    `\`evict\` left ${formatFixed(room)} bytes free on node ${node}, and the offered content needs ` +
      `${formatFixed(size)}. Drop enough to make room, or nothing to decline.`,
  );
}

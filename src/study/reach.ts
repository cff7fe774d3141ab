/* Who may serve a policy's requests: its delivery rule, and how far that reaches. */
import type { Association } from '../model/zones.js';
import type { Policy } from '../simulation/experiment.js';

interface Reach {
  readonly hops: number | 'all';
  readonly association: Association;
}

export interface DeliveryKeys extends Reach {
  readonly delivery: string;
}

/** As a scenario writes it. */
export function reachOf({ hops, association }: Policy): Reach {
  return { hops: hops === Infinity ? 'all' : hops, association };
}

/** A bound holds only for the policies whose requests are served by the same sources. */
export function isSameDelivery(one: DeliveryKeys, other: DeliveryKeys): boolean {
  return (
    one.delivery === other.delivery &&
    one.hops === other.hops &&
    one.association === other.association
  );
}

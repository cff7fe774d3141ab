import { range } from '../../core/arrays.js';
import { InputError } from '../../core/errors.js';
import type { Access, Ring } from '../../model/network.js';
import type { ShannonSettings } from '../schema/radio.js';
import type { AccessSettings } from '../schema/topology.js';

const DEFAULT_TOLERANCE = 0.1;
const MAX_RINGS = 100;

export function accessOf(settings: AccessSettings): Access {
  const { latency = 0, capacity = Infinity } = settings;
  const rates = 'rates' in settings ? settings.rates : undefined;
  if (!rates) return { bandwidth: settings.bandwidth as number, latency, capacity };
  const rings = Array.isArray(rates) ? rates : shannonRings(rates);
  return { bandwidth: rings[rings.length - 1].bandwidth, latency, capacity: Infinity, rings };
}

/**
 * Shannon's rate under log-distance path loss, in the fewest rings that keep it within `tolerance`
 * from 1 m to the range: equal steps of its logarithm, each at the geometric mean of its edges.
 */
function shannonRings(settings: ShannonSettings): Ring[] {
  const { power, width, noise, exponent, loss = 1, tolerance = DEFAULT_TOLERANCE } = settings;
  const snrAtOneMetre = power / loss / noise;
  const rateAt = (metres: number): number =>
    (width * Math.log1p(snrAtOneMetre * metres ** -exponent)) / Math.LN2;
  const distanceAt = (rate: number): number =>
    (snrAtOneMetre / Math.expm1((Math.LN2 * rate) / width)) ** (1 / exponent);
  const top = rateAt(Math.min(1, settings.range));
  const fall = Math.log(top / rateAt(settings.range));
  const count = Math.max(1, Math.ceil(fall / (2 * Math.log1p(tolerance))));
  if (!(count <= MAX_RINGS)) {
    throw new InputError(
      `These rates need over ${MAX_RINGS} rings. Raise \`tolerance\`, or shorten the \`range\`.`,
    );
  }
  const rateAfter = (steps: number): number => top * Math.exp((-fall * steps) / count);
  return range(count).map((ring) => ({
    within: ring === count - 1 ? settings.range : distanceAt(rateAfter(ring + 1)),
    bandwidth: rateAfter(ring + 0.5),
  }));
}

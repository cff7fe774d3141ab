import { exponential, logNormal, uniform, type Distribution } from '../core/distributions.js';
import type { DurationSettings, SizeSettings } from './schema/scenario.js';

export function distributionOf(settings: DurationSettings | SizeSettings): Distribution {
  if (typeof settings === 'number') return exponential(settings);
  return 'median' in settings ? logNormal(settings.median, settings.sigma) : uniform(settings);
}

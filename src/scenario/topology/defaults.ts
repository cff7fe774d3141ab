import { counted, formatBandwidth, formatSize } from '../../core/units.js';
import type { Draft } from './draft.js';

/** The paper's bit rates, and a storage, for what a generator or a foreign file lacks. */
const FALLBACKS = {
  storage: 1e9,
  access: { bandwidth: 10e6 },
  link: { bandwidth: 45e6 },
  uplink: { bandwidth: 10e6 },
  backhaul: { bandwidth: 60e6 },
};
type DefaultKey = keyof typeof FALLBACKS;

/** Hands out the topology's defaults, and remembers how often each was needed. */
export class Defaults {
  readonly uses = new Map<DefaultKey, number>();
  private readonly usedForLatency = new Set<DefaultKey>();

  constructor(private readonly draft: Draft) {}

  /** @param lacking The error, where an inline topology has no such default. */
  take<Key extends DefaultKey>(
    key: Key,
    lacking: () => Error,
  ): NonNullable<Draft['settings'][Key]> {
    const given = this.draft.settings[key];
    if (given === undefined && this.draft.source === 'inline') throw lacking();
    this.uses.set(key, (this.uses.get(key) ?? 0) + 1);
    return given ?? FALLBACKS[key];
  }

  takeLatency(key: 'link' | 'uplink'): number {
    const latency = this.draft.settings[key]?.latency;
    if (latency !== undefined) this.usedForLatency.add(key);
    return latency ?? 0;
  }

  isUsed(key: DefaultKey): boolean {
    return this.uses.has(key) || this.usedForLatency.has(key);
  }

  summary(): string[] {
    return [...this.uses].map(([key, count]) => {
      const value = this.draft.settings[key] ?? FALLBACKS[key];
      const rateOf = ({ bandwidth }: { bandwidth?: number }): string =>
        bandwidth === undefined ? 'by distance' : formatBandwidth(bandwidth);
      const written = typeof value === 'object' ? rateOf(value) : value;
      const figure = typeof written === 'number' ? formatSize(written) : written;
      const where =
        key === 'backhaul' ? '' : ` for ${counted(count, key === 'link' ? 'link' : 'node')}`;
      return `${key} ${figure}${where}${this.draft.settings[key] === undefined ? ' (a built-in default)' : ''}`;
    });
  }
}

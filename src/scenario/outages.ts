import { quote } from '../core/errors.js';
import { NONE } from '../core/ids.js';
import { ORIGIN_ID } from '../model/network.js';
import type { Outage } from '../simulation/experiment.js';
import type { LoadContext } from './load-context.js';
import { instantOf } from './times.js';

export function outagesOf(context: LoadContext): Outage[] {
  const { network, settings, zone } = context;
  const { start, end } = context.span;
  return (settings.outages ?? []).flatMap((outage, index): Outage[] => {
    const scope = context.scope.in('outages', index);
    const from = instantOf(scope.in('from'), outage.from, zone);
    const to = instantOf(scope.in('to'), outage.to, zone);
    if (to <= from)
      throw scope.in('to').error('An outage must end after it begins. Check `from` and `to`.');
    if ((outage.node === undefined) === (outage.link === undefined)) {
      throw scope.error('Name either a `node` or a `link`, like link: [a, bs] or link: backhaul.');
    }

    let node: number | undefined;
    let channels = network.gateways.map((_, channel) => channel);
    if (outage.node !== undefined) {
      node = scope.in('node').findNode(network.ids, outage.node);
      channels = network.channels.flatMap((c, channel) =>
        c.from === node || c.to === node ? [channel] : [],
      );
    } else if (Array.isArray(outage.link) && outage.link.includes(ORIGIN_ID)) {
      const id = outage.link.find((id) => id !== ORIGIN_ID) ?? ORIGIN_ID;
      channels = channels.filter((index) => network.nameOf(network.gateways[index].node) === id);
      if (channels.length === 0)
        throw scope.in('link').error(`${quote(id)} is not a gateway. Name one that is.`);
    } else if (Array.isArray(outage.link)) {
      const [a, b] = outage.link.map((id) => scope.in('link').findNode(network.ids, id));
      channels = [network.channelBetween(a, b), network.channelBetween(b, a)];
      if (channels[0] === NONE) {
        throw scope
          .in('link')
          .error(
            `${outage.link.map(quote).join(' and ')} are not linked. Name a link of the topology.`,
          );
      }
    }
    if (node === undefined) scope.warnOfUnused(['cache'], 'on a link');
    if (to <= start || from > end) {
      scope.warnHere(
        `No request is made during this outage: requests run from ${start} to ${end} s on the scenario's clock.`,
      );
    }
    return to <= start
      ? []
      : [{ from: Math.max(from, start), to, node, channels, losesCache: outage.cache === 'lost' }];
  });
}

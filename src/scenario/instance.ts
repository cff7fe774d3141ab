import { once, oncePer } from '../core/once.js';
import { formatShare } from '../core/units.js';
import type { Demand } from '../model/demand.js';
import type { Association } from '../model/zones.js';
import type { Mobility } from '../simulation/activity/activity.js';
import type { Experiment, Instance } from '../simulation/experiment.js';
import { knownContents, listContents, tabulatedDemand } from './contents.js';
import { checkPairs } from './expected-work.js';
import { homesOf } from './homes.js';
import type { LoadContext } from './load-context.js';
import { isPlacementPolicy } from './policies.js';
import { busyHourRate, replayedWorkload } from './replayed-workload.js';
import { networkOf, type UnsizedTopology } from './storage.js';
import { generatedPopularity, syntheticWorkload } from './synthetic-workload.js';
import { zoneDemandOf } from './zone-demand.js';

/** Contents, demand and workload go together, because each may name contents for the catalogue. */
export async function instanceOf(
  context: LoadContext,
  topology: UnsizedTopology,
  mobility?: Mobility,
): Promise<{ instance: Instance; workload?: Experiment['workload'] }> {
  const { scope, settings, span, requestTrace } = context;
  const contents = await listContents(context);
  const table = await tabulatedDemand(context, contents);
  const lastingContents = contents.count;
  const generated = generatedPopularity(context, lastingContents);
  const synthetic =
    settings.requests && !requestTrace
      ? syntheticWorkload(context, settings.requests, {
          contents,
          lastingContents,
          table,
          generated,
          mobility,
        })
      : undefined;
  const { catalogue, contentOf } = scope.in('requests').attempt(() => contents.finish());
  checkPairs(context, catalogue.sizes.length);

  const { coverage = 1 } = generated ?? (table ? undefined : synthetic?.workload.popularity) ?? {};
  if (coverage < 1 && settings.policies?.some(({ policy }) => isPlacementPolicy(context, policy))) {
    scope.warnHere(
      `Solvers and exported files get only each cell's most popular contents, which draw ${formatShare(coverage)} ` +
        'of its requests. The figures count all requests, so a proven gap is wider than usual.',
    );
  }
  const byCell = once(() => {
    if (generated) return generated.demand(homesOf(context), lastingContents);
    return table ?? synthetic?.workload.popularity.demand(synthetic.cellRates(), lastingContents);
  });
  const byZone = oncePer((association: Association) => {
    const given = byCell();
    return given && zoneDemandOf(context, mobility, given, association);
  });
  const demand = (zones?: Association): Demand | undefined => (zones ? byZone(zones) : byCell());
  const requestRate = once(
    () => synthetic?.busyHourRate ?? (requestTrace && busyHourRate(requestTrace, span)),
  );
  const listedContents = knownContents(context, lastingContents, table);
  return {
    instance: {
      network: networkOf(topology, catalogue.sizes),
      catalogue,
      listedContents,
      upcomingContents: contents.count - listedContents,
      demand,
      hasDemand: generated !== undefined || (table ? table.total > 0 : synthetic !== undefined),
      requestRate,
    },
    workload: requestTrace
      ? replayedWorkload(context, requestTrace, contentOf)
      : synthetic?.workload,
  };
}

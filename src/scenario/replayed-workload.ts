import { range } from '../core/arrays.js';
import { NONE, numberedIds, type Ids } from '../core/ids.js';
import { counted } from '../core/units.js';
import type { MobilityTrace } from '../mobility/mobility-trace.js';
import type { ReplayedWorkload } from '../simulation/activity/replayed.js';
import type { RequestTrace } from '../workload/request-trace.js';
import type { Loading } from './loading.js';

const SYNTHETIC_KEYS = [
  'ratePerUser',
  'profile',
  'zipf',
  'ranking',
  'similarity',
  'drift',
  'newContents',
  'flashCrowds',
];

export function replayedWorkload(
  loading: Loading,
  trace: RequestTrace,
  usualHomes: Float64Array,
  contentOf?: Int32Array,
): ReplayedWorkload {
  const { scope, settings, network, mobilityTrace } = loading;
  scope.in('requests').ignore(SYNTHETIC_KEYS, 'beside a trace');
  scope.in('users').ignore(['arrivals', 'session'], 'beside a request trace');
  const homes = scope
    .in('users', 'homes')
    .weightsByNode(network.ids, usualHomes, settings.users?.homes);
  const users = usersOf(loading, trace);
  const match = mobilityTrace ? matchOf(loading, users, mobilityTrace) : 'id';
  if (mobilityTrace && mobilityTrace.end > mobilityTrace.start) {
    const { start, end } = mobilityTrace;
    if (start > trace.end || end < trace.start) {
      scope
        .in('mobility')
        .note(
          `Nobody moves during the requests: they run from ${trace.start} to ${trace.end} s, the moves from ` +
            `${start} to ${end} s. To line them up, set \`shift: ${trace.start - start}\`.`,
        );
    }
  }
  return { kind: 'replayed', trace, contentOf, homes, users, match };
}

/** A trace without users is shared among the mobility trace's users, or among `users.count`. */
function usersOf({ scope, settings, mobilityTrace }: Loading, trace: RequestTrace): Ids {
  const count = settings.users?.count;
  if (trace.users.count > 0 || mobilityTrace) {
    scope.in('users').ignore(['count'], 'because a trace brings the users');
    return trace.users.count === 0 && mobilityTrace ? mobilityTrace.users : trace.users;
  }
  if (count !== undefined) return numberedIds('u', count);
  if ((settings.mobility?.model ?? 'none') !== 'none') {
    scope
      .in('mobility')
      .note('This has no effect, because the trace has no users. Add users: {count: 100}.');
  }
  return trace.users;
}

function matchOf(
  { scope, settings }: Loading,
  users: Ids,
  moves: MobilityTrace,
): ReplayedWorkload['match'] {
  const asked = settings.mobility?.match;
  if (asked === 'seeded') return asked;
  const unmatched = range(users.count).filter(
    (user) => moves.users.find(users.name(user)) === NONE,
  ).length;
  if (unmatched === users.count && asked === undefined) {
    scope
      .in('mobility')
      .note(
        'The two traces share no user id, so their users are paired at random (`match: seeded`).',
      );
    return 'seeded';
  }
  if (unmatched > 0) {
    scope
      .in('mobility')
      .note(
        `The trace lacks ${unmatched} of the ${counted(users.count, 'requesting user')}; they stay in a seeded cell. ` +
          'If the two files are unrelated, set `match: seeded`.',
      );
  }
  return 'id';
}

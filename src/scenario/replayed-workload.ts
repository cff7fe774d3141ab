import { range } from '../core/arrays.js';
import { NONE, numberedIds, type Ids } from '../core/ids.js';
import { counted, formatShare } from '../core/units.js';
import type { Catalogue } from '../model/catalogue.js';
import type { MobilityTrace } from '../mobility/mobility-trace.js';
import type { ReplayedWorkload } from '../simulation/activity/workloads.js';
import { BusyHour } from '../workload/busy-hour.js';
import type { RequestTrace } from '../workload/request-trace.js';
import { homesOf } from './homes.js';
import type { LoadContext } from './load-context.js';
import { namesModel } from './mobility.js';
import type { Scope } from './scope.js';
import type { Span } from './times.js';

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
  context: LoadContext,
  trace: RequestTrace,
  contentOf?: Int32Array,
): ReplayedWorkload {
  const { scope, mobilityTrace } = context;
  scope.in('requests').warnOfUnused(SYNTHETIC_KEYS, 'beside a trace');
  scope.in('users').warnOfUnused(['arrivals', 'session'], 'beside a request trace');
  const homes = homesOf(context);
  const users = usersOf(context, trace);
  const match = mobilityTrace ? matchOf(context, users, mobilityTrace) : 'id';
  if (mobilityTrace) warnOfOtherClock(context, trace, mobilityTrace);
  return { kind: 'replayed', trace, contentOf, homes, users, match };
}

function warnOfOtherClock(
  context: LoadContext,
  requests: RequestTrace,
  moves: MobilityTrace,
): void {
  const { start } = moves;
  if (start <= requests.end && moves.end >= requests.start) return;
  // A user can be on its way long after the file's last command.
  let { end } = moves;
  for (const cursor = moves.open(); moves.kind === 'positions' && cursor.next();) {
    if (!cursor.leaves && (cursor.vx !== 0 || cursor.vy !== 0)) end = Math.max(end, cursor.until);
  }
  if (end === start || (start <= requests.end && end >= requests.start)) return;
  const shift = (context.settings.mobility?.shift ?? 0) + requests.start - start;
  context.scope
    .in('mobility')
    .warnHere(
      `Nobody moves during the requests: they run from ${requests.start} to ${requests.end} s, the moves from ` +
        `${start} to ${end} s. To line them up, set \`shift: ${shift}\`.`,
    );
}

/** On request, a trace without users is shared among a mobility trace's, or among `users.count`. */
function usersOf(context: LoadContext, trace: RequestTrace): Ids {
  const { scope, settings, mobilityTrace } = context;
  const count = settings.users?.count;
  const isAnonymous = trace.users.count === 0;
  if (!isAnonymous || mobilityTrace)
    scope.in('users').warnOfUnused(['count'], 'because a trace brings the users');
  if (!isAnonymous) return trace.users;
  if (mobilityTrace && settings.mobility?.match === 'seeded') return mobilityTrace.users;
  if (!mobilityTrace && count !== undefined) return numberedIds('u', count);
  if (mobilityTrace || namesModel(context)) {
    const remedy = mobilityTrace ? 'set `match: seeded`' : 'add users: {count: 100}';
    scope
      .in('mobility')
      .warnHere(
        `This has no effect, because the requests have no users. To share them out, ${remedy}.`,
      );
  }
  return trace.users;
}

function matchOf(
  { scope, settings }: LoadContext,
  users: Ids,
  moves: MobilityTrace,
): ReplayedWorkload['match'] {
  const asked = settings.mobility?.match;
  if (asked === 'seeded' || users.count === 0) return asked ?? 'id';
  const unmatched = range(users.count).filter(
    (user) => moves.users.find(users.name(user)) === NONE,
  ).length;
  if (unmatched === users.count && asked === undefined) {
    scope
      .in('mobility')
      .warnHere(
        'The two traces share no user id, so their users are paired at random (`match: seeded`).',
      );
    return 'seeded';
  }
  if (unmatched > 0) {
    scope
      .in('mobility')
      .warnHere(
        `The trace lacks ${unmatched} of the ${counted(users.count, 'requesting user')}; they stay in a seeded cell. ` +
          'If the two files are unrelated, set `match: seeded`.',
      );
  }
  return 'id';
}

/** Partial responses in a log can make a content's first size far too small to place it by. */
export function warnOfUnevenSizes(
  scope: Scope,
  { trace, contentOf }: ReplayedWorkload,
  { sizes }: Catalogue,
): void {
  let uneven = 0;
  for (const cursor = trace.open(); cursor.next();) {
    const listed = sizes[contentOf ? contentOf[cursor.content] : cursor.content];
    if (cursor.size > 2 * listed || (cursor.size > 0 && cursor.size < listed / 2)) uneven++;
  }
  if (uneven <= trace.records / 100) return;
  scope.warnHere(
    `${formatShare(uneven / trace.records)} of the requests are over twice or under half their content's size. ` +
      'Placement and `jocad solve` go by the size in `contents`, or else by the first in the trace.',
  );
}

export function busyHourRate(trace: RequestTrace, { start, end }: Span): number | undefined {
  const busyHour = new BusyHour();
  for (const cursor = trace.open(); cursor.next() && cursor.time <= end;) {
    if (cursor.time >= start) busyHour.add(cursor.time);
  }
  return busyHour.rate(start, end);
}

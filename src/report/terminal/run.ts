import { printable } from '../../core/printable.js';
import { counted, formatDuration } from '../../core/units.js';
import type { PolicyResults, RunResults } from '../../study/run-results.js';
import { advantageNotes, conditionColumns } from '../fairness.js';
import { learntTable } from '../learnt.js';
import { networkTables } from './network.js';
import {
  countText,
  delayFormat,
  MISSING,
  regretText,
  shareFormat,
  sizeText,
  table,
} from './table.js';

/** What `jocad run` prints. */
export function runText(results: RunResults): string {
  const { policies } = results;
  return [
    heading(results),
    serviceTable(policies),
    advantageNotes(policies).join('\n'),
    loadTable(results),
    learningTable(policies),
    ...networkTables(results),
    disturbanceTable(policies),
    results.replications > 1 &&
      '± is a 95% interval. Differences are paired: all policies saw the same requests.',
  ]
    .filter(Boolean)
    .join('\n\n');
}

function heading({ title, policies, replications, start, end, warmup }: RunResults): string {
  const requests = counted(Math.round(policies[0].requests.mean ?? 0), 'request');
  const span = `${formatDuration(end - start - warmup)}${warmup > 0 ? ` after a warm-up of ${formatDuration(warmup)}` : ''}`;
  const facts = replications > 1 ? `${replications} replications of about ${requests}` : requests;
  return `${title === null ? '' : `${printable(title)}\n`}${facts} in ${span}`;
}

function serviceTable(policies: readonly PolicyResults[]): string {
  const delay = delayFormat(policies.map(({ meanDelay }) => meanDelay.mean));
  const conditions = conditionColumns(policies);
  return table(
    [
      'policy',
      ...conditions.map(({ label }) => label.toLowerCase()),
      'mean delay',
      'p95 delay',
      'local hits',
      'global hits',
      'all hits',
      'first-time misses',
    ],
    policies.map((policy) => [
      policy.name,
      ...conditions.map(({ text }) => text(policy)),
      delay.estimate(policy.meanDelay),
      delay.estimate(policy.p95Delay),
      shareFormat.estimate(policy.localHitRate),
      shareFormat.estimate(policy.globalHitRate),
      shareFormat.estimate(policy.hitRate),
      countText(policy.firstTimeMisses.mean),
    ]),
    1 + conditions.length,
  );
}

function loadTable({ policies, differences, regretAgainst }: RunResults): string {
  const delay = delayFormat(policies.map(({ meanDelay }) => meanDelay.mean));
  const baseline = policies[0].name;
  const against = (name: string): string[] => {
    const difference = differences.find(
      (pair) => pair.policy === name && pair.baseline === baseline,
    );
    return policies.length === 1
      ? []
      : [difference ? delay.estimate(difference.meanDelay) : MISSING];
  };
  return table(
    [
      'policy',
      ...(policies.length === 1 ? [] : [`delay vs ${baseline}`]),
      ...(regretAgainst === undefined ? [] : [`regret vs ${regretAgainst}`]),
      'total backhaul',
      'of it fills',
      'mean use',
      `peak use in ${formatDuration(policies[0].peakWindow.mean ?? 0)}`,
    ],
    policies.map((policy) => [
      policy.name,
      ...against(policy.name),
      ...(policy.regret ? [regretText(policy.regret.mean)] : []),
      sizeText(policy.totalBackhaulBytes.mean),
      sizeText(policy.fillBackhaulBytes.mean),
      shareFormat.value(policy.backhaulUtilisation.mean),
      shareFormat.value(policy.peakBackhaulUtilisation.mean),
    ]),
  );
}

function learningTable(policies: readonly PolicyResults[]): string | undefined {
  const { rows, columns } = learntTable(policies);
  if (rows.length === 0) return undefined;
  return table(
    ['at the last epoch', ...columns.map(({ label }) => label.toLowerCase())],
    rows.map((policy) => [policy.name, ...columns.map(({ text }) => text(policy) ?? MISSING)]),
  );
}

/** Only the columns in which something happened. */
function disturbanceTable(policies: readonly PolicyResults[]): string | undefined {
  const delay = delayFormat(policies.map(({ meanDelay }) => meanDelay.mean));
  const delayText = (seconds: number | null): string => delay.value(seconds);
  const all = [
    ['handovers', 'handovers', countText],
    ['delay with one', 'meanDelayWithHandover', delayText],
    ['without', 'meanDelayWithoutHandover', delayText],
    ['interrupted', 'interruptedRequests', countText],
    ['wasted', 'wastedBytes', sizeText],
    ['rerouted', 'reroutedRequests', countText],
    ['waited', 'waitingRequests', countText],
    ['joined', 'joinedRequests', countText],
  ] as const;
  const columns = all.filter(([, figure]) =>
    policies.some(
      (policy) => policy[figure === 'meanDelayWithoutHandover' ? 'handovers' : figure].mean,
    ),
  );
  if (columns.length === 0) return undefined;
  return table(
    ['policy', ...columns.map(([label]) => label)],
    policies.map((policy) => [
      policy.name,
      ...columns.map(([, figure, text]) => text(policy[figure].mean)),
    ]),
  );
}

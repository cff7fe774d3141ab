import { max, sort } from 'd3-array';
import { range } from '../../core/arrays.js';
import type { Estimate } from '../../core/statistics.js';
import { counted, formatDuration } from '../../core/units.js';
import type { StoredRun } from '../../study/run-results.js';
import { backhaulBars, policyBars, sourceBars } from '../charts/policies.js';
import { delayDistribution, timeSeries } from '../charts/run.js';
import { policyStyles, type PolicyStyles } from '../charts/styles.js';
import { advantageNotes, contendersOf } from '../fairness.js';
import { totalBackhaulOf } from '../stored.js';
import { TimeFormat } from '../time-format.js';
import { mapSections } from '../map/section.js';
import { meanOf, measures, formatValue } from '../measures.js';
import { intervalNote, lead, note, paragraph, scenarioSection, warningsOf } from './blocks.js';
import { learningSections } from './learning.js';
import { networkSections } from './network.js';
import type { Report, Section } from './page.js';
import {
  columnPerPolicy,
  conditionColumn,
  isTie,
  nodeSections,
  policyColumn,
  ranked,
  lowestDelaySentence,
} from './policies.js';
import { figureColumns, numberColumn, table, textColumn } from './table.js';

export function runReport(results: StoredRun): Report {
  const { policies } = results;
  const styles = policyStyles(policies.map(({ name }) => name));
  const hasRequests = policies.some(({ meanDelay }) => meanOf(meanDelay) !== null);
  const series = ['meanDelay', 'backhaulUtilisation', 'hitRate'] as const;
  const details = (): Section[] => [
    { title: 'Over time', blocks: [series.map((figure) => timeSeries(results, figure, styles))] },
    ...learningSections(results, styles),
    ...nodeSections(policies, styles),
    ...networkSections(results, styles),
    ...linkSections(results, styles),
    ...mapSections(results),
  ];
  return {
    kind: 'Simulation',
    title: results.title,
    jocad: results.jocad,
    facts: factsOf(results),
    sections: [
      answerSection(results, styles, hasRequests),
      ...(hasRequests ? details() : []),
      scenarioSection(results.scenario),
    ],
  };
}

function factsOf(results: StoredRun): string[] {
  const { policies, network, start, end, warmup, replications, seed } = results;
  const timeFormat = new TimeFormat(results);
  const span = timeFormat.hasDates
    ? `${timeFormat.format(start + warmup)} to ${timeFormat.format(end)} ${timeFormat.zoneName}`
    : formatDuration(Math.max(0, end - start - warmup));
  return [
    counted(network.nodes.length, 'node'),
    counted(Math.round(policies[0].requests.mean ?? 0), 'request'),
    warmup > 0 ? `${span} after a warm-up of ${formatDuration(warmup)}` : span,
    counted(replications, 'replication'),
    `seed ${seed}`,
  ];
}

function answerSection(results: StoredRun, styles: PolicyStyles, hasRequests: boolean): Section {
  const policies = results.policies.map((policy) => ({
    ...policy,
    totalBackhaulBytes: totalBackhaulOf(policy),
  }));
  const contenders = contendersOf(policies, ({ hitRate }) => Boolean(hitRate.mean));
  const [best, second] = ranked(contenders.rows);
  const excess = (name: string): Estimate | undefined => best && excessOf(results, name, best.name);
  const hasFills = policies.some(({ fillBackhaulBytes }) => fillBackhaulBytes.mean);
  const comparison = table(policies, [
    policyColumn(styles),
    conditionColumn(policies),
    ...figureColumns('meanDelay'),
    policies.length > 1 &&
      best !== undefined &&
      numberColumn(
        { label: contenders.which ? `Against ${best.name}` : 'Above the lowest', kind: 'delay' },
        ({ name }) => excess(name),
        {
          of: ({ meanDelay }) => meanDelay,
        },
      ),
    ...figureColumns('p95Delay', 'localHitRate', 'globalHitRate'),
    numberColumn(measures.firstTimeMisses, (row) => row.firstTimeMisses.mean),
    ...figureColumns('totalBackhaulBytes'),
    hasFills &&
      numberColumn(
        { label: 'Of it for fills', kind: 'size' },
        (row) => row.fillBackhaulBytes.mean,
        { of: (row) => row.totalBackhaulBytes },
      ),
  ]);
  const { mean: margin = null, ci95 = null } = (second && excess(second.name)) ?? {};
  const runnerUp =
    margin !== null &&
    ci95 !== null &&
    !isTie(best.delay, second.delay) &&
    `On the same requests its lead over ${second.name} is ${formatValue('delay', { mean: margin, ci95 })}, ` +
      (margin > ci95 ? 'which is significant at the 5% level.' : 'which may be chance.');
  return {
    title: 'Policies',
    blocks: [
      warningsOf('severe', policies, results),
      lead(lowestDelaySentence(contenders.rows, contenders.which)),
      runnerUp !== false && paragraph(runnerUp),
      comparison,
      intervalNote(results.replications),
      ...advantageNotes(policies).map((text) => note(text)),
      note('A first-time miss is for a content that nobody had requested before.'),
      warningsOf('mild', policies, results),
      hasRequests && [
        policyBars(policies, 'meanDelay', styles),
        policyBars(policies, 'p95Delay', styles),
        sourceBars(policies),
        backhaulBars(policies),
        delayDistribution(results, styles),
      ],
    ],
  };
}

/** The mean delay of `name` minus that of `other`, paired by replication. */
function excessOf({ differences }: StoredRun, name: string, other: string): Estimate | undefined {
  for (const { policy, baseline, meanDelay } of differences) {
    if (policy === name && baseline === other) return meanDelay;
    if (policy === other && baseline === name)
      return { ...meanDelay, mean: meanDelay.mean && -meanDelay.mean };
  }
  return undefined;
}

const MAX_LINKS = 10;

function linkSections({ policies }: StoredRun, styles: PolicyStyles): Section[] {
  const [{ links }] = policies;
  const highest = links.map((_, link) =>
    max(policies, (policy) => policy.links[link].utilisation.mean),
  );
  const used = range(links.length).filter((link) => highest[link]);
  if (used.length === 0) return [];
  const busiest = sort(used, (link) => -(highest[link] ?? 0)).slice(0, MAX_LINKS);
  const which =
    busiest.length < used.length ? `the ${MAX_LINKS} busiest links` : 'each link in use';
  return [
    {
      title: 'Links',
      blocks: [
        note(
          `Mean utilisation of ${which}, by requests and fills. Each direction counts by itself.`,
        ),
        table(busiest, [
          textColumn('Link', (link) => links[link].name),
          ...columnPerPolicy(
            policies,
            busiest,
            styles,
            'share',
            (policy, link) => policy.links[link].utilisation,
          ),
        ]),
      ],
    },
  ];
}

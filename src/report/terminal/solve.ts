import { printable } from '../../core/printable.js';
import { formatDuration } from '../../core/units.js';
import type { SolvedFigures, SolvedPolicy, SolveResults } from '../../study/solve-results.js';
import { deliveryText } from '../delivery-text.js';
import { countText, delayFormat, gapText, MISSING, shareFormat, sizeText, table } from './table.js';

/** What `jocad solve` prints. */
export function solveText({ policies }: SolveResults, perNode: boolean): string {
  const delay = delayFormat(policies.map(({ meanDelay }) => meanDelay));
  const shares = ({ localHitRate, globalHitRate, backhaulShare }: SolvedFigures): string[] =>
    [localHitRate, globalHitRate, backhaulShare].map((share) => shareFormat.value(share));
  const shareLabels = ['local hits', 'global hits', 'backhaul'];
  const overall = table(
    ['policy', 'delivery', 'mean delay', 'gap', ...shareLabels, 'contents'],
    policies.map((policy) => [
      policy.name,
      deliveryText(policy),
      delay.value(policy.meanDelay),
      gapText(policy.gap),
      ...shares(policy),
      countText(policy.distinctContents),
    ]),
    2,
  );
  const byNode = table(
    ['policy', 'node', 'mean delay', ...shareLabels, 'contents', 'stored', '+1 GB saves'],
    (perNode ? policies : []).flatMap(({ name, nodes }) =>
      nodes.map((node) => [
        name,
        node.id,
        delay.value(node.meanDelay),
        ...shares(node),
        countText(node.contents),
        sizeText(node.usedBytes),
        savingText(node),
      ]),
    ),
    2,
  );
  const legend =
    'gap: above the best proven bound for the same delivery rule; backhaul: share of requested\n' +
    'bytes; contents: distinct ones cached.';
  return [
    overall,
    perNode ? byNode : storageLine(policies),
    policies.flatMap(workLine).join('\n'),
    legend,
  ]
    .filter(Boolean)
    .join('\n\n');
}

function savingText({ savingPerGigabyte }: SolvedPolicy['nodes'][number]): string {
  return savingPerGigabyte === null ? MISSING : formatDuration(savingPerGigabyte);
}

/** Where more storage would help the best policy most. */
function storageLine(policies: readonly SolvedPolicy[]): string | undefined {
  const [{ name, nodes }] = policies.toSorted((a, b) => (a.meanDelay ?? 0) - (b.meanDelay ?? 0));
  const best = nodes
    .filter(({ savingPerGigabyte }) => savingPerGigabyte)
    .sort((a, b) => (b.savingPerGigabyte ?? 0) - (a.savingPerGigabyte ?? 0))
    .slice(0, 3)
    .map((node) => `${savingText(node)} at ${node.id}`);
  if (best.length === 0) return undefined;
  const more = nodes.length > best.length ? ' (--per-node lists all)' : '';
  return printable(`Under ${name}, 1 GB more would save ${best.join(', ')}${more}.`);
}

function workLine({ name, work }: SolvedPolicy): string[] {
  const counts = Object.entries(work).map(([what, count]) => `${what} ${countText(count)}`);
  return counts.length === 0 ? [] : [`${printable(name)}: ${counts.join(', ')}`];
}

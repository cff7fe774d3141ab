import { printable } from '../../core/printable.js';
import type { SolvedFigures, SolvedPolicy, SolveResults } from '../../study/solve-results.js';
import { countText, delayFormat, gapText, shareFormat, sizeText, table } from './table.js';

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
      policy.delivery,
      delay.value(policy.meanDelay),
      gapText(policy.gap),
      ...shares(policy),
      countText(policy.distinctContents),
    ]),
    2,
  );
  const byNode = table(
    ['policy', 'node', 'mean delay', ...shareLabels, 'contents', 'stored'],
    (perNode ? policies : []).flatMap(({ name, nodes }) =>
      nodes.map((node) => [
        name,
        node.id,
        delay.value(node.meanDelay),
        ...shares(node),
        countText(node.contents),
        sizeText(node.usedBytes),
      ]),
    ),
    2,
  );
  const legend =
    'gap: above the best proven bound for the same delivery rule; backhaul: share of requested\n' +
    'bytes; contents: distinct ones cached.';
  return [overall, perNode && byNode, policies.flatMap(workLine).join('\n'), legend]
    .filter(Boolean)
    .join('\n\n');
}

function workLine({ name, work }: SolvedPolicy): string[] {
  const counts = Object.entries(work).map(([what, count]) => `${what} ${countText(count)}`);
  return counts.length === 0 ? [] : [`${printable(name)}: ${counts.join(', ')}`];
}

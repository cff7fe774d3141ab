import type { CheckedClaim, Finding, PaperResults } from '../../study/paper/results.js';
import { table } from '../terminal/table.js';
import * as wording from './wording.js';

/** What `jocad paper` prints: the claims on the mesh. */
export function paperText({ claims: all, seeds }: PaperResults): string {
  const claims = all.filter(({ graph }) => graph === 'mesh');
  const rows = claims.flatMap((claim, index) => {
    const heading = [claim.topic, '', '', '', ''];
    return claim.topic === claims[index - 1]?.topic ? [rowOf(claim)] : [heading, rowOf(claim)];
  });
  return [
    table(wording.CLAIM_HEADINGS, rows, wording.CLAIM_HEADINGS.length),
    `Of ${claims.length} claims, ${wording.verdictCountsText(claims)}. ${wording.seedsText(seeds)}\n` +
      wording.VERDICT_RULE.replaceAll('. ', '.\n'),
  ].join('\n\n');
}

function rowOf(claim: CheckedClaim): string[] {
  const measured = ({ measured }: Finding): string => {
    const [mean, interval] = wording.measuredText(claim, measured);
    return `${mean.padStart(6)} ${interval}`;
  };
  return [
    `  ${claim.text}`,
    wording.claimedText(claim),
    measured(claim.paper),
    measured(claim.ours),
    wording.verdictTexts(claim).join(', '),
  ];
}

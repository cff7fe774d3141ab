import { groups } from 'd3-array';
import type { CheckedClaim, Finding, PaperResults } from '../../study/paper/results.js';
import { collapsible, lead, note, strong } from '../html/blocks.js';
import type { Section } from '../html/page.js';
import { markup, type Markup } from '../markup.js';
import { formatValue } from '../measures.js';
import * as wording from './wording.js';

export function claimsSection({ claims, seeds }: PaperResults): Section {
  const [mesh, ring] = ['mesh', 'ring'].map((name) => claims.filter(({ graph }) => graph === name));
  return {
    title: 'Claims',
    blocks: [
      markup`<style>${STYLE}</style>\n`,
      lead(
        markup`Of ${mesh.length} claims, ${strong(wording.verdictCountsText(mesh))} with the paper's own algorithms.`,
      ),
      note(`${wording.VERDICT_RULE} ${wording.seedsText(seeds)} The nodes form a full mesh.`),
      claimsTable(mesh),
      collapsible(`The ${ring.length} that depend on the graph, on a ring`, claimsTable(ring)),
    ],
  };
}

/** On a phone each claim takes two lines, so that its verdict is not out of sight. */
const STYLE = markup`
.claims { width: 100%; margin: 14px 0; }
.claims tr > :first-child { position: static; }
.claims tbody th { padding-top: 18px; font-size: 15px; }
.claims td > small { width: 6.5ch; }
.claims b { padding: 1px 8px; border-radius: 10px; font-size: 13px; font-weight: 600; }
.claims .holds { background: #dff3ea; color: #00553d; }
.claims .nearly { background: #fdf1d0; color: #6b4a00; }
.claims .fails { background: #fde6dc; color: #9a3209; }
.claims .impossible { background: #9a3209; color: #fff; }
.claims td:last-child > small { width: auto; }
@media (max-width: 760px) {
  .claims, .claims thead, .claims tbody { display: block; }
  .claims thead { position: sticky; top: 0; z-index: 1; background: #fff; }
  .claims tr { display: grid; grid-template-columns: 4fr 5fr 4fr 6fr; padding: 5px 0; border-bottom: 1px solid var(--line); }
  .claims th, .claims td { padding: 1px 0; border: 0; text-align: left; }
  .claims thead th { position: static; }
  .claims tr > :first-child { grid-column: 1 / -1; }
  .claims thead tr > :first-child { display: none; }
  .claims td > small { display: block; }
}
`;

function claimsTable(claims: readonly CheckedClaim[]): Markup {
  const { CLAIM_HEADINGS: headings } = wording;
  const head = headings.map((heading, column) => {
    const isText = column === 0 || column === headings.length - 1;
    return markup`<th${isText && markup` class="text"`}>${heading}</th>`;
  });
  const bodies = groups(claims, ({ topic }) => topic).map(
    ([topic, own]) =>
      markup`<tbody><tr><th class="text" colspan="${headings.length}">${topic}</th></tr>\n${own.map(rowOf)}</tbody>\n`,
  );
  return markup`<table class="claims"><thead><tr>${head}</tr></thead>\n${bodies}</table>\n`;
}

function rowOf(claim: CheckedClaim): Markup {
  const { text, paper, ours, ceiling } = claim;
  const cell = ({ measured }: Finding): Markup => {
    const [mean, interval] = wording.measuredText(claim, measured);
    return markup`<td>${mean}${interval && markup` <small>${interval}</small>`}</td>`;
  };
  const [word, oursIfOther] = wording.verdictTexts(claim);
  const remarks = [
    oursIfOther,
    paper.verdict === 'impossible' && `at most ${formatValue('share', ceiling)}`,
  ].map((remark) => remark && markup` <small>${remark}</small>`);
  const verdict = markup`<td class="text"><b class="${paper.verdict}">${word}</b>${remarks}</td>`;
  return markup`<tr><td class="text">${text}</td><td>${wording.claimedText(claim)}</td>${cell(paper)}${cell(ours)}${verdict}</tr>\n`;
}

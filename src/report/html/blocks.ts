/* Pieces of text from which sections are made. */
import { groups } from 'd3-array';
import { dump } from 'js-yaml';
import { counted } from '../../core/units.js';
import type { Warning } from '../../core/warnings.js';
import { markup, type Fragment, type Markup } from '../markup.js';
import type { Section } from './page.js';

/** The answer, in larger type. */
export function lead(content: Fragment): Markup {
  return markup`<p class="lead">${content}</p>\n`;
}

export function paragraph(content: Fragment): Markup {
  return markup`<p>${content}</p>\n`;
}

/** Small print. */
export function note(content: Fragment): Markup {
  return markup`<p class="note">${content}</p>\n`;
}

export function strong(content: Fragment): Markup {
  return markup`<strong>${content}</strong>`;
}

/** Closed until the reader opens it. */
export function collapsible(summary: Fragment, content: Fragment): Markup {
  return markup`<details><summary>${summary}</summary>\n${content}</details>\n`;
}

const MAX_NOTICES = 4;

/** A box of paragraphs, of which only the first few are open; `severe` if figures are in doubt. */
export function notice(level: 'severe' | 'mild', items: readonly Fragment[]): Markup {
  const paragraphs = items.map(paragraph);
  const rest = paragraphs.slice(MAX_NOTICES);
  const more = rest.length > 0 && collapsible(`${rest.length} more`, rest);
  return markup`${items.length > 0 && markup`<div class="notice ${level}" role="note">${paragraphs.slice(0, MAX_NOTICES)}${more}</div>\n`}`;
}

/** These make figures meaningless, and belong above them. */
const SEVERE: readonly Warning['kind'][] = ['saturated', 'held-nothing', 'too-large'];

/** The warnings of one level: first those of each source, and then those of the whole study. */
export function warningsOf(
  level: 'severe' | 'mild',
  sources: readonly { readonly name: string; readonly warnings?: readonly Warning[] }[],
  { warnings: general = [] }: { readonly warnings?: readonly Warning[] },
): Markup {
  const isOfLevel = ({ kind }: Warning): boolean => SEVERE.includes(kind) === (level === 'severe');
  const all = sources
    .flatMap(({ name, warnings = [] }) => warnings.map((warning) => ({ name, ...warning })))
    .filter(isOfLevel);
  const items = groups(all, ({ message }) => message).map(([message, same]) => {
    const names = [...new Set(same.map(({ name }) => name))];
    const isAll = sources.length > 1 && names.length === sources.length;
    return markup`${strong(`${isAll ? 'All' : shortList(names, names.some((name) => name.includes(',')) ? '; ' : ', ')}:`)} ${message}`;
  });
  return notice(level, [...items, ...general.filter(isOfLevel).map(({ message }) => message)]);
}

const LONGEST_LIST = 90;

/** As many names as fit in about a line, and the number of the others. */
export function shortList(names: readonly string[], separator = ', '): string {
  let count = 1;
  while (count < names.length && names.slice(0, count + 1).join(separator).length <= LONGEST_LIST)
    count++;
  const rest = names.length - count;
  return names.slice(0, count).join(separator) + (rest > 0 ? ` and ${rest} more` : '');
}

/** What `±`, whiskers and bands mean. */
export function intervalNote(replications: number): Markup {
  return note(
    replications > 1
      ? `Means over ${counted(replications, 'replication')}. The ± figures, whiskers and bands are 95% confidence intervals.`
      : 'One replication, so there are no confidence intervals. Set replications to 5 or more to get them.',
  );
}

const MAX_SCENARIO_CHARACTERS = 20_000;

export function scenarioSection(scenario: object): Section {
  // Through JSON, so that the text is the same before and after the results are stored.
  const text = dump(JSON.parse(JSON.stringify(scenario)), { flowLevel: 2, lineWidth: -1 });
  const lines = text.slice(0, MAX_SCENARIO_CHARACTERS).split('\n');
  const content = [
    markup`<pre>${lines.map((line) => markup`${line}\n`)}</pre>`,
    text.length > MAX_SCENARIO_CHARACTERS && note('The rest is in results.json.'),
  ];
  return {
    title: 'Scenario',
    blocks: [collapsible('Its settings, in bytes, bit/s and seconds', content)],
  };
}

/** HTML or SVG in which every piece of text has been escaped. */
export class Markup {
  constructor(readonly source: string) {}
}

/** Text is escaped, lists are joined, and `false` or nothing leaves no trace. */
export type Fragment = Markup | string | number | false | null | undefined | readonly Fragment[];

/** A template tag that escapes whatever is not already `Markup`. */
export function markup(parts: TemplateStringsArray, ...contents: readonly Fragment[]): Markup {
  return new Markup(parts.map((part, index) => part + sourceOf(contents[index])).join(''));
}

/** @param tag With the attributes' names, it is trusted. */
export function element(
  tag: string,
  attributes: Readonly<Record<string, string | number>>,
  content?: Fragment,
): Markup {
  const list = Object.entries(attributes).map(([name, value]) => ` ${name}="${sourceOf(value)}"`);
  return new Markup(`<${tag}${list.join('')}>${sourceOf(content)}</${tag}>`);
}

const UNPRINTABLE = /[\p{Cc}\p{Cs}\u202a-\u202e\u2066-\u2069\ufffe\uffff]/gu;

/** Spells out, like `\u0001`, what XML forbids, a page would hide, or would reverse its neighbours. */
export function printable(text: string): string {
  return text.replace(
    UNPRINTABLE,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };

function sourceOf(content: Fragment): string {
  if (content instanceof Markup) return content.source;
  if (typeof content === 'number') return String(content);
  if (typeof content === 'string') return printable(content).replace(/[&<>"]/g, (c) => ENTITIES[c]);
  return content ? content.map(sourceOf).join('') : '';
}

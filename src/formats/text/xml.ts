import { SaxesParser } from 'saxes';
import { InputError } from '../../core/errors.js';
import { formatSize } from '../../core/units.js';
import { LIMITS } from '../limits.js';
import { BadRows, FileError } from './bad-rows.js';
import type { Input } from './input.js';

/** Names come without their namespace prefix. An InputError makes the element a bad row. */
interface XmlVisitor {
  open(name: string, attributes: Partial<Record<string, string>>): void;
  close?(name: string): void;
  text?(text: string): void;
  comment?(text: string): void;
}

const localName = (name: string): string => name.slice(name.indexOf(':') + 1);

/** Streams an XML file whose root is `root`. A DTD's entities are never expanded or fetched. */
export async function readXml(input: Input, root: string, visitor: XmlVisitor): Promise<void> {
  const { file } = input;
  const parser = new SaxesParser();
  const badRows = new BadRows(input);
  const guarded = (step: () => void): void => {
    try {
      step();
    } catch (error) {
      badRows.add(error, parser.line);
    }
  };
  let depth = 0;
  let bytesSinceTag = 0;
  parser.on('error', ({ message }) => {
    const cause = message.replace(/^\d+:\d+: |\.$/g, '').slice(0, 200);
    const remedy = cause.includes('entity')
      ? 'Entities are not expanded: write their text in place'
      : 'If the file is cut short, download or export it again';
    throw new InputError(`This is not valid XML (${cause}). ${remedy}.`, {
      file,
      line: parser.line,
    });
  });
  parser.on('opentag', ({ name, attributes }) =>
    guarded(() => {
      bytesSinceTag = 0;
      if (++depth > LIMITS.nesting)
        throw new FileError(`Elements are nested more than ${LIMITS.nesting} deep, the limit.`);
      if (depth === 1 && localName(name) !== root) {
        throw new FileError(
          `The root element is <${name.slice(0, 80)}>, not <${root}>. The XML formats are GraphML, SNDlib's and SUMO's FCD output; check that this is the right file.`,
        );
      }
      visitor.open(localName(name), attributes);
    }),
  );
  parser.on('closetag', ({ name }) => {
    depth--;
    if (visitor.close) guarded(() => visitor.close?.(localName(name)));
  });
  if (visitor.text)
    for (const event of ['text', 'cdata'] as const)
      parser.on(event, (text) => visitor.text?.(text));
  if (visitor.comment) parser.on('comment', (text) => visitor.comment?.(text));

  let hasBegun = false;
  for await (const chunk of input.chunks) {
    bytesSinceTag += chunk.length;
    if (bytesSinceTag > LIMITS.lineBytes) {
      throw new InputError(
        `More than ${formatSize(LIMITS.lineBytes)} pass without an element, which is the limit.`,
        { file, line: parser.line },
      );
    }
    // XML forbids blank lines before its declaration, but editors leave them.
    parser.write(
      hasBegun ? chunk.toString() : chunk.toString().replace(/^(\s+)(<\?xml.*?\?>)/, '$2$1'),
    );
    hasBegun = true;
  }
  parser.close();
  badRows.report();
}

import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { buffer } from 'node:stream/consumers';
import { create, type Font } from 'fontkit';
import PDFDocument from 'pdfkit';
import { SaxesParser } from 'saxes';
import drawSvg from 'svg-to-pdfkit';
import { InputError, quote } from '../../core/errors.js';
import { VERSION } from '../../core/version.js';
import { onFile } from '../../formats/files.js';
import type { PrintedChart } from './chart.js';

/** It has the widths of Helvetica, for which charts are laid out, and Greek and Cyrillic too. */
const DEFAULT_FONT = '@expo-google-fonts/arimo/400Regular/Arimo_400Regular.ttf';
/** PDFKit does not apply Unicode's bidirectional algorithm, so it would reorder these wrongly. */
const RIGHT_TO_LEFT = /[\p{sc=Hebrew}\p{sc=Arabic}\p{sc=Syriac}\p{sc=Thaana}\p{sc=Nko}]/u;

/** A vector PDF of the chart's size, with the glyphs that it uses. It has no date, so it is reproducible. */
export function pdfOf(
  { svg, width, height }: PrintedChart,
  fontFile = createRequire(import.meta.url).resolve(DEFAULT_FONT),
): Promise<Buffer> {
  const bytes = onFile('read', fontFile, () => readFileSync(fontFile));
  const { font, member } = fontIn(bytes, fontFile);
  for (const text of textsOf(svg)) checkText(text, font);

  const document = new PDFDocument({
    size: [width, height],
    margin: 0,
    // Transparency, which the bands have, came with this version.
    pdfVersion: '1.4',
    info: { Creator: `jocad ${VERSION}`, CreationDate: new Date(0) },
  });
  document.registerFont('text', bytes, member);
  drawSvg(document, svg.replace(/ width="[^"]+" height="[^"]+"/, ''), 0, 0, {
    ...{ width, height, assumePt: true, fontCallback: () => 'text' },
    warningCallback(message) {
      throw new Error(`The chart could not be drawn: ${message}`);
    },
  });
  document.end();
  return buffer(document);
}

/** Of a collection, its first font, which `member` names. */
function fontIn(bytes: Buffer, file: string): { font: Font; member?: string } {
  try {
    const opened = create(bytes);
    const font = 'fonts' in opened ? opened.fonts[0] : opened;
    // Tables are read on first use, so only this finds a file that is cut short.
    font.layout('0');
    return { font, member: (font !== opened && font.postscriptName) || undefined };
  } catch {
    throw new InputError(
      'This is not a font that jocad can read. Name a .ttf, .otf or .ttc file.',
      { file },
    );
  }
}

function textsOf(svg: string): string[] {
  const texts: string[] = [];
  const parser = new SaxesParser();
  parser.on('text', (text) => texts.push(text.trim()));
  parser.write(svg).close();
  return texts;
}

function checkText(text: string, font: Font): void {
  const remedy = 'rename it with --label, or write an .svg file.';
  if (RIGHT_TO_LEFT.test(text))
    throw new InputError(
      `A PDF cannot have ${quote(text)}, which runs from right to left: ${remedy}`,
    );
  const missing = Array.from(text).find(
    (character) => !font.hasGlyphForCodePoint(character.codePointAt(0) ?? 0),
  );
  if (missing === undefined) return;
  throw new InputError(
    `The font ${font.familyName} has no ${quote(missing)} for ${quote(text)}. Give --font one that has it, ${remedy}`,
  );
}

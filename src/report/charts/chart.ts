import { markup, type Markup } from '../markup.js';
import { FONT_SIZE, ellipsised } from './text.js';

/** SVG elements that fill a given width, from the top down to `height`. */
export interface Drawing {
  readonly height: number;
  readonly body: Markup;
}

/** Lays a chart out for a width in pixels. Text keeps its size, whatever the width. */
export type Draw = (width: number) => Drawing;

export interface Chart {
  /** Its file's name without `.svg`: lower-case letters, digits and dashes, never users' text. */
  readonly name: string;
  readonly title: string;
  /** What sets it apart from its siblings, such as a policy. It is printed in the file too. */
  readonly subject?: string;
  readonly caption?: string;
  /** Takes the page's whole width, not half of it. */
  readonly isWide?: boolean;
  readonly draw: Draw;
}

export const INK = '#1c2430';
export const MUTED = '#5b6573';

/** One drawing below another. */
export function stacked(...drawings: readonly Drawing[]): Drawing {
  let height = 0;
  const groups = drawings.map((drawing) => {
    const group = markup`<g transform="translate(0,${height})">${drawing.body}</g>`;
    height += drawing.height;
    return group;
  });
  return { height, body: markup`${groups}` };
}

/** A line of text above a drawing; nothing without a text. */
export function headingOf(text: string | undefined, width: number): Drawing {
  if (!text) return { height: 0, body: markup`` };
  return { height: 20, body: markup`<text x="4" y="14">${ellipsised(text, width - 8)}</text>` };
}

export function fullTitle({ title, subject }: Chart): string {
  return subject === undefined ? title : `${title}: ${subject}`;
}

/**
 * A whole `<svg>`, which needs no style sheet.
 * @param size Writes a length in pixels as the length that it is to have on the page.
 */
export function svgOf(
  chart: Chart,
  width: number,
  drawing = chart.draw(width),
  size: (pixels: number) => string = String,
): Markup {
  const height = Math.ceil(drawing.height);
  return markup`<svg xmlns="http://www.w3.org/2000/svg" width="${size(width)}" height="${size(height)}" viewBox="0 0 ${width} ${height}" role="img" aria-label="${fullTitle(chart)}" font-family="Helvetica, Arial, sans-serif" font-size="${FONT_SIZE}" color="${INK}" fill="${INK}"><rect width="${width}" height="${height}" fill="#fff"/>${drawing.body}</svg>`;
}

/** Text is then about 7 points high in one column of a two-column paper. */
const FILE_WIDTH = 480;

/** The chart as a file. It has no title, because a paper sets its own caption. */
export function svgFile(chart: Chart): string {
  const subject = ellipsised(chart.subject ?? '', 0.9 * FILE_WIDTH);
  const heading = {
    height: subject ? 24 : 4,
    body: markup`${subject && markup`<text x="4" y="16" font-weight="bold">${subject}</text>`}`,
  };
  return xmlOf(svgOf(chart, FILE_WIDTH, stacked(heading, chart.draw(FILE_WIDTH))));
}

export function xmlOf(svg: Markup): string {
  return `<?xml version="1.0" encoding="UTF-8"?>\n${svg.source}\n`;
}

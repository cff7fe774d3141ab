import { sum } from '../../core/arrays.js';
import { printable } from '../markup.js';

export const FONT_SIZE = 13;

/** An estimate in pixels, on the generous side, since Node has no fonts to measure with. */
export function textWidth(text: string): number {
  return FONT_SIZE * sum(Array.from(printable(text), emsOf));
}

function emsOf(character: string): number {
  if (/[ijlftr.,:;'!|()/ -]/.test(character)) return 0.33;
  if (/[mwMW%@…жмшщыюЖМШЩЫЮ]/.test(character) || character >= '\u2400') return 1;
  return /[\p{Lu}&]/u.test(character) ? 0.72 : 0.57;
}

/** The text on one line of at most `width`. It loses its middle, as ids often differ at the end. */
export function ellipsised(text: string, width: number): string {
  if (textWidth(text) <= width) return printable(text);
  const characters = Array.from(printable(text));
  const keeping = (count: number): string =>
    [...characters.slice(0, count), '…', ...characters.slice(-count)].join('');
  let kept = 1;
  while (textWidth(keeping(kept + 1)) <= width) kept++;
  return keeping(kept);
}

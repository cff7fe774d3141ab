import { InputError } from '../../core/errors.js';

export function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** What JSON.parse would round or refuse: long integers, and the NaN and Infinity of Python. */
const UNSAFE_NUMBER = /[:[,]\s*-?(\d{16}|NaN|Infinity)/;
const TOKEN = /\\.|"|(?<![\w.+-])-?(?:\d{16,}(?![\d.eE])|NaN|Infinity)/g;

/**
 * Parses JSON. Integers too long for a double become strings, so that 64-bit ids stay distinct.
 * @param file Given for a whole file, so that an error can name its line.
 */
export function parseJson(text: string, file?: string): unknown {
  const exact = UNSAFE_NUMBER.test(text) ? quoteUnsafeNumbers(text) : text;
  try {
    return JSON.parse(exact);
  } catch (error) {
    const { message } = error as SyntaxError;
    const position = /position (\d+)/.exec(message)?.[1];
    const line = position && exact.slice(0, +position).split('\n').length;
    const cause = message.replace(/ in JSON at .*|, (\.\.\.)?".*/s, '');
    const problem = `This is not valid JSON (${cause}).`;
    throw file === undefined
      ? new InputError(problem)
      : new InputError(`${problem} Mend it, or export it again.`, {
          file,
          line: line || undefined,
        });
  }
}

function quoteUnsafeNumbers(text: string): string {
  let isInString = false;
  return text.replace(TOKEN, (token) => {
    if (token === '"') isInString = !isInString;
    return isInString || token === '"' || token.startsWith('\\') ? token : `"${token}"`;
  });
}

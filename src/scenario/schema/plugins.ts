import * as z from 'zod';
import { isObject } from '../../formats/text/json.js';
import { CODE_FILE, type CodeFile } from '../../plugins/user-code.js';
import { byId, files } from './values.js';

/** One of `names`, or a file with the user's own. */
export function nameOrFile<Name extends string>(
  names: readonly Name[],
): z.ZodType<Name | CodeFile, Name | CodeFile> {
  // Without `abort`, a misspelt name would get this pattern's message and no suggestion.
  const file = z.string().regex(CODE_FILE, { abort: true }) as unknown as z.ZodType<
    CodeFile,
    CodeFile
  >;
  return z.union([z.enum(names as [Name]), file]);
}

/** The keys beside a file of code. */
export const pluginKeys = {
  options: byId(z.unknown().transform(typed)).optional().describe('Passed to your own code.'),
  files: files
    .optional()
    .describe('What your own code reads, so that a sweep notices when it changes.'),
};

/** With a point or an exponent, so that no id like 007 is among them. */
const DECIMAL = /^[+-]?(?=.*[.e])((0|[1-9]\d*)(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;

/** The parser leaves `1e-3`, `1.0` and `False` as text, for the sake of ids. Here they are values. */
function typed(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(typed);
  if (isObject(value))
    return Object.fromEntries(Object.entries(value).map(([key, inner]) => [key, typed(inner)]));
  if (typeof value !== 'string') return value;
  if (value === 'True' || value === 'False') return value === 'True';
  // Text that reads back the same as a number was written in quotes.
  const isNumber = DECIMAL.test(value) && Number.isFinite(+value) && String(+value) !== value;
  return isNumber ? +value : value;
}

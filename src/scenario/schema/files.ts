import * as z from 'zod';
import { TIME_UNITS } from '../../formats/options.js';
import { byId, factor, files, instant, offset, text } from './values.js';

const column = z.union([z.string(), z.number()]);

/** The keys beside any file that is read as a table. */
export const fileKeys = {
  format: z.string().optional().describe('Recognised from the content if absent.'),
  columns: byId(column).optional().describe("Our column names to the file's names or positions."),
  header: z.boolean().optional(),
  delimiter: z.string().optional(),
  decimal: z.enum(['.', ',']).optional(),
  encoding: text.optional(),
  badRows: z.enum(['stop', 'skip']).optional(),
};

export const traceKeys = {
  trace: files.optional().describe('A file, a glob, or a list of them.'),
  ...fileKeys,
  timeUnit: z.enum(TIME_UNITS).optional(),
  dateOrder: z.enum(['dmy', 'mdy']).optional(),
  from: instant.optional(),
  to: instant.optional(),
  scale: factor.optional(),
  shift: offset.optional(),
};

export const rowFilter = byId(z.union([column, z.array(column)]));

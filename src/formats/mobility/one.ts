import { InputError } from '../../core/errors.js';
import { IdKey } from '../spool/id-key.js';
import { plainNumber } from '../table/numbers.js';
import { inSeconds } from '../table/times.js';
import type { Input } from '../text/input.js';
import { forEachLine } from '../text/lines.js';
import { Type, type MobilitySink } from './records.js';

/** The ONE simulator's external movement: a line of limits, then rows of `time id x y`. */
export function read(input: Input, sink: MobilitySink): Promise<void> {
  sink.expect('metres');
  const key = new IdKey();
  let isFirst = true;
  return forEachLine(input, (text) => {
    if (text.startsWith('#')) return;
    const fields = text.split(/\s+/);
    const isLimits = isFirst && fields.length >= 6;
    isFirst = false;
    if (isLimits) return;
    if (fields.length < 4 || fields.length > 5)
      throw new InputError('This is not a row of time, id, x and y.');
    const [time, id, x, y] = fields;
    const place = { x: plainNumber(x, 'x'), y: plainNumber(y, 'y') };
    sink.add(
      Type.fix,
      inSeconds(plainNumber(time, 'time'), sink.options.timeUnit),
      key.setText(id),
      place,
    );
  });
}

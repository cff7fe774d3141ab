import { InputError } from '../../core/errors.js';
import { IdKey } from '../spool/id-key.js';
import { plainNumber } from '../table/numbers.js';
import { inSeconds } from '../table/times.js';
import type { Input } from '../text/input.js';
import { forEachLine } from '../text/lines.js';
import { RecordType } from './records.js';
import type { MobilitySink } from './sink.js';

/** The ONE simulator's external movement: a line of bounds, then rows of `time id x y`. */
export function read(input: Input, sink: MobilitySink): Promise<void> {
  const positionAt = sink.plane();
  const key = new IdKey();
  let isFirst = true;
  return forEachLine(input, (text) => {
    if (text.startsWith('#')) return;
    const fields = text.split(/\s+/);
    const isHeader = isFirst && fields.length >= 6;
    isFirst = false;
    if (isHeader) return;
    if (fields.length < 4 || fields.length > 5)
      throw new InputError('This is not a row of time, id, x and y.');
    const [time, id, x, y] = fields;
    const position = positionAt(plainNumber(x, 'x'), plainNumber(y, 'y'));
    sink.add(
      RecordType.fix,
      inSeconds(plainNumber(time, 'time'), sink.options.timeUnit),
      key.setText(id),
      position,
    );
  });
}

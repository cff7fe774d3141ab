import { InputError } from '../../core/errors.js';
import { counted } from '../../core/units.js';
import { warnAbout } from '../options.js';
import { ORACLE_RECORD_BYTES as RECORD } from '../signatures.js';
import { inSeconds } from '../table/times.js';
import type { Input } from '../text/input.js';
import type { RequestSink } from './sink.js';

/** libCacheSim's packed little-endian records: u32 time, u64 id, u32 size, i64 next request. */
export async function read({ file, chunks, context }: Input, sink: RequestSink): Promise<void> {
  context.found?.({ times: sink.options.timeUnit ?? 's' });
  sink.expect({ file, hasUsersOrCells: false, hasTimes: true });
  if (sink.options.where)
    throw new InputError(
      'This format has no columns for `where` to choose by. Remove that option.',
    );
  let rest: Buffer = Buffer.alloc(0);
  let sizeless = 0;
  for await (const chunk of chunks) {
    const bytes = rest.length > 0 ? Buffer.concat([rest, chunk]) : chunk;
    const length = bytes.length - (bytes.length % RECORD);
    sizeless += addRecords(new DataView(bytes.buffer, bytes.byteOffset, length), sink);
    rest = Buffer.from(bytes.subarray(length));
  }
  if (rest.length > 0) {
    throw new InputError(
      `The file ends ${counted(rest.length, 'byte')} into a ${RECORD}-byte oracleGeneral record, so it is cut short or in another format. Download it again.`,
    );
  }
  if (sizeless > 0)
    warnAbout(
      { file, context },
      `Left out ${counted(sizeless, 'record')} of size 0, as libCacheSim does.`,
    );
}

/** Gives the number of records of size 0. */
function addRecords(view: DataView, sink: RequestSink): number {
  const { timeUnit } = sink.options;
  let sizeless = 0;
  for (let at = 0, end = view.byteLength; at < end; at += RECORD) {
    const stamp = view.getUint32(at, true);
    const time = timeUnit ? inSeconds(stamp, timeUnit) : stamp;
    const size = view.getUint32(at + 12, true);
    sink.content.setNumber(view.getInt32(at + 4, true), view.getInt32(at + 8, true));
    if (size === 0) sizeless++;
    else if (sink.keeps(time)) sink.add(time, size);
  }
  return sizeless;
}

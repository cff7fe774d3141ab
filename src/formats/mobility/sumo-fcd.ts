import { InputError } from '../../core/errors.js';
import { DAY } from '../../core/units.js';
import { IdKey } from '../spool/id-key.js';
import { timeOfDay } from '../table/dates.js';
import { plainNumber } from '../table/numbers.js';
import type { Input } from '../text/input.js';
import { readXml } from '../text/xml.js';
import { RecordType } from './records.js';
import type { MobilitySink } from './sink.js';
import { sumoUsers } from './sumo.js';

/** SUMO's floating car data: the vehicles and persons in each time step. */
export function read(input: Input, sink: MobilitySink): Promise<void> {
  const key = new IdKey();
  const userOf = sumoUsers();
  let positionAt: ReturnType<MobilitySink['plane']> | undefined;
  let inDegrees = false;
  let time = NaN;
  return readXml(input, 'fcd-export', {
    // Only the copy of SUMO's options, in a comment or in the metadata, says that x and y are degrees.
    comment(text) {
      inDegrees ||= /<fcd-output\.geo value="(true|1)"/i.test(text);
    },
    open(name, attributes) {
      if (name === 'fcd-output.geo') inDegrees = attributes.value === 'true';
      if (name === 'timestep') {
        positionAt ??= sink.plane(inDegrees);
        // If the step's time is bad and skipped, its rows must not get the one before.
        time = NaN;
        time = secondsOf(attributes.time ?? '');
      }
      if (name !== 'vehicle' && name !== 'person') return;
      const { id } = attributes;
      if (!id || !positionAt || Number.isNaN(time))
        throw new InputError(`This ${name} has no id, or no time step around it.`);
      const [x, y] = [plainNumber(attributes.x, 'x'), plainNumber(attributes.y, 'y')];
      sink.add(RecordType.fix, time, key.setText(userOf(name, id)), positionAt(x, y));
    },
  });
}

/** Seconds, or `[days:]hours:minutes:seconds` as --human-readable-time writes them. */
function secondsOf(text: string): number {
  const [, days = '0', clock = ''] = /^(?:(\d+):)?(\d+:\d+:[\d.]+)$/.exec(text) ?? [];
  const seconds = +days * DAY + timeOfDay(clock);
  return Number.isNaN(seconds) ? plainNumber(text, 'time') : seconds;
}

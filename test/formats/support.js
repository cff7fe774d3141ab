import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { readMobility } from '../../dist/formats/mobility/read.js';
import { readRequests } from '../../dist/formats/requests/read.js';
import { readTopology } from '../../dist/formats/topologies/read.js';
import { folderWith, root } from '../support.js';

export const samplePath = (name) => join(root, 'test/fixtures/formats', name);
export const sample = (name) => readFileSync(samplePath(name), 'utf8');

/** Runs a reader on `data`: one file's content, or several by name. Collects its warnings, and apart from them those that only name guessed columns. */
async function reading(t, data, context, read) {
  const files = typeof data === 'string' || data instanceof Uint8Array ? { data } : data;
  const folder = folderWith(t, files);
  const [warnings, guesses] = [[], []];
  const warn = (message) =>
    (/columns are (guessed|taken as)/.test(message) ? guesses : warnings).push(message);
  const paths = Object.keys(files).map((name) => join(folder, name));
  const result = await read(paths, { warn, ...context });
  return { ...result, warnings, ...(guesses.length > 0 && { guesses }) };
}

const nameIn = (ids, index) => (index < 0 ? '-' : ids.name(index));

/** Each request as `time content size user cell`, without the last ones where they are absent. */
function requestRows(trace) {
  const rows = [];
  for (const cursor = trace.open(); cursor.next();) {
    const { time, content, size, user, cell } = cursor;
    const fields = [
      time,
      trace.contents.name(content),
      size < 0 ? '-' : size,
      nameIn(trace.users, user),
      nameIn(trace.cells, cell),
    ];
    rows.push(fields.join(' ').replace(/( -)+$/, ''));
  }
  return rows;
}

/** Each record as `time user` and then `leaves`, the cell, `x,y`, or `x,y by vx,vy until time`. */
function mobilityRows(trace) {
  const rows = [];
  for (const cursor = trace.open(); cursor.next();) {
    const { time, user, leaves, cell, x, y, vx, vy, until } = cursor;
    const position = vx || vy ? `${x},${y} by ${vx},${vy} until ${until}` : `${x},${y}`;
    const place = leaves ? 'leaves' : trace.kind === 'cells' ? trace.cells.name(cell) : position;
    rows.push(`${time} ${trace.users.name(user)} ${place}`);
  }
  return rows;
}

export const requests = (t, data, options = {}, context = {}) =>
  reading(t, data, context, async (files, full) => {
    const trace = await readRequests(files, options, full);
    return { trace, rows: requestRows(trace) };
  });

export const mobility = (t, data, options = {}, context = {}) =>
  reading(t, data, context, async (files, full) => {
    const trace = await readMobility(files, options, full);
    return { trace, rows: mobilityRows(trace) };
  });

export const topology = (t, data, options = {}) =>
  reading(t, data, {}, ([file], context) => readTopology(file, options, context));

/** The options that a message advises: "set `key` (--flag) to VALUE", the first of each key. */
export function advised(message) {
  const options = {};
  for (const [, key, value] of message.matchAll(
    /`(\w+)` \(--[\w-]+\) (?:to )?(\S+?)[.,;]?(?= |$)/g,
  )) {
    const pairs = value.split(',').map((pair) => pair.split('='));
    const valuesOf = (name) => pairs.filter(([other]) => other === name).map((pair) => pair[1]);
    if (key === 'where')
      options.where ??= Object.fromEntries(pairs.map(([name]) => [name, valuesOf(name)]));
    else if (key !== 'columns') options[key] ??= value;
    else if (value.includes('=')) options.columns ??= Object.fromEntries(pairs);
  }
  return options;
}

/** Asserts that `work` fails with an InputError whose message matches. */
export function refuses(t, work, message) {
  return t.rejects(work, { name: 'InputError', message }, `refuses with ${message}`);
}

/** oracleGeneral records from `[time, id, size]`. */
export function oracleGeneral(records) {
  const bytes = Buffer.alloc(24 * records.length, 0xff);
  records.forEach(([time, id, size], index) => {
    bytes.writeUInt32LE(time, 24 * index);
    bytes.writeBigUInt64LE(BigInt(id), 24 * index + 4);
    bytes.writeUInt32LE(size, 24 * index + 12);
  });
  return bytes;
}

/** A zstd frame of stored blocks, by RFC 8878. */
export function zstdStored(data) {
  const bytes = Buffer.from(data);
  const parts = [Buffer.from('28b52ffd0058', 'hex')];
  for (let at = 0; at < bytes.length; at += 100_000) {
    const block = bytes.subarray(at, at + 100_000);
    const header = Buffer.alloc(3);
    header.writeUIntLE(8 * block.length + (at + block.length === bytes.length ? 1 : 0), 0, 3);
    parts.push(header, block);
  }
  return Buffer.concat(parts);
}

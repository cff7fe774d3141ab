// Usage: node read.js jocad|udsv FILE. Prints the trace's requests, contents and bytes.
import { createReadStream } from 'node:fs';

const [reader, file] = process.argv.slice(2);

/** Reads and checks the file, then replays it once. */
async function jocad() {
  const { readRequests } = await import('../../dist/formats/requests/read.js');
  const trace = await readRequests([file], {}, { warn: console.error });
  let bytes = 0;
  for (const request = trace.open(); request.next();) bytes += request.size;
  return [trace.records, trace.contents.count, bytes];
}

/** The least that a reader built on a fast CSV library must do: split, convert and number the ids. */
async function udsv() {
  const { inferSchema, initParser } = await import('udsv');
  const ids = new Map();
  let [parser, records, bytes] = [undefined, 0, 0];
  const visit = ([time, id, size]) => {
    if (!ids.has(id)) ids.set(id, ids.size);
    if (Number(time) >= 0) records++;
    bytes += Number(size);
  };
  for await (const text of createReadStream(file, 'utf8')) {
    parser ??= initParser(inferSchema(text));
    parser.chunk(text, parser.stringArrs, visit);
  }
  parser.end();
  return [records, ids.size, bytes];
}

console.log((await { jocad, udsv }[reader]()).join(' '));

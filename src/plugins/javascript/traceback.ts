import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { inspect } from 'node:util';
import { UserCodeError } from '../failure.js';
import { COPY, OWN_CODE } from './local-modules.js';

const OWN_PLACES = [OWN_CODE, pathToFileURL(OWN_CODE).href, 'node:'];

/** What users' code has thrown, with only their own frames. */
export function userError(thrown: unknown): UserCodeError {
  const text = thrown instanceof Error ? inspect(thrown) : `It threw ${inspect(thrown)}`;
  const isOwnFrame = (line: string): boolean =>
    /^\s+at /.test(line) && OWN_PLACES.some((place) => line.includes(place));
  const lines = text
    .replace(new RegExp(`\\?${COPY}=\\d+`, 'g'), '')
    .split('\n')
    // `inspect` opens an error's own properties at the end of its last frame.
    .flatMap((line) => (!isOwnFrame(line) ? line : line.endsWith('{') ? '{' : []));
  return new UserCodeError(lines.join('\n'));
}

/** Node gives the place of a module's syntax error only when it prints the error itself. */
export function syntaxErrorIn(files: Iterable<string>): UserCodeError | undefined {
  for (const file of files) {
    if (!/\.m?js$/.test(file)) continue;
    const { stderr } = spawnSync(process.execPath, ['--check', '--input-type=module'], {
      input: readFileSync(file),
      encoding: 'utf8',
    });
    const [, found] = /^\[stdin\](:\d+\n[^]*?^SyntaxError.*)/m.exec(stderr ?? '') ?? [];
    if (found) return new UserCodeError(file + found);
  }
  return undefined;
}

import { existsSync, realpathSync } from 'node:fs';
import { InputError } from '../core/errors.js';
import { isStream } from '../formats/files.js';
import { readMobility } from '../formats/mobility/read.js';
import { mobilityLines } from '../formats/mobility/write.js';
import type { FileKind } from '../formats/options.js';
import { AtomicFile } from '../formats/output.js';
import { readRequests } from '../formats/requests/read.js';
import { requestLines } from '../formats/requests/write.js';
import { dataFiles, type DataFiles } from './data-files.js';
import type { FileFlags } from './file-flags.js';
import { tell } from './terminal.js';

const CONVERTERS: Record<FileKind, (data: DataFiles) => Promise<Iterable<string>>> = {
  requests: async ({ files, options, context }) =>
    requestLines(await readRequests(files, options, context)),
  mobility: async ({ files, options, context }) =>
    mobilityLines(await readMobility(files, options, context)),
  topology: async ({ files, options, context }) => [
    await (await import('./topology-file.js')).topologyYaml(files[0], options, context),
  ],
};

const LINES_BETWEEN_PAUSES = 1e5;

/** `jocad convert`: writes data files in jocad's plain formats. */
export async function run(
  patterns: string[],
  flags: FileFlags & { readonly out: string },
): Promise<void> {
  const data = await dataFiles(patterns, flags);
  const { out } = flags;
  if (
    existsSync(out) &&
    !isStream(out) &&
    data.files.some((file) => !isStream(file) && realpathSync(file) === realpathSync(out))
  ) {
    throw new InputError(
      'This is an input, and its other columns would be lost. Name another file.',
      { file: out, key: '--out' },
    );
  }
  const output = new AtomicFile(out);
  try {
    let written = 0;
    for (const text of await CONVERTERS[data.kind](data)) {
      output.write(text);
      // Ctrl-C is heard only during a pause.
      if (++written % LINES_BETWEEN_PAUSES === 0) await new Promise(setImmediate);
    }
    output.commit();
  } finally {
    output.discard();
  }
  tell(`Wrote ${out}.`);
}

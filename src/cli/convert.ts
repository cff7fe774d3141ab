import { readMobility } from '../formats/mobility/read.js';
import { mobilityLines } from '../formats/mobility/write.js';
import type { FileKind } from '../formats/options.js';
import { AtomicFile } from '../formats/output.js';
import { readRequests } from '../formats/requests/read.js';
import { requestLines } from '../formats/requests/write.js';
import { refuseInputs } from '../formats/same-file.js';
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

/** `jocad convert`: writes data files in jocad's plain formats. */
export async function run(
  patterns: string[],
  flags: FileFlags & { readonly out: string },
): Promise<void> {
  const data = await dataFiles(patterns, flags);
  const { out } = flags;
  refuseInputs([out], data.files, '--out');
  const output = new AtomicFile(out);
  try {
    for (const text of await CONVERTERS[data.kind](data)) {
      output.write(text);
      if (output.isUnread) return;
    }
    output.commit();
  } finally {
    output.discard();
  }
  if (!output.isUnread) tell(`Wrote ${out}.`);
}

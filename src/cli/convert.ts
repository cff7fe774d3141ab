import { readMobility } from '../formats/mobility/read.js';
import { mobilityLines } from '../formats/mobility/write.js';
import type { FileKind } from '../formats/options.js';
import { writeFileAtomic } from '../formats/output.js';
import { readRequests } from '../formats/requests/read.js';
import { requestLines } from '../formats/requests/write.js';
import { dataFiles, type DataFiles } from './data-files.js';
import type { FileFlags } from './file-flags.js';

const CONVERTERS: Record<FileKind, (data: DataFiles) => Promise<Iterable<string>>> = {
  requests: async ({ files, options, context }) =>
    requestLines(await readRequests(files, options, context)),
  mobility: async ({ files, options, context }) =>
    mobilityLines(await readMobility(files, options, context)),
  topology: async () => [],
};

/** `jocad convert`: writes data files in jocad's plain formats. */
export async function run(
  patterns: string[],
  flags: FileFlags & { readonly out?: string },
): Promise<void> {
  const data = await dataFiles(patterns, flags);
  writeFileAtomic(flags.out ?? '/dev/stdout', await CONVERTERS[data.kind](data));
}

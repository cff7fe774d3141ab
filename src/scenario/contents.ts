import { NONE } from '../core/ids.js';
import type { FileOptions } from '../formats/options.js';
import { readContents, readDemand } from '../formats/tables.js';
import { DemandBuilder, type Demand } from '../model/demand.js';
import { CatalogueBuilder } from './catalogue.js';
import { distributionOf } from './distribution.js';
import { checkPairs } from './expected-work.js';
import type { LoadContext } from './load-context.js';
import { fileKeys } from './schema/files.js';
import type { Settings } from './schema/scenario.js';
import { cellOf } from './scope.js';

/** The contents that the `contents` key lists, generates or reads. */
export async function listContents(context: LoadContext): Promise<CatalogueBuilder> {
  const { settings, streams, requestTrace, reading } = context;
  const scope = context.scope.in('contents');
  const { contents = [] } = settings;
  checkPairs(context, requestTrace?.contents.count ?? 0);
  const size = Array.isArray(contents) ? undefined : contents.size;
  const builder = new CatalogueBuilder(
    size && distributionOf(size),
    streams('sizes'),
    requestTrace,
  );
  if (Array.isArray(contents)) {
    contents.forEach(({ id, size }, index) =>
      scope.in(index).attempt(() => builder.list(id, size)),
    );
  } else if (contents.file !== undefined) {
    scope.warnOfUnused(['count'], 'beside a file');
    const file = scope.in('file').findFile(contents.file);
    await readContents(file, contents, reading, (id, bytes) => builder.list(id, bytes));
    if (builder.count === 0) scope.warnHere('This has no effect, because the table has no rows.');
  } else {
    scope.warnOfUnused(Object.keys(fileKeys), 'without a file');
    if (!size) throw scope.error('Add `size`, such as 200MB or {min: 100MB, max: 300MB}.');
    checkPairs(context, contents.count ?? 0);
    builder.generate(contents.count ?? 0);
  }
  if (size && requestTrace && builder.count === 0 && !requestTrace.firstSizes.includes(NONE)) {
    scope.warnOfUnused(['size'], 'because the trace gives every size');
  }
  return builder;
}

/** How many of the `listed` contents policies know of from the start. */
export function knownContents(context: LoadContext, listed: number, table?: Demand): number {
  const { contents } = context.settings;
  const known = Array.isArray(contents) ? undefined : contents?.known;
  if (known === undefined || known >= listed) return listed;
  if (context.requestTrace && (!table || table.starts[known] === table.places.length)) return known;
  throw context.scope
    .in('contents', 'known')
    .error('The demand includes later contents, so they are known. Raise this, or remove it.');
}

type DemandSettings = NonNullable<Settings['demand']>;

/** A node may be called `zipf` or `file`, so the kind of the value decides. */
export function isGenerated(
  demand?: DemandSettings,
): demand is { zipf: number; similarity?: number } {
  return demand !== undefined && 'zipf' in demand && typeof demand.zipf === 'number';
}

function isFile(demand: DemandSettings): demand is { file: string } & FileOptions {
  return 'file' in demand && typeof demand.file === 'string';
}

/** The `demand` that is written out or in a file. Its contents join the catalogue. */
export async function tabulatedDemand(
  context: LoadContext,
  contents: CatalogueBuilder,
): Promise<Demand | undefined> {
  const { network, reading } = context;
  const { demand } = context.settings;
  if (!demand || isGenerated(demand)) return undefined;
  const scope = context.scope.in('demand');
  const builder = new DemandBuilder(network.nodes.length);
  if (isFile(demand)) {
    let rows = 0;
    await readDemand(
      scope.in('file').findFile(demand.file),
      demand,
      reading,
      (id, content, weight) => {
        builder.add(cellOf(network, id), contents.refer(content), weight);
        rows++;
      },
    );
    if (rows === 0) throw scope.error('The demand table has no rows. Add some, or remove the key.');
  } else {
    for (const [id, weights] of Object.entries(demand as Record<string, Record<string, number>>)) {
      const cell = scope.in(id).findCell(network, id);
      for (const [content, weight] of Object.entries(weights)) {
        builder.add(
          cell,
          scope.in(id, content).attempt(() => contents.refer(content)),
          weight,
        );
      }
    }
  }
  const table = builder.build(contents.count);
  if (table.total === 0) scope.warnHere('Every weight is 0, so there is nothing to place for.');
  return table;
}

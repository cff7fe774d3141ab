import * as z from 'zod';
import { quote } from '../core/errors.js';
import { NONE } from '../core/ids.js';
import { formatSize } from '../core/units.js';
import type { Catalogue } from '../model/catalogue.js';
import type { Network } from '../model/network.js';
import { bytesOf, type Placement } from '../model/placement.js';
import { Document } from './document.js';
import { check } from './schema/check.js';
import { placementSchema } from './schema/scenario.js';
import { section } from './schema/values.js';
import type { Scope } from './scope.js';

/** Node ids to the ids of what each holds. */
export type NamedPlacement = Readonly<Record<string, readonly string[]>>;

const HEADER = { format: 'jocad-placement', version: 1 } as const;

/** The text of a file that the `fixed` policy can load. */
export function placementFileText(placement: NamedPlacement): string {
  return `${JSON.stringify({ ...HEADER, placement }, null, 1)}\n`;
}

/** The `placement` of a `fixed` policy: written out, or the path of a saved one. */
export async function fixedPlacement(
  scope: Scope,
  given: string | NamedPlacement | undefined,
  network: Network,
  catalogue: Catalogue,
): Promise<Placement> {
  if (given === undefined)
    throw scope.error('The policy fixed needs one, like {a: [v1, v2]} or a saved file.');
  if (typeof given !== 'string') return resolved(scope, given, network, catalogue);
  const document = await Document.read(scope.findFile(given));
  const schema = section({
    format: z.literal(HEADER.format),
    version: z.literal(HEADER.version),
    placement: placementSchema,
  });
  return resolved(
    scope.of(document).in('placement'),
    check(document, schema).placement,
    network,
    catalogue,
  );
}

function resolved(
  scope: Scope,
  named: NamedPlacement,
  network: Network,
  { ids, sizes }: Catalogue,
): Placement {
  const placement = network.nodes.map((): number[] => []);
  for (const [id, names] of Object.entries(named)) {
    const node = scope.in(id).findNode(network.ids, id);
    const contents = names.map((name, index) => {
      if (ids.find(name) !== NONE) return ids.find(name);
      throw scope
        .in(id, index)
        .error(`There is no content ${quote(name)}. Check the id, or list it in \`contents\`.`);
    });
    placement[node] = [...new Set(contents)].sort((a, b) => a - b);
    const { storage } = network.nodes[node];
    const bytes = bytesOf(placement[node], sizes);
    if (bytes <= storage) continue;
    throw scope
      .in(id)
      .error(
        `These contents take ${formatSize(bytes)}, which is ${formatSize(bytes - storage)} more than the storage ` +
          `of ${quote(id)} (${formatSize(storage)}). Remove some, or raise the storage.`,
      );
  }
  return placement;
}

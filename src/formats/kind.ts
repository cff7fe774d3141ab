import { InputError } from '../core/errors.js';
import { isStream } from './files.js';
import type { FileKind, FileOptions } from './options.js';
import { openTable, withAnyFormat } from './recognise.js';
import { layoutOf } from './table/layouts.js';
import {
  EDGE_ROLES,
  MOBILITY_ROLES,
  parseName,
  plainName,
  REQUEST_ROLES,
} from './table/column-names.js';
import type { Table } from './table/row.js';
import { isBlank } from './text/input.js';

/** What the first file that is not blank holds: by its format, or by its columns if a table. */
export async function kindOf(files: readonly string[], options: FileOptions): Promise<FileKind> {
  for (const file of files) {
    if (isStream(file)) {
      throw new InputError(
        'A pipe can be read only once, so say what it holds: --kind requests, mobility or topology.',
        { file },
      );
    }
    const kind = await withAnyFormat(
      file,
      undefined,
      options,
      { warn: () => undefined },
      async (input, format) => {
        if (isBlank(input)) return undefined;
        return format.holds === 'table'
          ? kindOfTable(await openTable(input, format))
          : format.holds;
      },
    );
    if (kind) return kind;
  }
  throw new InputError('The file is empty. Download or export it again.', { file: files[0] });
}

/** Tells whether the header, or the user's `columns`, has one of these names. */
function namesIn({ input, names = [] }: Table): (synonyms: readonly string[]) => boolean {
  const given = Object.entries(input.options.columns ?? {});
  const all = new Set([
    ...given.flatMap(([role, column]) => (column === 'none' ? [] : role)),
    ...names.flatMap((name) => [plainName(name), parseName(name).base]),
  ]);
  return (synonyms) => synonyms.some((name) => name !== 'id' && all.has(name));
}

/** Whether a topology's table lists edges, not sites. */
export function holdsEdges(table: Table): boolean {
  const has = namesIn(table);
  const { latitude, x, position } = MOBILITY_ROLES;
  if (has(latitude) || has(x) || has(position))
    return 'source' in (table.input.options.columns ?? {});
  return (
    (has(EDGE_ROLES.source) && has(EDGE_ROLES.target)) ||
    layoutOf(table, 'topology')?.name === 'edge-list'
  );
}

function kindOfTable(table: Table): FileKind {
  const isGiven = Object.values(table.input.options.columns ?? {}).some((at) => at !== 'none');
  const layout = layoutOf(table);
  if (layout && !(layout.isGuess && isGiven)) return layout.kind;
  const has = namesIn(table);
  const { time, start, user, cell, latitude, x, position } = MOBILITY_ROLES;
  const hasPosition = has(latitude) || has(x) || has(position);
  if (has(REQUEST_ROLES.content) || (has(REQUEST_ROLES.size) && !hasPosition)) return 'requests';
  if (!has(time) && holdsEdges(table)) return 'topology';
  // A list of sites may say when each was built.
  const hasInstants = has(
    [...time, ...start].filter((name) => !['date', 'createdat'].includes(name)),
  );
  if (hasPosition && !has(user) && (has(cell) || !hasInstants)) return 'topology';
  if (has(time) || has(start)) return hasPosition || has(cell) ? 'mobility' : 'requests';
  return hasPosition ? 'topology' : 'requests';
}

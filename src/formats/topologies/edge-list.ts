import { option, warnAbout } from '../options.js';
import { EDGE_ROLES, parseName } from '../table/column-names.js';
import { Columns } from '../table/columns.js';
import { NumberColumn } from '../table/numbers.js';
import type { Table } from '../table/row.js';
import { GraphBuilder, splitUnit, type Graph } from './graph.js';

const FIGURES = ['bandwidth', 'latency', 'distance'] as const;

/** A table with a row per edge. Its nodes are those that the edges name. */
export async function readEdgeList(table: Table): Promise<Graph> {
  const { input, names } = table;
  const given = input.options.columns ?? {};
  const withoutUnits = Object.entries(given).map(
    ([role, column]) =>
      [role, names?.includes(String(column)) ? column : splitUnit(column)[0]] as const,
  );
  const columns = new Columns(table, EDGE_ROLES, 'topology', Object.fromEntries(withoutUnits));
  const [source, target] = (['source', 'target'] as const).map((role) =>
    columns.required(role, 'source,target'),
  );
  const figures = FIGURES.flatMap((role) => {
    const at = columns.optional(role);
    if (at === undefined) return [];
    const numbers = new NumberColumn(table, at, role);
    const name = names ? parseName(names[at]).base : String(at + 1);
    const unit = splitUnit(given[role] ?? '')[1] ?? numbers.unit;
    return [{ role, at, numbers, name, attribute: unit ? `${name}(${unit})` : name }];
  });
  if (!names && figures.length === 0 && table.width > 2) {
    warnAbout(
      input,
      `Only the ends of the edges are read. To use another column, set ${option('columns')} like bandwidth=3(Mbps) or latency=3(ms).`,
    );
  }
  const attributes = Object.fromEntries(figures.map(({ role, attribute }) => [role, attribute]));
  const graph = new GraphBuilder(input, {}, attributes);
  await columns.scan((row) => {
    const ends = [row.name(source, 'source'), row.name(target, 'target')] as const;
    const values = figures.map(({ name, at, numbers }) => {
      const value = numbers.readOrNaN(row);
      return [name, Number.isNaN(value) ? row.text(at) : String(value)] as const;
    });
    graph.addMissingNodes(...ends);
    // Many lists hold each link once for each direction.
    graph.addEdge(...ends, new Map(values), true);
  });
  return graph.finish();
}

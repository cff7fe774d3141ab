import { csvLine } from '../formats/output.js';
import type { SweepParameter, SweepResults, SweepRow } from '../study/sweep-results.js';
import { warningKinds } from './csv-tables.js';

interface CsvColumn {
  readonly name: string;
  readonly cell: (row: SweepRow) => string | number | null;
}

/** The lines of a sweep's results.csv. */
export function* sweepCsv(results: SweepResults): Iterable<string> {
  const { parameters, rows } = results;
  const outcomes: CsvColumn[] = [
    { name: 'policy', cell: (row) => row.policy },
    { name: 'replications', cell: (row) => row.replications },
    ...[...new Set(rows.flatMap(({ figures }) => Object.keys(figures)))].flatMap(
      (name): CsvColumn[] => [
        { name, cell: (row) => row.figures[name]?.mean ?? null },
        { name: `${name}Ci95`, cell: (row) => row.figures[name]?.ci95 ?? null },
      ],
    ),
    { name: 'delivery', cell: (row) => row.delivery ?? null },
    { name: 'advantage', cell: (row) => row.advantage },
    { name: 'warnings', cell: (row) => warningKinds(row, results) },
  ];
  const columns = [
    ...parameters.flatMap(({ path, values }, parameter) => {
      // `requests` and `replications` are keys of a scenario as well as columns.
      const name = outcomes.some((column) => column.name === path) ? `sweep.${path}` : path;
      return parameterColumns(name, values, parameter);
    }),
    ...outcomes,
  ];
  yield csvLine(columns.map(({ name }) => name));
  for (const row of rows) yield csvLine(columns.map(({ cell }) => cell(row)));
}

/** Quantities become numbers in base units, with what was written in a column beside them. */
function parameterColumns(
  name: string,
  values: SweepParameter['values'],
  parameter: number,
): CsvColumn[] {
  const text: CsvColumn['cell'] = (row) => values[row.point[parameter]].text;
  const number: CsvColumn['cell'] = (row) => values[row.point[parameter]].number;
  const isQuantity =
    values.every((value) => value.number !== null || value.text === 'null') &&
    values.some((value) => String(value.number) !== value.text);
  if (!isQuantity) return [{ name, cell: text }];
  return [
    { name, cell: number },
    { name: `${name}Text`, cell: text },
  ];
}

import { csvLine } from '../formats/output.js';
import type { SweepParameter, SweepResults, SweepRow } from '../study/sweep-results.js';
import { delayScale, printable, shareScale, table } from './terminal/table.js';

interface Column {
  readonly name: string;
  readonly cell: (row: SweepRow) => string | number | null;
}

/** results.csv: a row per point and policy. */
export function* sweepCsv({ parameters, rows }: SweepResults): Iterable<string> {
  const outcomes: Column[] = [
    { name: 'policy', cell: (row) => row.policy },
    { name: 'replications', cell: (row) => row.replications },
    ...Object.keys(rows[0]?.figures ?? {}).flatMap((name): Column[] => [
      { name, cell: (row) => row.figures[name].mean },
      { name: `${name}Ci95`, cell: (row) => row.figures[name].ci95 },
    ]),
    { name: 'warnings', cell: (row) => row.warnings.map(({ kind }) => kind).join(' ') },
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
): Column[] {
  const text: Column['cell'] = (row) => values[row.point[parameter]].text;
  const number: Column['cell'] = (row) => values[row.point[parameter]].number;
  const isQuantity =
    values.every((value) => value.number !== null || value.text === 'null') &&
    values.some((value) => String(value.number) !== value.text);
  if (!isQuantity) return [{ name, cell: text }];
  return [
    { name, cell: number },
    { name: `${name}Text`, cell: text },
  ];
}

const LONGEST_VALUE = 40;

/** What `jocad sweep` prints. */
export function sweepTable({ title, mode, parameters, rows }: SweepResults): string {
  const delay = delayScale(rows.map(({ figures }) => figures.meanDelay.mean));
  const all = [
    ['mean delay', 'meanDelay', delay],
    ['p95 delay', 'p95Delay', delay],
    ['local hits', 'localHitRate', shareScale],
    ['all hits', 'hitRate', shareScale],
  ] as const;
  const shown = all.filter(([, figure]) => mode === 'simulated' || figure !== 'p95Delay');
  const lines = table(
    [...parameters.map(({ path }) => path), 'policy', 'n', ...shown.map(([label]) => label)],
    rows.map(({ point, policy, replications, figures }) => [
      ...parameters.map(({ values }, parameter) => shortened(values[point[parameter]].text)),
      policy,
      String(replications),
      ...shown.map(([, figure, scale]) => scale.estimate(figures[figure])),
    ]),
    parameters.length + 1,
  );
  const over = mode === 'static' ? 'seeds of the static model' : 'replications';
  const hasIntervals = rows.some(({ replications }) => replications > 1);
  const note = `Means over n ${over}.${hasIntervals ? ' ± is a 95% interval.' : ''}`;
  return [title && printable(title), lines, note].filter(Boolean).join('\n\n');
}

function shortened(text: string): string {
  return text.length > LONGEST_VALUE ? `${text.slice(0, LONGEST_VALUE - 3)}...` : text;
}

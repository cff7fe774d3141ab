import fc from 'fast-check';
import loadHighs from 'highs';
import t from 'tap';
import { remoteCaches } from '../../bench/solvers/families.js';
import { range } from '../../dist/core/arrays.js';
import { IdList, numberedIds } from '../../dist/core/ids.js';
import { centralized } from '../../dist/placement/centralized.js';
import { exhaustive } from '../../dist/placement/exhaustive.js';
import { lpFile } from '../../dist/placement/lp-file.js';
import { meanDelayOf, problemOf, tinyProblem } from './instances.js';

const textOf = (problem, ids = numberedIds('c', problem.sizes.length)) =>
  [...lpFile(problem, ids)].join('');

const highs = await loadHighs();
const solveByHighs = (text) => highs.solve(text, { mip_rel_gap: 0, output_flag: false });

t.test("the LP file's optimum is the least mean delay", (t) => {
  const property = fc.property(tinyProblem, (problem) => {
    const { Status, ObjectiveValue } = solveByHighs(textOf(problem));
    const optimum = meanDelayOf(problem, exhaustive(problem).placement);
    return Status === 'Optimal' && Math.abs(ObjectiveValue - optimum) <= 1e-6 * optimum;
  });
  t.doesNotThrow(() => fc.assert(property, { seed: 4, numRuns: 80 }));
  t.end();
});

t.test('the LP file takes any ids', (t) => {
  const ids = ['a\nEnd\n', 'é\u2028 \\ <= 3', 'x'.repeat(1000)];
  const problem = problemOf({
    ids: ['007', 'Subject To\r'],
    storage: [2e6, 0],
    links: [[0, 1, 10e6]],
    sizes: [1e6, 1e6, 1e6],
    demand: [[3, 1, 2], []],
  });
  const text = textOf(problem, new IdList(ids));
  t.ok(text.split('\n').every((line) => /^[ -~]{0,255}$/.test(line)));
  t.match(text, '\\ content 0: "a\\nEnd\\n"\n');
  const { Columns } = solveByHighs(text);
  t.same(
    range(3).map((content) => Math.round(Columns[`x_0_${content}`].Primal)),
    [1, 0, 1],
  );
  t.end();
});

t.test(
  'centralized matches HiGHS where caches without users serve cells without storage',
  async (t) => {
    const shape = { caches: 10, contents: 100, pairs: 100, holds: 10, reach: 2, rule: 'fastest' };
    const problem = remoteCaches(shape);
    const optimum = solveByHighs(textOf(problem)).ObjectiveValue;
    const { placement, lowerBound } = await centralized(problem);
    const delay = meanDelayOf(problem, placement);
    t.ok(delay - optimum <= 0.001 * (meanDelayOf(problem, []) - optimum), `${delay}, ${optimum}`);
    t.ok(lowerBound <= optimum * (1 + 1e-9));
  },
);

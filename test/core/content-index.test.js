import t from 'tap';
import { range } from '../../dist/core/arrays.js';
import { ContentIndex } from '../../dist/core/content-index.js';
import { Random } from '../../dist/core/random.js';

t.test('it holds what a Map holds, while its contents turn dense, sparse and dense', async (t) => {
  const random = new Random('index');
  const [index, map] = [new ContentIndex(), new Map()];
  for (const [span, steps] of [
    [50, 200],
    [400, 1000],
    [40_000, 300],
    [40_000, 30_000],
    [2 ** 31, 500],
  ]) {
    for (let step = 0; step < steps; step++) {
      const content = random.integer(span);
      if (map.has(content) && random.next() < 0.5) {
        map.delete(content);
        index.delete(content);
      } else {
        map.set(content, step);
        index.set(content, step);
      }
    }
    const asked = [...map.keys(), ...range(1000).map((content) => 97 * content)];
    t.same(
      asked.filter((content) => index.get(content) !== (map.get(content) ?? -1)),
      [],
    );
  }
});

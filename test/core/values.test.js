import t from 'tap';
import { Histogram, Histograms } from '../../dist/core/histogram.js';
import { Random } from '../../dist/core/random.js';
import { estimate } from '../../dist/core/statistics.js';
import { formatFixed, parseQuantity } from '../../dist/core/units.js';
import { near } from '../support.js';

t.test('quantities', async (t) => {
  const cases = {
    size: { '200MB': 2e8, '1GiB': 2 ** 30, '1.1 GB': 1.1e9, '1,5 kB': 1500, '1e3': 1000 },
    bandwidth: { '45Mbps': 45e6, '1 Gbit/s': 1e9, '2MB/s': 16e6 },
    duration: { '20ms': 0.02, '7d': 604_800, '90 min': 5400 },
    frequency: { '36/h': 0.01 },
    speed: { '36km/h': 10 },
    share: { '5%': 0.05 },
  };
  for (const [quantity, values] of Object.entries(cases)) {
    for (const [text, value] of Object.entries(values))
      t.equal(parseQuantity(text, quantity), value, text);
  }
  t.throws(() => parseQuantity('10MB', 'bandwidth'), /is a size, not a bit rate/);
  for (const unclear of ['1,500MB', '10Mb', '', 'MB'])
    t.throws(() => parseQuantity(unclear, 'size'), /is not a size|bits and bytes/);
});

t.test('numbers are grouped before the point only', async (t) => {
  t.strictSame([formatFixed(-1234567.891, 4), formatFixed(999.5)], ['-1,234,567.8910', '1,000']);
});

t.test('Student-t intervals', async (t) => {
  // The standard error is sqrt(2.5 / 5), and tables give t = 2.776445 for 4 degrees of freedom.
  near(t, estimate([1, 2, 3, 4, 5]).ci95, 2.776445 * Math.sqrt(0.5), 1e-6);
  near(t, estimate([1, 3]).ci95, 12.706205, 1e-6);
  t.strictSame(estimate([7, null]), { mean: 7, ci95: null });
  t.strictSame(estimate([null]), { mean: null, ci95: null });
});

t.test('quantiles are within 0.8% of the exact ones', async (t) => {
  const random = new Random('quantiles');
  const values = Array.from({ length: 10_000 }, () => Math.exp(5 * random.normal()));
  const [even, odd] = [new Histogram(), new Histogram()];
  values.forEach((value, index) => (index % 2 ? odd : even).add(value));
  even.merge(odd);
  values.sort((a, b) => a - b);
  for (const percent of [1, 7, 50, 95, 99, 100])
    near(t, even.quantile(percent / 100), values[100 * percent - 1], 0.008);
  t.equal(new Histogram().quantile(0.5), null);
});

t.test('each of many histograms gets its own values, whole batches and the rest', async (t) => {
  const histograms = new Histograms(3);
  for (let value = 1; value <= 1300; value++) {
    histograms.add(2, value);
    if (value <= 10) histograms.add(0, 3 * value);
  }
  t.same(
    [0, 1, 2].map((index) => histograms.at(index).count),
    [10, 0, 1300],
  );
  t.same([histograms.at(0).quantile(0.5), histograms.at(2).quantile(0.05)], [15, 65]);
});

t.test('a peek shows the numbers to come and changes none', async (t) => {
  const [plain, peeked] = [new Random('peek'), new Random('peek')];
  const draw = (random, length) => Array.from({ length }, () => random.next());
  const expected = draw(plain, 100);
  let drawn = 0;
  for (const [ahead, used] of [
    [5, 2],
    [4, 9],
    [12, 3],
    [30, 0],
    [2, 40],
  ]) {
    t.same([...peeked.peek(ahead)].slice(0, ahead), expected.slice(drawn, drawn + ahead));
    t.same(draw(peeked, used), expected.slice(drawn, (drawn += used)));
  }
});

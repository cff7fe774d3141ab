import t from 'tap';
import { DemandBuilder, forEachPair } from '../../dist/model/demand.js';
import { sharedSecondsPerByte } from '../../dist/model/queueing-model.js';
import { shrinkTowardNetwork, spreadOverCells } from '../../dist/simulation/epochs/spreading.js';
import { near } from '../support.js';

/** From rows by cell with a column per content. */
function demandOf(rows) {
  const builder = new DemandBuilder(rows.length);
  rows.forEach((row, cell) => row.forEach((weight, content) => builder.add(cell, content, weight)));
  return builder.build(rows[0].length);
}

function rowsOf(demand, cells) {
  const rows = Array.from({ length: cells }, () => new Array(demand.starts.length - 1).fill(0));
  forEachPair(demand, (cell, content, weight) => (rows[cell][content] = +weight.toFixed(9)));
  return rows;
}

t.test('demand adds up the weights of a pair', async (t) => {
  const builder = new DemandBuilder(2);
  for (let index = 0; index < 6000; index++) builder.add(index % 2, 2 - (index % 3), 0.5);
  t.strictSame(rowsOf(builder.build(4), 2), [
    [500, 500, 500, 0],
    [500, 500, 500, 0],
  ]);
});

t.test("a cell's time per byte follows Erlang's C formula", async (t) => {
  const perBit = (bandwidth, capacity, load) =>
    sharedSecondsPerByte({ bandwidth, capacity }, load) / 8;
  near(t, perBit(10, 10, 6), 1 / 4);
  // Three servers offered 2 Erlangs wait with chance 4/9, for 1 / (3 - 2) service times.
  near(t, perBit(1, 3, 2), 1 + 4 / 9);
  // With room for one and a half, the chances go 1, 1, 2/3, 4/9, ...: a mean of 9/4 downloads.
  near(t, perBit(1, 1.5, 1), 9 / 4);
  near(t, perBit(1, 5000, 2500), 1);
  t.equal(perBit(1, 3, 3), Infinity);
});

t.test("shrinking keeps each cell's total and pulls sparse cells most", async (t) => {
  // The network asks for each half the time; the pulls are 2 / (2 + 2) and 2 / (2 + 6).
  t.strictSame(
    rowsOf(
      shrinkTowardNetwork(
        demandOf([
          [2, 0],
          [2, 4],
        ]),
        2,
        2,
      ),
      2,
    ),
    [
      [1.5, 0.5],
      [2.25, 3.75],
    ],
  );
});

t.test("a home's tastes are spread over the cells where its users request", async (t) => {
  const byHome = demandOf([
    [6, 2],
    [0, 4],
  ]);
  const cellsByHome = demandOf([
    [6, 0],
    [2, 4],
  ]);
  t.strictSame(rowsOf(spreadOverCells(byHome, cellsByHome), 2), [
    [4.5, 1.5],
    [1.5, 4.5],
  ]);
});

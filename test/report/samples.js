/* Results to make reports of: small scenarios run by the command line, and hand-written ones. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { folderWith, jocad } from '../support.js';

/** Ids that would break a page or an SVG file if they were not kept as text. */
export const ODD = {
  title: '</title><h1>A & B</h1>',
  node: '<img src=x onerror="document.title=1">',
  content: '</script><script>document.title=2</script>',
  policy: '../<b>&amp;\u0001"',
  long: 'an-id-without-any-break-'.replaceAll('-', '_').repeat(8),
};

/**
 * Four nodes without positions. Each request is for 1 MB and has the network to itself, so one
 * that is served locally takes 8 Mbit / 8 Mbps = 1 s, and one from the origin 1 + 1 + 1 s.
 */
export const oddScenario = {
  title: ODD.title,
  window: 100,
  topology: {
    baseStation: 'bs',
    backhaul: '8Mbps',
    uplink: '8Mbps',
    access: '8Mbps',
    storage: '1MB',
    nodes: ['bs', ODD.node, '__proto__', ODD.long].map((id) => ({ id })),
  },
  contents: [{ id: ODD.content, size: '1MB' }],
  demand: { [ODD.node]: { [ODD.content]: 1 } },
  requests: 'requests.csv',
  policies: [
    { policy: 'fixed', name: ODD.policy, placement: { [ODD.node]: [ODD.content] } },
    { policy: 'none', name: ODD.long },
  ],
};

/** Ten requests in the first 100 s, and one in each of the next two windows. */
const times = [0, 10, 20, 30, 40, 50, 60, 70, 80, 90, 150, 290];
const field = (text) => `"${text.replaceAll('"', '""')}"`;
const trace = `time,content,cell\n${times.map((time) => `${time},${field(ODD.content)},${field(ODD.node)}\n`).join('')}`;

/** Runs a command with `--out`, and gives that folder. */
export function resultsFolder(t, command, scenario, ...flags) {
  const folder = folderWith(t, { 'scenario.json': scenario, 'requests.csv': trace });
  const { status, stderr } = jocad([command, 'scenario.json', '--out', 'out', ...flags], folder);
  if (status !== 0) throw new Error(stderr);
  return join(folder, 'out');
}

export const read = (folder, file) => readFileSync(join(folder, file), 'utf8');
export const storedIn = (folder) => JSON.parse(read(folder, 'results.json'));

export const exact = (mean, ci95 = null) => ({ mean, ci95 });
const heading = (format) => ({
  format,
  version: 1,
  jocad: '1',
  title: null,
  seed: 1,
  scenario: {},
});

/**
 * @param swept Each path's values: numbers, or pairs of a text and its number.
 * @param delayOf Gets the policy's index and the point's numbers; undefined leaves the row out.
 */
export function sweepOf(swept, policies, delayOf, more = {}) {
  const parameters = Object.entries(swept).map(([path, values]) => ({
    path,
    values: values.map((value) => {
      const [text, number] = Array.isArray(value) ? value : [String(value), value];
      return { text, number };
    }),
  }));
  const points = parameters.reduce(
    (earlier, { values }) =>
      earlier.flatMap((point) => values.map((_, index) => [...point, index])),
    [[]],
  );
  const rows = points.flatMap((point) =>
    policies.flatMap((policy, index) => {
      const delay = delayOf(
        index,
        ...point.map((at, which) => parameters[which].values[at].number),
      );
      const figures = { meanDelay: exact(delay), hitRate: exact(0.5) };
      return delay === undefined ? [] : { point, policy, replications: 1, figures, warnings: [] };
    }),
  );
  return { ...heading('jocad-sweep'), mode: 'simulated', parameters, rows, failures: [], ...more };
}

/** The first policy is better in the static model, but saturates its link at twice the load. */
export function validationOf(names, nodeIds) {
  const bottleneck = (load) => ({ link: `bs -> ${nodeIds[0]}`, load });
  const delays = (policy, load) => {
    const [staticDelay, busy] = [2 + policy, load * (policy === 0 ? 0.5 : 0.02)];
    const queueingDelay = busy < 1 ? staticDelay / (1 - busy) : null;
    const simulatedDelay = exact(queueingDelay ?? 300, 0.1);
    const error = exact(simulatedDelay.mean / staticDelay - 1, 0.02);
    return { staticDelay, queueingDelay, simulatedDelay, error, bottleneck: bottleneck(busy) };
  };
  const crossing = (where, load) => ({ where, load, bottleneckLoad: load / 2 });
  return {
    ...heading('jocad-validation'),
    replications: 5,
    policies: names.map((name, policy) => {
      const own = delays(policy, 1);
      const change = exact(own.simulatedDelay.mean - own.staticDelay, 0.05);
      return {
        name,
        ...own,
        nodes: nodeIds.map((id, node) => ({ id, ...delays(policy, 1 + (node % 7) / 5) })),
        idealDelay: exact(own.staticDelay, 0.01),
        effects: [{ effect: 'contention', delay: own.simulatedDelay, change }],
        warnings: [],
      };
    }),
    loadSweep: {
      points: [0.25, 1, 2].map((load) => ({
        load,
        requestRate: load / 10,
        policies: names.map((name, policy) => ({
          name,
          ...delays(policy, load),
          isOverloaded: false,
        })),
        reversals: load < 1 ? [] : [{ betterInModel: names[0], betterInSimulation: names[1] }],
      })),
      limits: names.map((name, policy) => ({
        name,
        fivePercent: policy === 0 ? crossing('below', 0.25) : crossing('above', 2),
        twentyFivePercent: policy === 0 ? crossing('at', 0.4) : crossing('above', 2),
      })),
    },
  };
}

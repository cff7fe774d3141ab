import { printable } from '../../core/printable.js';
import { formatNumber, formatShare } from '../../core/units.js';
import {
  changeBy,
  effectsOfAny,
  errorOf,
  type Bottleneck,
  type Crossing,
  type Delays,
  type LoadSweep,
  type PolicyValidation,
  type ValidationResults,
} from '../../study/validation/results.js';
import { delayFormat, MISSING, shareFormat, table, type ColumnFormat } from './table.js';

const DELAY_LABELS = ['static model', 'queueing model', 'simulation', 'above static'];

/** Larger networks are listed node by node only on request. */
const FEW_NODES = 12;

/** What `jocad validate` prints. */
export function validationText(
  { policies, loadSweep }: ValidationResults,
  perNode: boolean,
): string {
  const delay = delayFormat(policies.map(({ staticDelay }) => staticDelay));
  const overall = table(
    ['policy', ...DELAY_LABELS, 'busiest link'],
    policies.map((policy) => [
      policy.name,
      ...delayCells(policy, delay),
      linkText(policy.bottleneck),
    ]),
  );
  const byNode = table(
    ['policy', 'node', ...DELAY_LABELS],
    policies.flatMap(({ name, nodes }) =>
      nodes.map((node) => [name, node.id, ...delayCells(node, delay)]),
    ),
    2,
  );
  const showsNodes = perNode || policies[0].nodes.length <= FEW_NODES;
  return [
    `Mean delay of the run's own requests\n${overall}`,
    showsNodes ? byNode : 'Pass --per-node for each node.',
    effectsText(policies, delay),
    ...(loadSweep ? loadTexts(loadSweep, delay) : []),
  ].join('\n\n');
}

function delayCells(delays: Delays, delay: ColumnFormat): string[] {
  const { staticDelay, queueingDelay, simulatedDelay } = delays;
  const queueing =
    queueingDelay === null && staticDelay !== null ? 'unstable' : delay.value(queueingDelay);
  return [
    delay.value(staticDelay),
    queueing,
    delay.estimate(simulatedDelay),
    shareFormat.value(errorOf(delays)),
  ];
}

function linkText(bottleneck: Bottleneck | null): string {
  return bottleneck ? `${bottleneck.link} at ${formatShare(bottleneck.load, 0)}` : MISSING;
}

function effectsText(policies: readonly PolicyValidation[], delay: ColumnFormat): string {
  const present = effectsOfAny(policies);
  if (present.length === 0) return "The scenario keeps all of the paper's assumptions.";
  const rows = policies.map((policy) => [
    policy.name,
    delay.estimate(policy.idealDelay),
    ...present.map((effect) => {
      const change = changeBy(effect, policy);
      return change ? delay.estimate(change) : MISSING;
    }),
  ]);
  const header = ['policy', 'ideal', ...present.map((effect) => `+ ${effect}`)];
  return `From the paper's assumptions (ideal) to the simulation, one effect after another\n${table(header, rows)}`;
}

function loadTexts({ points, limits }: LoadSweep, delay: ColumnFormat): string[] {
  const times = (load: number): string => `${formatNumber(load)}x`;
  const byLoad = table(
    ['policy', 'load', ...DELAY_LABELS, 'busiest link', ''],
    limits.flatMap(({ name }, index) =>
      points.map(({ load, policies }) => [
        name,
        times(load),
        ...delayCells(policies[index], delay),
        linkText(policies[index].bottleneck),
        policies[index].isOverloaded ? 'overloaded' : '',
      ]),
    ),
  );
  const crossing = ({ where, load, bottleneckLoad }: Crossing): string =>
    `${where} ${times(load)} (busiest link ${formatShare(bottleneckLoad, 0)})`;
  const crossings = table(
    ['policy', 'static model 5% off', '25% off'],
    limits.map(({ name, fivePercent, twentyFivePercent }) => [
      name,
      crossing(fivePercent),
      crossing(twentyFivePercent),
    ]),
  );
  const reversals = points.flatMap(({ load, reversals }) =>
    reversals.map(({ betterInModel, betterInSimulation }) =>
      printable(
        `At ${times(load)}, ${betterInSimulation} beats ${betterInModel}, although the static model says the opposite.`,
      ),
    ),
  );
  const ranking =
    reversals.join('\n') ||
    'At no load tried does the simulation reverse the ranking by more than its 95% interval.';
  return [
    `Against load, as a multiple of the scenario's request rate\n${byLoad}`,
    crossings,
    ...(limits.length > 1 ? [ranking] : []),
  ];
}

import type { Policy } from '../simulation/experiment.js';
import type { Loading } from './loading.js';
import { movesByPosition } from './mobility.js';

/** Warns of the keys that another part of the scenario leaves without effect. */
export function warnOfIdleKeys(loading: Loading, policies: readonly Policy[]): void {
  const { scope, settings, requestTrace } = loading;
  if (settings.precision === undefined) scope.ignore(['maxReplications'], 'without `precision`');

  const solving = policies.filter((policy) => policy.kind === 'placement');
  if (policies.length > 0 && solving.length === 0) {
    scope.ignore(['epochs'], 'because no policy solves for a placement');
  } else if (!solving.some(({ estimator }) => estimator === 'ewma')) {
    scope.in('epochs').ignore(['smoothing'], 'unless the estimator is ewma');
  }
  if (requestTrace && policies.length > 0 && policies.every(({ kind }) => kind === 'reactive')) {
    scope.ignore(['demand'], 'on reactive caches');
  }

  // One warning stands for all the nodes.
  const { nodes } = settings.topology;
  const topology = scope.in('topology');
  const places = [
    topology,
    ...(Array.isArray(nodes) ? nodes.map((_, node) => topology.in('nodes', node)) : []),
  ];
  if (settings.transfers === 'dedicated') {
    const cell = places.map((place) => place.in('access')).find((access) => access.has('capacity'));
    cell?.ignore(['capacity'], 'on a simulation with dedicated transfers');
  }
  if (!movesByPosition(loading)) {
    places.find((place) => place.has('range'))?.ignore(['range'], 'unless users move by position');
  }
}

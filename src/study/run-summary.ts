import { RunningEstimate, RunningEstimates, type Estimate } from '../core/statistics.js';
import { distinctWarnings, type Warning } from '../core/warnings.js';
import type { Experiment, Policy } from '../simulation/experiment.js';
import type { OverallFigures } from '../simulation/metrics/collectors.js';
import { QUANTILE_SHARES } from '../simulation/metrics/service.js';
import type { Replication } from '../simulation/simulation.js';
import { advantageOf, regretOf, regretReferenceOf } from './fairness.js';
import { reachOf } from './reach.js';
import type { PolicyResults, RunResults } from './run-results.js';

const COMPARED = [
  'meanDelay',
  'p95Delay',
  'hitRate',
  'backhaulBytes',
  'totalBackhaulBytes',
] as const;
type Compared = Pick<OverallFigures, (typeof COMPARED)[number]>;

/** Folds replications into running estimates, so that memory does not grow with their number. */
export class RunSummary {
  private readonly byPolicy: readonly PolicySummary[];
  /** Each policy with each one listed before it. */
  private readonly pairs;
  /** The index of the policy that regret is measured against, or -1. */
  private readonly hindsight: number;

  constructor(
    experiment: Experiment,
    private readonly policies: readonly Policy[],
  ) {
    this.byPolicy = policies.map((policy) => new PolicySummary(experiment, policy));
    this.hindsight = regretReferenceOf(policies);
    this.pairs = policies.flatMap((_, policy) =>
      policies.slice(0, policy).map((_, baseline) => ({
        policy,
        baseline,
        differences: new RunningEstimates<Record<keyof Compared, number | null>>(),
      })),
    );
  }

  /** @param runs One replication, by policy. */
  add(runs: readonly Replication[]): void {
    runs.forEach((run, policy) => this.byPolicy[policy].add(run));
    if (this.hindsight >= 0)
      runs.forEach((run, policy) => this.byPolicy[policy].addRegret(run, runs[this.hindsight]));
    for (const { policy, baseline, differences } of this.pairs) {
      const entries = COMPARED.map((figure) => {
        const [own, other] = [runs[policy].overall[figure], runs[baseline].overall[figure]];
        return [figure, own === null || other === null ? null : own - other];
      });
      differences.add(Object.fromEntries(entries) as Compared);
    }
  }

  meanDelays(): Estimate[] {
    return this.byPolicy.map(({ overall }) => overall.estimates().meanDelay);
  }

  results(): Pick<RunResults, 'policies' | 'regretAgainst' | 'differences'> {
    return {
      policies: this.byPolicy.map((summary) => summary.results()),
      ...(this.hindsight >= 0 && { regretAgainst: this.policies[this.hindsight].name }),
      differences: this.pairs.map(({ policy, baseline, differences }) => ({
        policy: this.policies[policy].name,
        baseline: this.policies[baseline].name,
        ...differences.estimates(),
      })),
    };
  }
}

/** Running estimates for a list of records, such as one for each node. */
class RunningTable<Figures extends Record<keyof Figures, number | null>> {
  readonly rows: RunningEstimates<Figures>[] = [];

  add(rows: readonly Figures[]): void {
    rows.forEach((figures, row) => (this.rows[row] ??= new RunningEstimates()).add(figures));
  }
}

class PolicySummary {
  readonly overall = new RunningEstimates<OverallFigures>();
  private readonly nodes = new RunningTable<Replication['nodes'][number]>();
  private readonly links = new RunningTable<Replication['links'][number]>();
  private readonly windows = new RunningTable<Replication['windows'][number]['figures']>();
  private readonly rings = new RunningTable<Replication['rings'][number]>();
  private readonly hitsByHops: RunningEstimate[] = [];
  private replications = 0;
  private readonly quantiles = QUANTILE_SHARES.map(() => new RunningEstimate());
  /** Up to the end of each window; empty without a policy to measure it against. */
  private readonly regrets = new RunningTable<{ regret: number }>();
  private warnings: Warning[] = [];
  private first?: Replication;

  constructor(
    private readonly experiment: Experiment,
    private readonly policy: Policy,
  ) {}

  add(run: Replication): void {
    this.first ??= run;
    this.overall.add(run.overall);
    this.nodes.add(run.nodes);
    this.links.add(run.links);
    this.windows.add(run.windows.map(({ figures }) => figures));
    this.rings.add(run.rings);
    while (this.hitsByHops.length < run.hitsByHops.length) {
      const running = new RunningEstimate();
      for (let earlier = 0; earlier < this.replications; earlier++) running.add(0);
      this.hitsByHops.push(running);
    }
    this.hitsByHops.forEach((running, hops) => running.add(run.hitsByHops[hops] ?? 0));
    this.replications++;
    run.delayQuantiles.forEach((delay, index) => this.quantiles[index].add(delay));
    this.warnings = distinctWarnings([...this.warnings, ...run.warnings]);
  }

  addRegret({ windows }: Replication, hindsight: Replication): void {
    let regret = 0;
    this.regrets.add(
      windows.map(({ figures }, at) => ({
        regret: (regret += regretOf(figures, hindsight.windows[at].figures)),
      })),
    );
  }

  results(): PolicyResults {
    const { network } = this.experiment;
    const { name, policy, delivery } = this.policy;
    const { windows, epochs, frames, placement } = this.first as Replication;
    return {
      name,
      policy,
      delivery,
      ...this.overall.estimates(),
      ...reachOf(this.policy),
      advantage: advantageOf(this.experiment, this.policy),
      ...this.regrets.rows.at(-1)?.estimates(),
      warnings: this.warnings,
      hitsByHops: this.hitsByHops.map((running, hops) => ({ hops, hitRate: running.estimate() })),
      gateways: network.gateways.map(({ node }, channel) => {
        const { bytes, utilisation, peakUtilisation } = this.links.rows[channel].estimates();
        return { id: network.nameOf(node), bytes, utilisation, peakUtilisation };
      }),
      rings: this.rings.rows.map((row, index) => ({ ring: index + 1, ...row.estimates() })),
      nodes: this.nodes.rows.map((row, node) => ({ id: network.nameOf(node), ...row.estimates() })),
      links: this.links.rows.map((row, channel) => ({
        name: network.channelName(channel),
        ...row.estimates(),
      })),
      windows: this.windows.rows.map((row, at) => ({
        start: windows[at].start,
        ...row.estimates(),
        ...this.regrets.rows.at(at)?.estimates(),
      })),
      delayQuantiles: QUANTILE_SHARES.map((share, index) => ({
        share,
        delay: this.quantiles[index].estimate().mean,
      })),
      epochs,
      frames,
      placement:
        placement && Object.fromEntries(network.nodes.map(({ id }, node) => [id, placement[node]])),
    };
  }
}

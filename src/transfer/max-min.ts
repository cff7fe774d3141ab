import { EventQueue } from '../core/event-queue.js';

/** A capacity that bundles share. */
export class Resource {
  /** The bundles with flows that cross it. */
  readonly bundles: Bundle[] = [];
  load = 0;
  /** Whether it is what holds some bundle back. */
  isBottleneck = false;
  /** The last update in which it was a constraint, and that update's working figures. */
  update = 0;
  spare = 0;
  unsettledFlows = 0;

  constructor(readonly capacity: number) {}
}

/** Flows over the same resources, which max-min fairness gives the same rate. */
export class Bundle {
  flows = 0;
  /** Of each flow. */
  rate = 0;
  /** What it adds to the load of its resources. */
  load = 0;
  /** The last update that took it in. */
  update = 0;
  isSettled = false;

  constructor(
    readonly id: number,
    readonly resources: readonly Resource[],
    readonly maxRate: number,
  ) {}
}

/**
 * Keeps rates max-min fair as flows come and go.
 *
 * A change spreads only through bottlenecks, so an update solves just the bundles that are
 * connected to the changed one by bottlenecks. If their new rates overload another resource, that
 * is taken in with its bundles, and the solve is repeated.
 */
export class MaxMin {
  /** The first `affectedCount` are the bundles that the last update gave a rate. */
  readonly affected: Bundle[] = [];
  affectedCount = 0;
  private readonly constraints: Resource[] = [];
  private constraintCount = 0;
  private readonly byShare = new EventQueue();
  private update = 0;

  setFlows(bundle: Bundle, flows: number): void {
    this.update++;
    this.affectedCount = this.constraintCount = 0;
    for (const { bundles } of bundle.resources) {
      if (bundle.flows === 0) bundles.push(bundle);
      else if (flows === 0) bundles.splice(bundles.indexOf(bundle), 1);
    }
    bundle.flows = flows;
    if (flows > 0) this.affect(bundle);
    else {
      this.applyLoad(bundle);
      this.constrainBottlenecks(bundle);
    }

    let followed = 0;
    do {
      while (followed < this.affectedCount) this.constrainBottlenecks(this.affected[followed++]);
      this.solve();
    } while (this.constrainOverloaded());
  }

  private affect(bundle: Bundle): void {
    if (bundle.update === this.update) return;
    bundle.update = this.update;
    this.affected[this.affectedCount++] = bundle;
  }

  private constrain(resource: Resource): void {
    if (resource.update === this.update) return;
    resource.update = this.update;
    this.constraints[this.constraintCount++] = resource;
    for (const bundle of resource.bundles) this.affect(bundle);
  }

  private constrainBottlenecks(bundle: Bundle): void {
    for (const resource of bundle.resources) if (resource.isBottleneck) this.constrain(resource);
  }

  /** Returns whether it found a resource that is overloaded and was not yet a constraint. */
  private constrainOverloaded(): boolean {
    const { affected, affectedCount, constraintCount } = this;
    for (let index = 0; index < affectedCount; index++) this.applyLoad(affected[index]);
    for (let index = 0; index < affectedCount; index++) {
      for (const resource of affected[index].resources) {
        if (resource.load > resource.capacity) this.constrain(resource);
      }
    }
    return this.constraintCount > constraintCount;
  }

  private applyLoad(bundle: Bundle): void {
    const load = bundle.flows * bundle.rate;
    for (const resource of bundle.resources) {
      // An empty resource forgets the rounding errors that it has gathered.
      resource.load = resource.bundles.length === 0 ? 0 : resource.load + (load - bundle.load);
    }
    bundle.load = load;
  }

  /** Progressive filling: all rates rise together, and each settles at the first limit it meets. */
  private solve(): void {
    const { constraints, byShare } = this;
    for (let index = 0; index < this.affectedCount; index++) this.affected[index].isSettled = false;
    for (let index = 0; index < this.constraintCount; index++) {
      const resource = constraints[index];
      resource.isBottleneck = false;
      resource.spare = resource.capacity;
      resource.unsettledFlows = 0;
      for (const bundle of resource.bundles) resource.unsettledFlows += bundle.flows;
      if (resource.unsettledFlows > 0) byShare.schedule(index, fairShare(resource));
    }

    let lowestMaxRate = 0;
    while (byShare.size > 0) {
      if (lowestMaxRate <= byShare.nextTime) lowestMaxRate = this.settleUpTo(byShare.nextTime);
      const resource = constraints[byShare.peek()];
      // Shares only rise, so a key is refreshed when it comes up and not at every change.
      if (resource.unsettledFlows > 0 && fairShare(resource) > byShare.nextTime) {
        byShare.schedule(byShare.peek(), fairShare(resource));
        continue;
      }
      const share = byShare.nextTime;
      byShare.pop();
      resource.isBottleneck = resource.unsettledFlows > 0;
      for (const bundle of resource.bundles) if (!bundle.isSettled) settle(bundle, share);
    }
    if (lowestMaxRate < Infinity) this.settleUpTo(Infinity);
  }

  /** Settles the bundles whose own limit is at most `rate`; returns the lowest limit left. */
  private settleUpTo(rate: number): number {
    let lowest = Infinity;
    for (let index = 0; index < this.affectedCount; index++) {
      const bundle = this.affected[index];
      if (bundle.isSettled) continue;
      if (bundle.maxRate <= rate) settle(bundle, bundle.maxRate);
      else if (bundle.maxRate < lowest) lowest = bundle.maxRate;
    }
    return lowest;
  }
}

function fairShare(resource: Resource): number {
  return resource.spare / resource.unsettledFlows;
}

function settle(bundle: Bundle, rate: number): void {
  bundle.rate = rate;
  bundle.isSettled = true;
  for (const resource of bundle.resources) {
    resource.spare -= bundle.flows * rate;
    resource.unsettledFlows -= bundle.flows;
  }
}

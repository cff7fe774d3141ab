import { EventQueue } from '../core/event-queue.js';

/** A capacity that bundles share. */
export class Resource {
  /** The bundles with flows that cross it. */
  readonly bundles: Bundle[] = [];
  flows = 0;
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
  /** How many of its resources are bottlenecks, while it has flows. */
  bottlenecks = 0;
  /** The last update that took it in. */
  update = 0;
  /** Whether that update found it to cross one bottleneck alone. */
  hasOneBottleneck = false;
  /** The last solve that gave it a rate. */
  settledIn = 0;

  constructor(
    readonly id: number,
    readonly resources: readonly Resource[],
    /** After changing it, call `setFlows`. */
    public maxRate: number,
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
  private readonly changed: Bundle[] = [];
  /** Affected bundles that may lead to further bottlenecks. */
  private readonly bridges: Bundle[] = [];
  private readonly constraints: Resource[] = [];
  private constraintCount = 0;
  private readonly byShare = new EventQueue();
  /** Resources whose load went over capacity while rates were being changed. */
  private readonly suspects: Resource[] = [];
  private update = 0;
  private round = 0;
  private unsettled = 0;
  /** Of the affected bundles. */
  private lowestMaxRate = Infinity;

  /** Whether `updateRates` has changes to take in. */
  get isStale(): boolean {
    return this.changed.length > 0;
  }

  /** Whether a bottleneck joins the bundle to the last change, so that one update does for both. */
  joinsLastChange({ resources }: Bundle): boolean {
    const last = this.changed[this.changed.length - 1];
    return resources.some((resource) => resource.isBottleneck && last.resources.includes(resource));
  }

  setFlows(bundle: Bundle, flows: number): void {
    bundle.bottlenecks = 0;
    for (const resource of bundle.resources) {
      const { bundles } = resource;
      resource.flows += flows - bundle.flows;
      if (resource.isBottleneck) bundle.bottlenecks++;
      if (bundle.flows === 0) bundles.push(bundle);
      else if (flows === 0) bundles.splice(bundles.indexOf(bundle), 1);
    }
    bundle.flows = flows;
    this.changed.push(bundle);
  }

  /** Gives new rates for the changes since the last update. */
  updateRates(): void {
    this.update++;
    this.affectedCount = this.constraintCount = 0;
    this.lowestMaxRate = Infinity;
    for (let bundle; (bundle = this.changed.pop());) {
      if (bundle.flows > 0) this.affect(bundle, 0);
      else this.release(bundle);
      this.followBridges();
    }
    for (this.solve(true); this.constrainOverloaded(); this.solve(false)) this.followBridges();
  }

  private release(bundle: Bundle): void {
    this.settle(bundle, 0);
    // An empty resource forgets the rounding errors that it has gathered.
    for (const resource of bundle.resources) if (resource.flows === 0) resource.load = 0;
    this.bridges.push(bundle);
  }

  /** @param known How many of its bottlenecks are constraints already, at least. */
  private affect(bundle: Bundle, known: number): void {
    if (bundle.update === this.update) return;
    bundle.update = this.update;
    this.affected[this.affectedCount++] = bundle;
    bundle.hasOneBottleneck = bundle.bottlenecks === 1;
    if (bundle.bottlenecks > known) this.bridges.push(bundle);
    if (bundle.maxRate < this.lowestMaxRate) this.lowestMaxRate = bundle.maxRate;
  }

  private constrain(resource: Resource): void {
    if (resource.update === this.update) return;
    resource.update = this.update;
    this.constraints[this.constraintCount++] = resource;
    const { bundles } = resource;
    const known = +resource.isBottleneck;
    for (let index = 0; index < bundles.length; index++) this.affect(bundles[index], known);
  }

  /** A breadth-first search: constraining a bottleneck adds to the bridges. */
  private followBridges(): void {
    const { bridges } = this;
    for (let index = 0; index < bridges.length; index++)
      for (const resource of bridges[index].resources)
        if (resource.isBottleneck) this.constrain(resource);
    while (bridges.length > 0) bridges.pop();
  }

  /** Returns whether it found a resource that is overloaded and was not yet a constraint. */
  private constrainOverloaded(): boolean {
    const { suspects, constraintCount } = this;
    while (suspects.length > 0) {
      const resource = suspects.pop() as Resource;
      if (resource.load > resource.capacity) this.constrain(resource);
    }
    return this.constraintCount > constraintCount;
  }

  /**
   * Progressive filling (Bertsekas and Gallager, "Data networks", 1992): all rates rise together,
   * and each settles at the first limit it meets.
   * @param areBottlenecks Whether all constraints were bottlenecks before this update.
   */
  private solve(areBottlenecks: boolean): void {
    const { constraints, byShare } = this;
    const round = ++this.round;
    this.unsettled = this.affectedCount;
    for (let index = 0; index < this.constraintCount; index++) {
      const resource = constraints[index];
      resource.spare = resource.capacity;
      resource.unsettledFlows = resource.flows;
      if (resource.flows > 0) byShare.schedule(index, fairShare(resource));
      else markBottleneck(resource, false);
    }

    let { lowestMaxRate } = this;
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
      markBottleneck(resource, resource.unsettledFlows > 0);
      const { bundles } = resource;
      for (let index = 0; index < bundles.length; index++) {
        const bundle = bundles[index];
        if (bundle.settledIn === round) continue;
        // Where one flow has replaced another, most bundles keep their load and touch no other constraint.
        const isSame = bundle.rate === share && bundle.load === bundle.flows * share;
        if (isSame && areBottlenecks && bundle.hasOneBottleneck) {
          bundle.settledIn = round;
          this.unsettled--;
        } else this.settle(bundle, share);
      }
    }
    if (this.unsettled > 0) this.settleUpTo(Infinity);
  }

  /** Settles the bundles whose own limit is at most `rate`; returns the lowest limit left. */
  private settleUpTo(rate: number): number {
    let lowest = Infinity;
    for (let index = 0; index < this.affectedCount; index++) {
      const bundle = this.affected[index];
      if (bundle.settledIn === this.round) continue;
      if (bundle.maxRate <= rate) this.settle(bundle, bundle.maxRate);
      else if (bundle.maxRate < lowest) lowest = bundle.maxRate;
    }
    return lowest;
  }

  private settle(bundle: Bundle, rate: number): void {
    const { resources, flows } = bundle;
    const load = flows * rate;
    const change = load - bundle.load;
    bundle.rate = rate;
    bundle.load = load;
    bundle.settledIn = this.round;
    this.unsettled--;
    for (let index = 0; index < resources.length; index++) {
      const resource = resources[index];
      resource.load += change;
      if (resource.update === this.update) {
        resource.spare -= load;
        resource.unsettledFlows -= flows;
      } else if (resource.load > resource.capacity) this.suspects.push(resource);
    }
  }
}

function fairShare(resource: Resource): number {
  return resource.spare / resource.unsettledFlows;
}

function markBottleneck(resource: Resource, isBottleneck: boolean): void {
  if (resource.isBottleneck === isBottleneck) return;
  resource.isBottleneck = isBottleneck;
  for (const bundle of resource.bundles) bundle.bottlenecks += isBottleneck ? 1 : -1;
}

import { WeightedChoice } from '../../core/distributions.js';
import { NONE } from '../../core/ids.js';
import type { Random, Streams } from '../../core/random.js';
import { TraceMovement } from '../../mobility/trace-movement.js';
import { UserLocations } from '../../mobility/user-locations.js';
import { dailyIntensity, PoissonProcess, pulse } from '../../workload/intensity.js';
import { RankDrift } from '../../workload/rank-drift.js';
import { ShotNoise } from '../../workload/shot-noise.js';
import type { Experiment } from '../experiment.js';
import { RequestRecord, type Activity, type ActivityListener } from './activity.js';
import { ContentDraws } from './content-draws.js';
import { Locator } from './locator.js';
import { noMovement, populationMovement, type Movement } from './movement.js';
import type { SyntheticWorkload } from './workloads.js';

/** Poisson requests by users who come, move and go. Everything stops at the experiment's end. */
export class SyntheticActivity implements Activity {
  readonly locator?: Locator;
  private readonly record = new RequestRecord();
  private readonly locations: UserLocations;
  private readonly movement: Movement = noMovement;
  private readonly isAnonymous: boolean;
  private readonly homeChoice: WeightedChoice;
  private readonly random: Random;
  private readonly contents: ContentDraws;
  /** The ordinary requests, then each flash crowd's. */
  private readonly processes: readonly PoissonProcess[];
  private due = 0;
  private moveTime: number;
  private readonly drift?: RankDrift;
  private readonly shotNoise?: ShotNoise;

  constructor(
    private readonly experiment: Experiment,
    private readonly workload: SyntheticWorkload,
    streams: Streams,
    private readonly listener: ActivityListener,
  ) {
    const { start, end, mobility, network, zone } = experiment;
    const { population, homes, driftRate, lastingContents, newContents, flashCrowds } = workload;
    if (experiment.hasRadio) this.locator = new Locator(experiment, streams, this, listener);
    this.locations = new UserLocations(listener.onMove, experiment.pinsUsers, this.locator);
    if (mobility && 'trace' in mobility) {
      this.movement = new TraceMovement(mobility, network, this.locations);
    } else if (population) {
      this.movement = populationMovement(experiment, population, homes, streams, this.locations);
    }
    this.moveTime = this.movement.nextTime();
    this.isAnonymous = this.movement === noMovement;
    this.homeChoice = new WeightedChoice(homes);
    this.random = streams('requests');
    this.processes = [
      dailyIntensity(workload.profile, zone.offsetAt(start)),
      ...flashCrowds.map(({ from, to }) => pulse(from, to)),
    ].map((intensity, index) => new PoissonProcess(intensity, end, streams('times', index)));
    if (driftRate > 0)
      this.drift = new RankDrift(driftRate, lastingContents, start, streams('drift'));
    if (newContents) this.shotNoise = new ShotNoise(newContents, start, end, streams('births'));
    const requesters = this.isAnonymous ? this.homeChoice : this.locations;
    this.contents = new ContentDraws(workload, requesters, this.random, listener);
    this.setRates(start);
  }

  nextMoveTime(): number {
    return this.moveTime < this.experiment.end ? this.moveTime : Infinity;
  }

  nextRequestTime(): number {
    return this.processes[this.due].nextTime;
  }

  move(): void {
    const { present } = this.locations;
    this.movement.advance();
    if (this.locations.present !== present) {
      this.setRates(Math.max(this.moveTime, this.experiment.start));
    }
    this.moveTime = this.movement.nextTime();
  }

  request(): void {
    const { record, locations, random } = this;
    this.contents.beginRequest();
    const process = this.processes[this.due];
    const crowd = this.due === 0 ? undefined : this.workload.flashCrowds[this.due - 1];
    record.time = process.nextTime;
    if (this.isAnonymous || crowd?.cell !== undefined) {
      record.user = record.mover = NONE;
      record.cell = record.home = crowd?.cell ?? this.homeChoice.sample(random);
    } else {
      record.user = record.mover = locations.pick(random.next());
      record.cell = locations.cellOf(record.user);
      record.home = locations.homeOf(record.user);
    }
    record.content = crowd ? crowd.content : this.drawContent(record);
    record.bytes = this.experiment.catalogue.sizes[record.content];
    process.advance();
    this.findDue();
    record.motion = this.locator?.motionOf(record, record.cell, record.time);
    this.listener.onRequest(record);
  }

  userName(user: number): string {
    const { mobility } = this.experiment;
    return mobility && 'trace' in mobility ? mobility.trace.users.name(user) : `u${user + 1}`;
  }

  private drawContent({ time, cell, home }: RequestRecord): number {
    const fresh = this.shotNoise ? this.shotNoise.draw(time) : NONE;
    if (fresh !== NONE) return fresh;
    const content = this.contents.draw(this.workload.usesHomePopularity ? home : cell);
    return this.drift ? this.drift.contentAt(content, time) : content;
  }

  private setRates(now: number): void {
    const { rate, isPerUser, flashCrowds } = this.workload;
    const { present } = this.locations;
    const isAnyoneThere = this.isAnonymous || present > 0;
    this.processes[0].setScale(rate * (isPerUser ? present : +isAnyoneThere), now);
    flashCrowds.forEach((crowd, index) => {
      const canRequest = isAnyoneThere || crowd.cell !== undefined;
      this.processes[index + 1].setScale(canRequest ? crowd.rate : 0, now);
    });
    this.findDue();
  }

  private findDue(): void {
    const { processes } = this;
    this.due = 0;
    for (let index = 1; index < processes.length; index++) {
      if (processes[index].nextTime < processes[this.due].nextTime) this.due = index;
    }
  }
}

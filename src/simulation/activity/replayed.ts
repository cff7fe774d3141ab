import { range } from '../../core/arrays.js';
import { WeightedChoice } from '../../core/distributions.js';
import { NONE, type Ids } from '../../core/ids.js';
import { RandomById, type Random, type Streams } from '../../core/random.js';
import { TraceMovement } from '../../mobility/trace-movement.js';
import { LazyMovement } from '../../mobility/lazy-movement.js';
import { UserLocations } from '../../mobility/user-locations.js';
import type { RequestCursor } from '../../workload/request-trace.js';
import type { Experiment } from '../experiment.js';
import { RequestRecord, type Activity, type ActivityListener } from './activity.js';
import { Locator } from './locator.js';
import { itinerariesOf, noMovement, type Movement } from './movement.js';
import type { ReplayedWorkload } from './workloads.js';

/** The requests of a trace, by users who stand still or move by a trace or a model. */
export class ReplayedActivity implements Activity {
  readonly locator?: Locator;
  private readonly record = new RequestRecord();
  private readonly cursor: RequestCursor;
  private requestTime = Infinity;
  private readonly locations: UserLocations;
  private readonly movement: Movement = noMovement;
  private readonly lazyMovement?: LazyMovement;
  /** Per user, whom it follows in a mobility trace. */
  private readonly moverOf?: Int32Array;
  /** Per user, its seeded cell and the cell of its first request, once known. */
  private readonly seededCells: Int32Array;
  private readonly firstCells: Int32Array;
  private readonly homeChoice: WeightedChoice;
  private readonly random: Random;
  private readonly randomById: RandomById;

  constructor(
    private readonly experiment: Experiment,
    private readonly workload: ReplayedWorkload,
    streams: Streams,
    private readonly listener: ActivityListener,
  ) {
    const { mobility, network } = experiment;
    if (experiment.hasRadio) this.locator = new Locator(experiment, streams, this, listener);
    this.locations = new UserLocations(listener.onMove, experiment.pinsUsers, this.locator);
    if (mobility && 'trace' in mobility) {
      this.movement = new TraceMovement(mobility, network, this.locations);
      this.moverOf = pairUsers(workload, mobility.trace.users, streams('pairs'));
    } else if (mobility) {
      this.lazyMovement = new LazyMovement(itinerariesOf(experiment, streams), this.locations);
      this.movement = this.lazyMovement;
    }
    this.seededCells = new Int32Array(workload.users.count).fill(NONE);
    this.firstCells = this.seededCells.slice();
    this.homeChoice = new WeightedChoice(workload.homes);
    this.random = streams('requests');
    this.randomById = new RandomById(streams('homes'));
    this.cursor = workload.trace.open();
    do this.readRequest();
    while (this.requestTime < experiment.start);
  }

  nextMoveTime(): number {
    return this.movement.nextTime();
  }

  nextRequestTime(): number {
    return this.requestTime;
  }

  move(): void {
    this.movement.advance();
  }

  request(): void {
    const { cursor, record } = this;
    const { contentOf, trace, users } = this.workload;
    record.time = cursor.time;
    record.content = contentOf ? contentOf[cursor.content] : cursor.content;
    record.bytes =
      cursor.size === NONE ? this.experiment.catalogue.sizes[record.content] : cursor.size;
    record.user = users === trace.users ? cursor.user : this.random.integer(users.count);
    if (record.user === NONE) {
      record.mover = NONE;
      record.cell = record.home = cursor.cell === NONE ? this.anyCell(this.random) : cursor.cell;
    } else {
      this.locate(record, cursor.cell);
    }
    this.readRequest();
    record.motion = this.locator?.motionOf(record, record.cell, record.time);
    this.listener.onRequest(record);
  }

  userName(user: number): string {
    return this.workload.users.name(user);
  }

  private locate(record: RequestRecord, ownCell: number): void {
    const { user } = record;
    const { locations, lazyMovement } = this;
    lazyMovement?.activate(user, ownCell === NONE ? this.seededCell(user) : ownCell, record.time);
    record.mover = lazyMovement ? user : (this.moverOf?.[user] ?? NONE);
    const isPlaced = record.mover !== NONE && locations.cellOf(record.mover) !== NONE;
    if (ownCell !== NONE) record.cell = ownCell;
    else record.cell = isPlaced ? locations.cellOf(record.mover) : this.seededCell(user);
    if (this.firstCells[user] === NONE) this.firstCells[user] = record.cell;
    record.home = isPlaced ? locations.homeOf(record.mover) : this.firstCells[user];
  }

  private seededCell(user: number): number {
    if (this.seededCells[user] === NONE) {
      this.seededCells[user] = this.anyCell(this.randomById.of(this.userName(user)));
    }
    return this.seededCells[user];
  }

  private anyCell(random: Random): number {
    return this.workload.homes.length === 1 ? 0 : this.homeChoice.sample(random);
  }

  private readRequest(): void {
    const isMore = this.cursor.next() && this.cursor.time <= this.experiment.end;
    this.requestTime = isMore ? this.cursor.time : Infinity;
  }
}

/** A seeded pairing deals the movers out in a random order, over and over if they are fewer. */
function pairUsers({ users, match }: ReplayedWorkload, movers: Ids, random: Random): Int32Array {
  const pairs = new Int32Array(users.count);
  if (match === 'id') return pairs.map((_, user) => movers.find(users.name(user)));
  const deck = range(movers.count);
  random.shuffle(deck);
  return pairs.map((_, user) => deck[user % deck.length]);
}

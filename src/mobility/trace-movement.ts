import type { Network } from '../model/network.js';
import { areaAround } from './area.js';
import { Coverage } from './coverage.js';
import type { Motion } from './motion.js';
import { MoveScheduler } from './move-scheduler.js';
import type { MobilityCursor, MobilityTrace } from './mobility-trace.js';
import { Walker } from './walker.js';
import type { UserLocations } from './user-locations.js';

export interface RecordedMobility {
  readonly trace: MobilityTrace;
  /** Metres past a border before the user changes cell. */
  readonly hysteresis: number;
  /** Whether to stretch the trace's positions over the network's area. */
  readonly fit: boolean;
}

/** Moves users as a trace says. */
export class TraceMovement {
  private readonly cursor: MobilityCursor;
  private recordTime = Infinity;
  private readonly scheduler: MoveScheduler;
  private readonly coverage?: Coverage;
  private readonly motionOf: (record: Motion) => Motion = (record) => record;
  private readonly walkers = new Map<number, TracedWalker>();

  constructor(
    { trace, hysteresis, fit }: RecordedMobility,
    network: Network,
    private readonly locations: UserLocations,
  ) {
    this.cursor = trace.open();
    this.scheduler = new MoveScheduler(locations);
    if (trace.kind === 'positions') this.coverage = new Coverage(network, hysteresis);
    if (this.coverage && fit) this.motionOf = fitToArea(trace, this.coverage);
    this.readRecord();
  }

  nextTime(): number {
    return Math.min(this.recordTime, this.scheduler.nextTime());
  }

  advance(): void {
    if (this.scheduler.nextTime() <= this.recordTime) return this.scheduler.advance();
    const { cursor, coverage } = this;
    if (cursor.leaves) {
      this.scheduler.remove(cursor.user);
      this.walkers.delete(cursor.user);
    } else if (coverage) {
      const motion = this.motionOf(cursor);
      const walker =
        this.walkers.get(cursor.user) ?? new TracedWalker(coverage, motion, cursor.time);
      this.walkers.set(cursor.user, walker);
      walker.setMotion(motion, cursor.time, cursor.until);
      this.scheduler.follow(cursor.user, walker);
    } else {
      this.locations.put(cursor.user, cursor.cell);
    }
    this.readRecord();
  }

  private readRecord(): void {
    this.recordTime = this.cursor.next() ? this.cursor.time : Infinity;
  }
}

class TracedWalker extends Walker {
  setMotion({ x, y, vx, vy }: Motion, now: number, until: number): void {
    this.x = x;
    this.y = y;
    this.now = now;
    if (until > now && (vx !== 0 || vy !== 0)) this.move(vx, vy, until - now);
    else this.wait(Infinity);
  }

  protected nextLeg(): void {
    this.wait(Infinity);
  }
}

function fitToArea(trace: MobilityTrace, coverage: Coverage): (record: Motion) => Motion {
  const [low, high] = trace.bounds as NonNullable<MobilityTrace['bounds']>;
  const { west, south, east, north } = areaAround(coverage);
  const scaleX = high.x > low.x ? (east - west) / (high.x - low.x) : 0;
  const scaleY = high.y > low.y ? (north - south) / (high.y - low.y) : 0;
  return ({ x, y, vx, vy }) => ({
    x: (west + east) / 2 + scaleX * (x - (low.x + high.x) / 2),
    y: (south + north) / 2 + scaleY * (y - (low.y + high.y) / 2),
    vx: scaleX * vx,
    vy: scaleY * vy,
  });
}

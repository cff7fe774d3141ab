import type { Point } from '../model/network.js';
import type { Coverage } from './coverage.js';
import { distance, positionAfter, type Motion } from './motion.js';
import type { Track } from './itinerary.js';

/**
 * A user who moves in straight legs. It has events only at the end of a leg and at a cell border,
 * so a model's cost follows its waypoints and crossings, not the length of the run.
 */
export abstract class Walker implements Track, Motion {
  cell: number;
  nextTime: number;
  /** Where the user is at `now`. */
  x: number;
  y: number;
  vx = 0;
  vy = 0;
  private site: number;
  private legSeconds = 0;
  /** Kept apart from `nextTime`, whose rounding at Unix times is too coarse to cross a border. */
  private stepSeconds = 0;

  constructor(
    private readonly coverage: Coverage,
    start: Point,
    protected now: number,
  ) {
    this.x = start.x;
    this.y = start.y;
    this.site = coverage.siteAt(start);
    this.cell = coverage.cellOf(this.site);
    this.nextTime = now;
  }

  advance(): void {
    const { x, y } = positionAfter(this, this.stepSeconds);
    this.x = x;
    this.y = y;
    this.now = this.nextTime;
    if (this.stepSeconds === this.legSeconds) return this.nextLeg();
    this.legSeconds -= this.stepSeconds;
    this.site = this.coverage.siteAt(this);
    this.cell = this.coverage.cellOf(this.site);
    this.planStep();
  }

  motionAt(time: number): Motion {
    const { x, y } = positionAfter(this, Math.max(0, Math.min(time - this.now, this.stepSeconds)));
    return time > this.nextTime ? { x, y, vx: 0, vy: 0 } : { x, y, vx: this.vx, vy: this.vy };
  }

  /** Starts the next leg, by one of the three methods below. */
  protected abstract nextLeg(): void;

  protected move(vx: number, vy: number, seconds: number): void {
    this.vx = vx;
    this.vy = vy;
    this.legSeconds = seconds;
    this.planStep();
  }

  protected wait(seconds: number): void {
    this.move(0, 0, seconds);
  }

  protected travelTo(target: Point, speed: number): void {
    const seconds = speed === 0 ? Infinity : distance(this, target) / speed;
    if (seconds === 0) this.wait(0);
    else this.move((target.x - this.x) / seconds, (target.y - this.y) / seconds, seconds);
  }

  private planStep(): void {
    const toBorder = this.coverage.timeToLeave(this.site, this, this.legSeconds);
    this.stepSeconds = Math.min(toBorder, this.legSeconds);
    this.nextTime = this.now + this.stepSeconds;
  }
}

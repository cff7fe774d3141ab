import { WeightedChoice, type Bounds } from '../core/distributions.js';
import { DAY } from '../core/units.js';
import type { Point } from '../model/network.js';
import type { MobilityModel } from './itinerary.js';
import { Terrain, type TerrainOptions } from './terrain.js';
import { Walker } from './walker.js';

interface CommuterOptions extends TerrainOptions {
  /** Metres per second, drawn once for each user. */
  readonly speed: Bounds;
  /** Times of day, in seconds, around which users set out. */
  readonly toWork: number;
  readonly toHome: number;
  /** The standard deviation of each user's own offset from those times, in seconds. */
  readonly spread: number;
  /** Per node, the weight of its cell as a place of work. */
  readonly workplaces: Float64Array;
}

interface Routine {
  readonly home: Point;
  readonly work: Point;
  readonly speed: number;
  readonly toWork: number;
  readonly toHome: number;
}

/** Each day, users go straight from their home to their work and back. */
export function commuters(options: CommuterOptions): MobilityModel {
  return (network, random) => {
    const terrain = new Terrain(network, random, options);
    const { coverage } = terrain;
    const workplaces = new WeightedChoice(options.workplaces);
    const discs = new Map(
      coverage.sites.map((site, index) => {
        const radius = Math.min(site.range, coverage.spacingAt(index) / 2);
        return [site.node, { site, radius }];
      }),
    );
    const pointIn = (cell: number): Point => {
      const disc = discs.get(cell);
      if (!disc) return network.nodes[cell].position ?? terrain.randomPoint();
      const radius = disc.radius * Math.sqrt(random.next());
      const angle = random.uniform(0, 2 * Math.PI);
      return {
        x: disc.site.x + radius * Math.cos(angle),
        y: disc.site.y + radius * Math.sin(angle),
      };
    };
    return (home, now) => {
      const offset = options.spread * random.normal();
      const routine = {
        home: pointIn(home),
        work: pointIn(workplaces.sample(random)),
        speed: random.uniform(options.speed.min, options.speed.max),
        toWork: options.toWork + offset,
        toHome: options.toHome + offset + (options.toHome > options.toWork ? 0 : DAY),
      };
      return new Commuter(terrain, routine, now);
    };
  };
}

class Commuter extends Walker {
  private isOutbound = true;
  private isTravelling = true;
  /** The midnight before the next departure's day. */
  private midnight: number;

  constructor(
    terrain: Terrain,
    private readonly routine: Routine,
    now: number,
  ) {
    super(terrain.coverage, routine.home, now);
    // Someone who starts during working hours sets out at once.
    this.midnight = DAY * Math.ceil((now - routine.toHome) / DAY);
    this.nextLeg();
  }

  protected nextLeg(): void {
    const { home, work, speed, toWork, toHome } = this.routine;
    this.isTravelling = !this.isTravelling;
    if (!this.isTravelling) {
      const departure = this.midnight + (this.isOutbound ? toWork : toHome);
      return this.wait(Math.max(0, departure - this.now));
    }
    this.travelTo(this.isOutbound ? work : home, speed);
    this.isOutbound = !this.isOutbound;
    if (this.isOutbound) this.midnight += DAY;
  }
}

import type { MobilityModel } from './itinerary.js';
import { Terrain, type TerrainOptions } from './terrain.js';
import { Walker } from './walker.js';

interface GaussMarkovOptions extends TerrainOptions {
  /** The mean, in metres per second. */
  readonly speed: number;
  /** The correlation between one step and the next: 0 is a random walk, 1 a straight line. */
  readonly memory: number;
  /** Seconds between changes of speed and heading. */
  readonly step: number;
}

/** Standard deviations: of speed as a share of its mean, and of heading in radians. */
const SPEED_SPREAD = 0.25;
const HEADING_SPREAD = Math.PI / 4;

/** Speed and heading drift around each user's means. Users bounce off the edge of the area. */
export function gaussMarkov(options: GaussMarkovOptions): MobilityModel {
  return (network, random) => {
    const terrain = new Terrain(network, random, options);
    return (_home, now) => new Drifter(terrain, options, now);
  };
}

class Drifter extends Walker {
  private readonly meanHeading: number;
  /** Standard normal, and correlated from step to step. */
  private speedNoise: number;
  private headingNoise: number;
  /** Each is 1 or -1, and flips at a bounce. */
  private mirrorX = 1;
  private mirrorY = 1;
  private stepLeft: number;

  constructor(
    private readonly terrain: Terrain,
    private readonly options: GaussMarkovOptions,
    now: number,
  ) {
    super(terrain.coverage, terrain.randomPoint(), now);
    const { random } = terrain;
    this.meanHeading = random.uniform(0, 2 * Math.PI);
    this.speedNoise = random.normal();
    this.headingNoise = random.normal();
    this.stepLeft = random.uniform(0, options.step);
    this.nextLeg();
  }

  protected nextLeg(): void {
    if (this.options.speed === 0) return this.wait(Infinity);
    if (this.stepLeft === 0) this.drift();
    const { west, south, east, north } = this.terrain.area;
    const speed = this.options.speed * Math.max(0, 1 + SPEED_SPREAD * this.speedNoise);
    const heading = this.meanHeading + HEADING_SPREAD * this.headingNoise;
    const vx = this.mirrorX * speed * Math.cos(heading);
    const vy = this.mirrorY * speed * Math.sin(heading);
    const toSide = timeToWall(this.x, vx, west, east);
    const toEnd = timeToWall(this.y, vy, south, north);
    const seconds = Math.min(this.stepLeft, toSide, toEnd);
    if (seconds === toSide) this.mirrorX *= -1;
    if (seconds === toEnd) this.mirrorY *= -1;
    this.stepLeft -= seconds;
    this.move(vx, vy, seconds);
  }

  private drift(): void {
    const { memory, step } = this.options;
    const fresh = Math.sqrt(1 - memory ** 2);
    this.speedNoise = memory * this.speedNoise + fresh * this.terrain.random.normal();
    this.headingNoise = memory * this.headingNoise + fresh * this.terrain.random.normal();
    this.stepLeft = step;
  }
}

function timeToWall(position: number, velocity: number, low: number, high: number): number {
  if (velocity === 0) return Infinity;
  return Math.max(0, ((velocity > 0 ? high : low) - position) / velocity);
}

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
const SPEED_DEVIATION = 0.25;
const HEADING_DEVIATION = Math.PI / 4;

/**
 * The Gauss-Markov model (Liang and Haas, INFOCOM 1999): speed and heading are first-order
 * autoregressive processes around each user's means. Users bounce off the edge of the area.
 */
export function gaussMarkov(options: GaussMarkovOptions): MobilityModel {
  return (network, random) => {
    const terrain = new Terrain(network, random, options);
    return (_home, now) => new GaussMarkovWalker(terrain, options, now);
  };
}

class GaussMarkovWalker extends Walker {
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
    if (this.stepLeft === 0) this.nextStep();
    const { west, south, east, north } = this.terrain.area;
    const speed = this.options.speed * Math.max(0, 1 + SPEED_DEVIATION * this.speedNoise);
    const heading = this.meanHeading + HEADING_DEVIATION * this.headingNoise;
    const vx = this.mirrorX * speed * Math.cos(heading);
    const vy = this.mirrorY * speed * Math.sin(heading);
    const toWallX = timeToWall(this.x, vx, west, east);
    const toWallY = timeToWall(this.y, vy, south, north);
    const seconds = Math.min(this.stepLeft, toWallX, toWallY);
    if (seconds === toWallX) this.mirrorX *= -1;
    if (seconds === toWallY) this.mirrorY *= -1;
    this.stepLeft -= seconds;
    this.move(vx, vy, seconds);
  }

  private nextStep(): void {
    const { memory, step } = this.options;
    const innovation = Math.sqrt(1 - memory ** 2);
    this.speedNoise = memory * this.speedNoise + innovation * this.terrain.random.normal();
    this.headingNoise = memory * this.headingNoise + innovation * this.terrain.random.normal();
    this.stepLeft = step;
  }
}

function timeToWall(position: number, velocity: number, low: number, high: number): number {
  if (velocity === 0) return Infinity;
  return Math.max(0, ((velocity > 0 ? high : low) - position) / velocity);
}

import type { Bounds } from '../core/distributions.js';
import type { Point } from '../model/network.js';
import { distance } from './motion.js';
import type { MobilityModel } from './itinerary.js';
import { Terrain, type TerrainOptions } from './terrain.js';
import { Walker } from './walker.js';

interface RandomWaypointOptions extends TerrainOptions {
  /** Metres per second, drawn for each trip. */
  readonly speed: Bounds;
  /** Seconds at each waypoint. */
  readonly pause: Bounds;
}

/** What is left of one trip and of the pause after it. */
interface Cycle {
  readonly from: Point;
  readonly to: Point;
  readonly speed: number;
  readonly pause: number;
}

/**
 * The random waypoint model (Johnson and Maltz, "Dynamic source routing in ad hoc wireless
 * networks", 1996): users go straight to one random point after another, and pause at each.
 */
export function randomWaypoint(options: RandomWaypointOptions): MobilityModel {
  return (network, random) => {
    const terrain = new Terrain(network, random, options);
    return (_home, now) =>
      new WaypointWalker(terrain, options, stationaryCycle(terrain, options), now);
  };
}

function drawCycle(terrain: Terrain, { speed, pause }: RandomWaypointOptions, from: Point): Cycle {
  return {
    from,
    to: terrain.randomPoint(),
    speed: terrain.random.uniform(speed.min, speed.max),
    pause: terrain.random.uniform(pause.min, pause.max),
  };
}

/**
 * Draws a user's first cycle from the steady state, so that the model needs no warm-up (Le Boudec
 * and Vojnović, "Perfect simulation and stationarity of a class of mobility models", INFOCOM 2005).
 * A random instant falls into a cycle in proportion to its duration, which rejection sampling
 * gives: draw an instant within the longest possible cycle until it falls within the cycle drawn
 * with it.
 */
function stationaryCycle(terrain: Terrain, options: RandomWaypointOptions): Cycle {
  if (options.speed.max === 0) return drawCycle(terrain, options, terrain.randomPoint());
  const { west, south, east, north } = terrain.area;
  const longest = Math.hypot(east - west, north - south) / options.speed.min + options.pause.max;
  for (;;) {
    const { from, to, speed, pause } = drawCycle(terrain, options, terrain.randomPoint());
    const travel = distance(from, to) / speed;
    const elapsed = terrain.random.uniform(0, longest);
    if (elapsed >= travel + pause) continue;
    if (elapsed >= travel) return { from: to, to, speed, pause: travel + pause - elapsed };
    const done = elapsed / travel;
    const here = { x: from.x + done * (to.x - from.x), y: from.y + done * (to.y - from.y) };
    return { from: here, to, speed, pause };
  }
}

class WaypointWalker extends Walker {
  private pauseAhead = 0;

  constructor(
    private readonly terrain: Terrain,
    private readonly options: RandomWaypointOptions,
    first: Cycle,
    now: number,
  ) {
    super(terrain.coverage, first.from, now);
    this.begin(first);
  }

  protected nextLeg(): void {
    if (this.pauseAhead === 0) return this.begin(drawCycle(this.terrain, this.options, this));
    this.wait(this.pauseAhead);
    this.pauseAhead = 0;
  }

  private begin({ to, speed, pause }: Cycle): void {
    this.pauseAhead = pause;
    this.travelTo(to, speed);
  }
}

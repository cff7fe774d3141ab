import { EventQueue } from '../../core/event-queue.js';
import { NONE } from '../../core/ids.js';
import { positionAfter, timesInDisc, type Motion } from '../../mobility/motion.js';
import { RadioMap } from '../../mobility/radio-map.js';
import { routeAlong, type Route } from '../../model/routes.js';
import type { Association } from '../../model/zones.js';
import { atRest, type Locator } from '../activity/locator.js';
import type { RunState } from '../run-state.js';
import type { Request } from './request.js';

/** Metres. Where a range is also a cell's border, the change of cell must come first. */
const OVERSHOOT = 2e-6;
/** Seconds. A holder must stay in range this long, or rounding could pick the one just left. */
const MIN_STAY = 1e-5;

/**
 * Keeps track of the ring that each open request is in, and finds holders in range. Crossings are
 * solved for exactly and only while a request is open, so there are no time steps.
 */
export class Radio {
  private readonly map: RadioMap;
  /** By request id: its next crossing, and whether that leads inward. */
  private readonly crossings = new EventQueue();
  private readonly isInward: boolean[] = [];
  private readonly ringRoutes = new WeakMap<Route, Route[]>();

  constructor(
    private readonly state: RunState,
    private readonly locator: Locator,
    private readonly association: Association,
  ) {
    this.map = new RadioMap(state.network);
  }

  nextTime(): number {
    return this.crossings.nextTime;
  }

  /** The id of the request whose crossing comes next. */
  due(): number {
    return this.crossings.peek();
  }

  /** Puts the due request in its next ring. */
  cross(request: Request): void {
    request.ring += this.isInward[request.id] ? -1 : 1;
    this.schedule(request);
  }

  /** Under `holder`, the nearest node in range that is up and holds the content; else NONE. */
  holderFor(request: Request): number {
    const motion = this.association === 'holder' && this.motionNow(request);
    if (!motion) return NONE;
    const { holders, outages, network } = this.state;
    const isUsable = (node: number): boolean => {
      if (!holders.holds(node, request.content) || outages.isDown(node)) return false;
      const { position = motion, range = Infinity } = network.nodes[node];
      return timesInDisc(motion, position, range).exit > MIN_STAY;
    };
    return this.map.inRange(motion).find(isUsable) ?? NONE;
  }

  /** Finds the request's ring around its `cell`, and watches for its next crossing. */
  attach(request: Request): void {
    request.ring = this.map.ringAt(request.cell, this.motionNow(request));
    this.schedule(request);
  }

  /** The request's user has changed course or cell, or with NONE has left and stays where it is. */
  follow(request: Request, userCell: number): void {
    const { time } = this.state.clock;
    request.motion =
      userCell === NONE
        ? atRest(this.motionNow(request))
        : this.locator.motionOf(request, userCell, time);
    request.motionTime = time;
    this.attach(request);
    // A jump out of a holder's range must wait until the user's new cell is known. So the request goes
    // back to the last ring, and leaves it by a crossing at this same instant.
    if (!request.isAtHolder || !this.isOutOfRange(request)) return;
    this.isInward[request.id] = false;
    request.ring--;
    this.crossings.schedule(request.id, time);
  }

  release({ id }: Request): void {
    this.crossings.cancel(id);
  }

  isOutOfRange({ cell, ring }: Request): boolean {
    return ring === this.map.radii[cell].length;
  }

  /** The route with the access hop of the request's ring. */
  inRing(route: Route, { ring }: Request): Route {
    const { network } = this.state;
    if (route.hops[route.hops.length - 1] === network.accessChannel(route.cell, ring)) return route;
    const byRing = this.ringRoutes.get(route) ?? [];
    this.ringRoutes.set(route, byRing);
    return (byRing[ring] ??= routeAlong(network, route.fetch.hops, route.cell, ring));
  }

  private motionNow({ motion, motionTime }: Request): Motion | undefined {
    if (!motion || (motion.vx === 0 && motion.vy === 0)) return motion;
    const { time } = this.state.clock;
    const { x, y } = positionAfter(motion, Math.min(time, this.locator.stopsAt) - motionTime);
    return { x, y, vx: motion.vx, vy: motion.vy };
  }

  /** The ring is taken as known, since the distance at a crossing could round to either side. */
  private schedule(request: Request): void {
    const { id, cell, ring, motion, motionTime } = request;
    const centre = this.state.network.nodes[cell].position;
    if (!motion || !centre) return this.crossings.cancel(id);
    const radii = this.map.radii[cell];
    const now = this.state.clock.time;
    const elapsed = now - motionTime;
    const inner = ring > 0 ? timesInDisc(motion, centre, radii[ring - 1]) : undefined;
    // The middle of the chord lies ahead only on the way in.
    const isInward = inner !== undefined && (inner.entry + inner.exit) / 2 > elapsed + MIN_STAY;
    let time = Infinity;
    if (isInward) time = motionTime + inner.entry;
    else if (ring < radii.length) {
      const isLast = ring === radii.length - 1;
      const { exit } = timesInDisc(motion, centre, radii[ring] + (isLast ? OVERSHOOT : 0));
      time = motionTime + exit + (isLast ? 4 * Number.EPSILON * Math.abs(now) : 0);
    }
    while (this.isInward.length <= id) this.isInward.push(false);
    this.isInward[id] = isInward;
    if (time < this.locator.stopsAt) this.crossings.schedule(id, Math.max(now, time));
    else this.crossings.cancel(id);
  }
}

import type Flatbush from 'flatbush';
import { NONE } from '../core/ids.js';
import { indexPoints } from '../core/point-index.js';
import type { Network, Point } from '../model/network.js';
import { distance, positionAfter, timesInDisc, type Motion } from './motion.js';

/** A node that has users and a position. */
export interface Site extends Point {
  readonly node: number;
  readonly range: number;
}

/** Metres by which a border is always overshot, so that rounding cannot undo a crossing. */
const OVERSHOOT = 1e-6;
/** The spacing, in metres, assumed around a lone site. */
const LONE_SPACING = 1000;

/**
 * Which cell serves which point: a Voronoi diagram of the sites, cut off at their ranges. A user
 * attaches to the nearest site in range, and stays with it until `hysteresis` metres beyond its
 * range or beyond its border with a nearer site in range. Crossing times are solved for exactly, so
 * there is no time step.
 */
export class Coverage {
  readonly sites: readonly Site[];
  private readonly index: Flatbush;
  private readonly margin: number;
  private readonly longestRange: number;
  /** Per site, the nearest sites by distance; extended when a search runs off its end. */
  private readonly nearestSites: (readonly Site[])[];
  /**
   * Without a base station, users out of every range go to the nearest site. They count as attached
   * to a site of this coverage, whose index is offset by the number of `sites`.
   */
  private readonly unlimited?: Coverage;

  /** At least one cell must have a position. */
  constructor(
    private readonly network: Pick<Network, 'nodes' | 'baseStation'>,
    hysteresis: number,
  ) {
    this.sites = distinctSites(sitesOf(network));
    this.index = indexPoints(this.sites);
    this.margin = Math.max(hysteresis, OVERSHOOT);
    this.longestRange = this.sites.reduce((longest, site) => Math.max(longest, site.range), 0);
    this.nearestSites = this.sites.map(() => []);
    if (network.baseStation === undefined && this.longestRange < Infinity) {
      const nodes = network.nodes.map((node) => ({ ...node, range: Infinity }));
      this.unlimited = new Coverage({ nodes }, hysteresis);
    }
  }

  /** The nearest site in range; else NONE, or one of `unlimited`. */
  siteAt(point: Point): number {
    const inRange = (site: number): boolean =>
      distance(this.sites[site], point) <= this.sites[site].range;
    const [site] = this.index.neighbors(point.x, point.y, 1, this.longestRange, inRange);
    return site ?? (this.unlimited ? this.sites.length + this.unlimited.siteAt(point) : NONE);
  }

  /** The base station serves those who are out of everyone's range. */
  cellOf(site: number): number {
    if (site === NONE) return this.network.baseStation as number;
    return (this.sites[site] ?? (this.unlimited as Coverage).sites[site - this.sites.length]).node;
  }

  /** Metres from a site to the nearest other one. */
  spacingAt(site: number): number {
    const here = this.sites[site];
    const isApart = (other: number): boolean => distance(here, this.sites[other]) > 0;
    const [next] = this.index.neighbors(here.x, here.y, 1, Infinity, isApart);
    return next === undefined ? LONE_SPACING : distance(here, this.sites[next]);
  }

  /** Seconds until a user attached to `site` must leave it; at least `horizon` if not before. */
  timeToLeave(site: number, motion: Motion, horizon: number): number {
    if (site === NONE) return this.timeToCoverage(motion, horizon);
    if (this.unlimited && site >= this.sites.length) {
      const toBorder = this.unlimited.timeToLeave(site - this.sites.length, motion, horizon);
      return this.timeToCoverage(motion, toBorder);
    }
    const here = this.sites[site];
    if (distance(here, motion) > here.range + this.margin) return 0;
    let earliest = Math.min(horizon, timesInDisc(motion, here, here.range + this.margin).exit);
    let reach = searchRadius(here, motion, earliest);
    for (let rank = 0; rank < this.sites.length; rank++) {
      const other = this.nthNearest(site, rank);
      const apart = distance(here, other);
      if (apart > reach) break;
      const time = apart === 0 ? Infinity : this.timeToHandover(here, other, apart, motion);
      if (time < earliest) reach = searchRadius(here, motion, (earliest = time));
    }
    return earliest;
  }

  /** When the user is first both past the border with `other` and in its range. */
  private timeToHandover(here: Site, other: Site, apart: number, motion: Motion): number {
    const east = (other.x - here.x) / apart;
    const north = (other.y - here.y) / apart;
    const toBorder =
      apart / 2 + this.margin - (motion.x - here.x) * east - (motion.y - here.y) * north;
    const closingSpeed = motion.vx * east + motion.vy * north;
    if (toBorder > 0 && closingSpeed <= 0) return Infinity;
    const { entry, exit } = timesInDisc(motion, other, other.range - OVERSHOOT);
    const from = Math.max(toBorder > 0 ? toBorder / closingSpeed : 0, entry);
    return from <= exit && (closingSpeed >= 0 || from <= toBorder / closingSpeed) ? from : Infinity;
  }

  private timeToCoverage(motion: Motion, horizon: number): number {
    const end = positionAfter(motion, horizon);
    const candidates = this.index.search(
      Math.min(motion.x, end.x) - this.longestRange,
      Math.min(motion.y, end.y) - this.longestRange,
      Math.max(motion.x, end.x) + this.longestRange,
      Math.max(motion.y, end.y) + this.longestRange,
    );
    let earliest = horizon;
    for (const site of candidates) {
      const { entry, exit } = timesInDisc(
        motion,
        this.sites[site],
        this.sites[site].range - OVERSHOOT,
      );
      if (exit >= 0) earliest = Math.min(earliest, Math.max(entry, 0));
    }
    return earliest;
  }

  private nthNearest(site: number, rank: number): Site {
    if (rank === this.nearestSites[site].length) {
      const { x, y } = this.sites[site];
      // Appending, not replacing, keeps the order of equally distant sites during a search.
      const known = new Set(this.nearestSites[site]);
      const more = this.index.neighbors(
        x,
        y,
        rank + 16,
        Infinity,
        (s) => !known.has(this.sites[s]),
      );
      this.nearestSites[site] = [...known, ...more.map((other) => this.sites[other])];
    }
    return this.nearestSites[site][rank];
  }
}

/**
 * How far from `here` a site can be and still become the nearer one within `seconds`: by the
 * triangle inequality, twice the user's own greatest distance from `here`.
 */
function searchRadius(here: Site, motion: Motion, seconds: number): number {
  return 2 * Math.max(distance(here, motion), distance(here, positionAfter(motion, seconds)));
}

export function sitesOf({ nodes }: Pick<Network, 'nodes'>): Site[] {
  return nodes.flatMap(({ position, access, range = Infinity }, node) =>
    position && access ? { node, x: position.x, y: position.y, range } : [],
  );
}

/** Of sites at one point, a later one counts only if its range is longer. */
function distinctSites(sites: readonly Site[]): Site[] {
  const rangeAt = new Map<string, number>();
  return sites.filter(({ x, y, range }) => {
    const place = `${x} ${y}`;
    if (range <= (rangeAt.get(place) ?? 0)) return false;
    rangeAt.set(place, range);
    return true;
  });
}

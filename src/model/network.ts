import { IdList, NONE, type Ids } from '../core/ids.js';

/** The content server, where a node index is expected. */
export const ORIGIN = -1;
export const ORIGIN_ID = 'origin';

/** Metres east and north. */
export interface Point {
  readonly x: number;
  readonly y: number;
}

/** Bandwidth in bit/s, latency in seconds. */
export interface Wire {
  readonly bandwidth: number;
  readonly latency: number;
}

/** A mobile edge node or the base station, with the cell that it serves. */
export interface EdgeNode {
  readonly id: string;
  /** Bytes; the paper's s_n. */
  readonly storage: number;
  /** `bandwidth` is per download (the paper's b_n); `capacity` is the cell's, maybe Infinity. */
  readonly access: Wire & { readonly capacity: number };
  readonly position?: Point;
  /** Metres; unlimited if absent. */
  readonly range?: number;
}

/** A full-duplex link between two nodes; its bandwidth is the paper's l_n^m. */
export interface Link extends Wire {
  readonly between: readonly [number, number];
}

export interface Topology {
  readonly nodes: readonly EdgeNode[];
  /** At most one per pair of nodes, and one from every other node to the base station. */
  readonly links: readonly Link[];
  readonly baseStation: number;
  /** From the origin to the base station; its bandwidth is the paper's B. */
  readonly backhaul: Wire;
}

/** What transfers compete for: the backhaul, one direction of a link, or a cell's radio. */
export interface Channel extends Wire {
  readonly kind: 'backhaul' | 'link' | 'access';
  /** A node, or ORIGIN. */
  readonly from: number;
  /** The receiving node; for an access channel, the node whose users receive. */
  readonly to: number;
  /** What all its transfers get together, where `bandwidth` is the most that one gets. */
  readonly capacity: number;
}

/** Channels that a transfer crosses, in order. Ids are dense over a network's paths. */
export interface Path {
  readonly id: number;
  readonly hops: readonly number[];
  /** Summed over the hops. */
  readonly latency: number;
  /** Summed over the hops when each is idle. */
  readonly secondsPerByte: number;
}

/** The path from a source to a user in a cell. Ids are dense over a network's routes. */
export interface Route extends Path {
  /** A node, or ORIGIN. */
  readonly source: number;
  readonly cell: number;
  /** The same without the access hop: from the source to the cell's node. */
  readonly fetch: Path;
}

/** Every way into one cell. */
export interface CellRoutes {
  readonly local: Route;
  /** One per linked node, in node order. */
  readonly linked: readonly Route[];
  /** The one of `linked` that starts at the base station; `local` in the base station's cell. */
  readonly baseStation: Route;
  readonly origin: Route;
}

/** The index of the backhaul among a network's channels. */
export const BACKHAUL = 0;

/** The time to send `bytes` hop by hop when nothing else is on the path. */
export function idleTime(path: Path, bytes: number): number {
  return path.latency + bytes * path.secondsPerByte;
}

/** A topology with its channels and routes worked out. */
export class Network implements Topology {
  readonly nodes: readonly EdgeNode[];
  readonly links: readonly Link[];
  readonly baseStation: number;
  readonly backhaul: Wire;
  readonly ids: Ids;
  /** The backhaul, then each node's access channel, then both directions of each link. */
  readonly channels: readonly Channel[];
  readonly routes: readonly Route[];
  readonly cells: readonly CellRoutes[];

  constructor({ nodes, links, baseStation, backhaul }: Topology) {
    this.nodes = nodes;
    this.links = links;
    this.baseStation = baseStation;
    this.backhaul = backhaul;
    this.ids = new IdList(nodes.map((node) => node.id));
    this.channels = [
      channel('backhaul', ORIGIN, baseStation, backhaul),
      ...nodes.map(({ access }, node) => channel('access', node, node, access, access.capacity)),
      ...links.flatMap((link) => {
        const [a, b] = link.between;
        return [channel('link', a, b, link), channel('link', b, a, link)];
      }),
    ];

    const incoming = nodes.map((): number[] => []);
    this.channels.forEach(({ kind, to }, index) => kind === 'link' && incoming[to].push(index));
    const routes: Route[] = [];
    const routeCount = 2 * (nodes.length + links.length);
    this.cells = incoming.map((channels, cell) => {
      const add = (source: number, hops: readonly number[]): Route => {
        const id = routes.length;
        const fetch = this.path(routeCount + id, hops);
        const path = this.path(id, [...hops, accessChannel(cell)]);
        const { latency, secondsPerByte } = path;
        routes.push({ id, hops: path.hops, latency, secondsPerByte, source, cell, fetch });
        return routes[id];
      };
      const local = add(cell, []);
      const linked = channels
        .sort((a, b) => this.channels[a].from - this.channels[b].from)
        .map((index) => add(this.channels[index].from, [index]));
      const viaBase = linked.find((route) => route.source === baseStation) ?? local;
      const origin = add(ORIGIN, [BACKHAUL, ...viaBase.fetch.hops]);
      return { local, linked, baseStation: viaBase, origin };
    });
    this.routes = routes;
  }

  /** The id of a node, or `origin`. */
  nameOf(source: number): string {
    return source === ORIGIN ? ORIGIN_ID : this.nodes[source].id;
  }

  /** The channel from one node to another, or NONE. */
  channelBetween(from: number, to: number): number {
    return this.cells[to].linked.find((route) => route.source === from)?.hops[0] ?? NONE;
  }

  /** A channel as users read it: `backhaul`, `bs -> a` or `a access`. */
  channelName(index: number): string {
    const { kind, from, to } = this.channels[index];
    if (kind === 'backhaul') return 'backhaul';
    return kind === 'link'
      ? `${this.nameOf(from)} -> ${this.nameOf(to)}`
      : `${this.nameOf(to)} access`;
  }

  private path(id: number, hops: readonly number[]): Path {
    let latency = 0;
    let secondsPerByte = 0;
    for (const hop of hops) {
      latency += this.channels[hop].latency;
      secondsPerByte += 8 / this.channels[hop].bandwidth;
    }
    return { id, hops, latency, secondsPerByte };
  }
}

export function accessChannel(cell: number): number {
  return 1 + cell;
}

function channel(
  kind: Channel['kind'],
  from: number,
  to: number,
  { bandwidth, latency }: Wire,
  capacity = bandwidth,
): Channel {
  return { kind, from, to, bandwidth, latency, capacity };
}

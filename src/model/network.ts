import { firstAbove } from '../core/arrays.js';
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

/** The users who are at most `within` metres from a node, and not in an inner ring, get this rate. */
export interface Ring {
  readonly within: number;
  readonly bandwidth: number;
}

/** From a node to its users. `bandwidth` is per download (the paper's b_n). */
export interface Access extends Wire {
  /** The whole cell's; maybe Infinity. */
  readonly capacity: number;
  /** Innermost first. With them, `bandwidth` is the last one's, and downloads share airtime. */
  readonly rings?: readonly Ring[];
}

/** A mobile edge node, a base station or a router. */
export interface EdgeNode {
  readonly id: string;
  /** Bytes; the paper's s_n. */
  readonly storage: number;
  /** Absent if it has no users, and so no cell. */
  readonly access?: Access;
  readonly position?: Point;
  /** Metres; unlimited if absent. */
  readonly range?: number;
}

/** A full-duplex link between two nodes; its bandwidth is the paper's l_n^m. */
export interface Link extends Wire {
  readonly between: readonly [number, number];
}

/** A link from the origin to a node. All of them count as backhaul; the paper's B is one's bandwidth. */
export interface Gateway extends Wire {
  readonly node: number;
}

export interface Topology {
  readonly nodes: readonly EdgeNode[];
  /** At most one per pair of nodes. */
  readonly links: readonly Link[];
  readonly gateways: readonly Gateway[];
  /** Asks for the paper's paths. This node is then the one gateway, and is linked to all others. */
  readonly baseStation?: number;
  /** Whether a request first travels to its source, which takes the latency of its route. */
  readonly roundTrip?: boolean;
}

/**
 * What transfers compete for: a gateway's backhaul, one direction of a link, or a cell's radio
 * or one ring of it.
 */
export interface Channel extends Wire {
  readonly kind: 'backhaul' | 'link' | 'access';
  /** A node, or ORIGIN. */
  readonly from: number;
  /** The receiving node; for an access channel, the node whose users receive. */
  readonly to: number;
  /** What all its transfers get together, where `bandwidth` is the most that one gets. */
  readonly capacity: number;
  /** Of a ring, the channel of the cell's innermost one. A medium's channels share its time. */
  readonly medium?: number;
}

/** A graph with its channels numbered. It knows who is next to whom; paths come from a `Router`. */
export class Network implements Topology {
  readonly nodes: readonly EdgeNode[];
  readonly links: readonly Link[];
  readonly gateways: readonly Gateway[];
  readonly baseStation?: number;
  readonly roundTrip: boolean;
  readonly ids: Ids;
  /** The nodes that have users, ascending. */
  readonly cells: readonly number[];
  /** Present in a star, however it was written: its one gateway, where all nodes have users. */
  readonly hub?: number;
  /** Each gateway's backhaul, then each cell's access channels, then both directions of each link. */
  readonly channels: readonly Channel[];
  /** Per node, the nodes that it is linked to, ascending. */
  readonly neighbours: readonly (readonly number[])[];
  /** Per node, the channel from each of its `neighbours`. */
  readonly incoming: readonly (readonly number[])[];
  private readonly accessChannels: Int32Array;

  constructor({ nodes, links, gateways, baseStation, roundTrip = false }: Topology) {
    this.nodes = nodes;
    this.links = links;
    this.gateways = gateways;
    this.baseStation = baseStation;
    this.roundTrip = roundTrip;
    this.cells = nodes.flatMap(({ access }, node) => (access ? node : []));
    this.ids = new IdList(nodes.map((node) => node.id));
    const channels = (this.channels = [
      ...gateways.map((gateway) => channel('backhaul', ORIGIN, gateway.node, gateway)),
      ...accessChannelsOf(nodes, gateways.length),
      ...links.flatMap((link) => {
        const [a, b] = link.between;
        return [channel('link', a, b, link), channel('link', b, a, link)];
      }),
    ]);
    const incoming = nodes.map((): number[] => []);
    channels.forEach(({ kind, to }, index) => kind === 'link' && incoming[to].push(index));
    this.incoming = incoming.map((own) => own.sort((a, b) => channels[a].from - channels[b].from));
    this.neighbours = incoming.map((own) => own.map((index) => channels[index].from));
    this.accessChannels = new Int32Array(nodes.length).fill(NONE);
    channels.forEach(
      ({ kind, to }, index) => kind === 'access' && (this.accessChannels[to] = index),
    );
    const [{ node: first }] = gateways;
    const isLinkedToAll = gateways.length === 1 && incoming[first].length === nodes.length - 1;
    this.hub = isLinkedToAll && this.cells.length === nodes.length ? first : undefined;
  }

  /** The id of a node, or `origin`. */
  nameOf(source: number): string {
    return source === ORIGIN ? ORIGIN_ID : this.nodes[source].id;
  }

  /** NONE for a node without users. Beyond its last ring, and by default, it is that ring's. */
  accessChannel(node: number, ring?: number): number {
    const last = this.accessChannels[node];
    return ring === undefined ? last : Math.min(last, (this.channels[last].medium ?? last) + ring);
  }

  /** Whether the node has neither users nor storage. */
  onlyForwards(node: number): boolean {
    return !this.nodes[node].access && this.nodes[node].storage === 0;
  }

  /** The channel from one node to another, or NONE. */
  channelBetween(from: number, to: number): number {
    const index = firstAbove(this.neighbours[to], from) - 1;
    return index >= 0 && this.neighbours[to][index] === from ? this.incoming[to][index] : NONE;
  }

  /** The other direction of a link's channel. */
  reverseOf(index: number): number {
    const firstLink = this.channels.length - 2 * this.links.length;
    return firstLink + ((index - firstLink) ^ 1);
  }

  /** Like `resourceName`, but a ring is told from the others: `a access within 50 m`. */
  channelName(index: number): string {
    const { medium, to } = this.channels[index];
    const ring = medium === undefined ? medium : this.nodes[to].access?.rings?.[index - medium];
    return (
      this.resourceName(index) + (ring ? ` within ${Number(ring.within.toPrecision(6))} m` : '')
    );
  }

  /** What a channel loads, as users read it: `backhaul`, `bs -> a` or `a access`. */
  resourceName(index: number): string {
    const { kind, from, to } = this.channels[index];
    if (kind === 'backhaul' && this.gateways.length === 1) return 'backhaul';
    return kind === 'access'
      ? `${this.nameOf(to)} access`
      : `${this.nameOf(from)} -> ${this.nameOf(to)}`;
  }
}

function accessChannelsOf(nodes: readonly EdgeNode[], first: number): Channel[] {
  const channels: Channel[] = [];
  nodes.forEach(({ access }, node) => {
    if (!access) return;
    const { latency, capacity, rings } = access;
    const medium = first + channels.length;
    if (!rings) channels.push(channel('access', node, node, access, capacity));
    for (const { bandwidth } of rings ?? [])
      channels.push(channel('access', node, node, { bandwidth, latency }, bandwidth, medium));
  });
  return channels;
}

function channel(
  kind: Channel['kind'],
  from: number,
  to: number,
  { bandwidth, latency }: Wire,
  capacity = bandwidth,
  medium?: number,
): Channel {
  return { kind, from, to, bandwidth, latency, capacity, medium };
}

import { InputError, quote } from '../../core/errors.js';
import { counted, parseQuantity, type Quantity } from '../../core/units.js';
import { isOnEarth } from '../geo.js';
import { LIMITS } from '../limits.js';
import { option, warnAbout } from '../options.js';
import { plainName } from '../table/column-names.js';
import { FileError } from '../text/bad-rows.js';
import type { Input } from '../text/input.js';
import { isObject } from '../text/json.js';

/** What a file marks a node as. ndnSIM's `gateway` joins leaves to the backbone. */
export type NodeRole = 'backbone' | 'gateway' | 'leaf' | 'border' | 'external';

export interface FileNode {
  readonly id: string;
  readonly label?: string;
  readonly role?: NodeRole;
  readonly latitude?: number;
  readonly longitude?: number;
  /** Metres. */
  readonly x?: number;
  readonly y?: number;
  readonly range?: number;
}

interface FileLink {
  /** Indexes into the nodes. */
  readonly between: [number, number];
  /** Bit/s, seconds and metres. */
  bandwidth?: number;
  latency?: number;
  metres?: number;
}

/** What a graph or a site list says: distinct nodes, and a link for each linked pair of them. */
export interface TopologyFile {
  readonly format: string;
  readonly kind: 'graph' | 'sites';
  readonly nodes: FileNode[];
  readonly links: FileLink[];
}

export type Graph = Omit<TopologyFile, 'format'>;

/** Gives nothing for a topology in jocad's own format. */
export type TopologyReader = (input: Input) => Promise<Graph | undefined>;

/** The attributes of a graph, a node or an edge, by name. */
export type Attributes = Map<string, string>;

/** The attribute names for each of ours, in order of preference. `dist` is TopoHub's, in km. */
const NAMES = {
  label: ['label', 'name'],
  latitude: ['latitude', 'lat'],
  longitude: ['longitude', 'lon', 'lng', 'long'],
  x: ['x'],
  y: ['y'],
  range: ['range'],
  bandwidth: ['linkspeedraw', 'bandwidth', 'capacity', 'bw', 'speed'],
  latency: ['latency', 'delay'],
  distance: ['dist'],
};
type Name = keyof typeof NAMES;

/** Splits an entry of `columns`, such as `bw(Mbps)`, into an attribute and its unit. */
export function splitUnit(given: string | number): [attribute: string, unit?: string] {
  const [, attribute, unit] = /^(.*?)\s*(?:\((.*)\))?$/s.exec(String(given)) ?? [];
  return [attribute, unit];
}

interface Edge extends Omit<FileLink, 'between'> {
  readonly source: string;
  readonly target: string;
  readonly isDirected: boolean;
}

/** Collects the nodes and edges of a graph file, whatever its syntax. */
export class GraphBuilder {
  private readonly nodes: FileNode[] = [];
  private readonly indexes = new Map<string, number>();
  private readonly edges: Edge[] = [];
  private readonly names = { ...NAMES };
  private readonly units: Partial<Record<Name, string>>;
  /** The attribute that each of ours was last read from. */
  private readonly sources: Partial<Record<Name, string>> = {};

  /** @param units Those of bare numbers, where the format fixes them. */
  constructor(
    private readonly input: Input,
    units: Partial<Record<Name, string>> = {},
    columns = input.options.columns ?? {},
  ) {
    this.units = { distance: 'km', ...units };
    for (const [name, attribute] of Object.entries(columns)) {
      if (!Object.hasOwn(NAMES, name)) {
        throw new InputError(
          `${option('columns')} names ${quote(name)}, which a graph does not have. Choose from: ${Object.keys(NAMES).join(', ')}.`,
        );
      }
      const [given, unit] = splitUnit(attribute);
      this.names[name as Name] = given === 'none' ? [] : [plainName(given)];
      this.units[name as Name] = unit ?? this.units[name as Name];
    }
  }

  /** FNSS states its units once for the whole graph. Comes before the edges. */
  readUnits(attributes: Attributes): void {
    const plain = plainKeys(attributes);
    this.units.bandwidth ??= plain.get('capacityunit');
    this.units.latency ??= plain.get('delayunit');
  }

  /** For formats in which an edge may be the only mention of a node. */
  addMissingNodes(...ids: string[]): void {
    for (const id of ids) if (!this.indexes.has(id)) this.addNode(id, new Map());
  }

  addNode(id: string | undefined, attributes: Attributes, role?: NodeRole): void {
    if (id === undefined || id === '') throw new InputError('This node has no id.');
    if (this.indexes.has(id)) throw new InputError(`The node id ${quote(id)} is used twice.`);
    checkCount(this.nodes.length, LIMITS.nodes, 'node');
    const plain = plainKeys(attributes);
    const [latitude, longitude, x, y] = (['latitude', 'longitude', 'x', 'y'] as const).map(
      (name) => {
        const text = this.text(plain, name);
        const value = Number(text?.replace(',', '.'));
        if (text !== undefined && !Number.isFinite(value))
          throw new InputError(`The ${name} ${quote(text)} is not a number.`);
        return value;
      },
    );
    const range = this.quantity(plain, 'range', 'distance');
    const label = this.text(plain, 'label');
    const position = Number.isNaN(latitude + longitude)
      ? Number.isNaN(x + y)
        ? {}
        : { x, y }
      : { latitude, longitude };
    this.indexes.set(id, this.nodes.length);
    // The Topology Zoo marks the nodes of other networks.
    if (plain.get('internal') === '0') role ??= 'external';
    this.nodes.push({
      id,
      ...(label && { label }),
      ...(role && { role }),
      ...position,
      ...(range && { range }),
    });
  }

  addEdge(
    source: string | undefined,
    target: string | undefined,
    attributes: Attributes,
    isDirected: boolean,
  ): void {
    if (source === undefined || target === undefined)
      throw new InputError('This edge has no source or no target.');
    checkCount(this.edges.length, LIMITS.links, 'edge');
    const plain = plainKeys(attributes);
    const [zooSpeed, zooUnit] = [plain.get('linkspeed'), plain.get('linkspeedunits')];
    if (
      !plain.has('linkspeedraw') &&
      /^[\d.]+$/.test(zooSpeed ?? '') &&
      /^[KMGT]$/.test(zooUnit ?? '')
    ) {
      plain.set('linkspeedraw', `${zooSpeed}${zooUnit}bps`);
    }
    // Files write 0 for a speed that is not known.
    const bandwidth = this.quantity(plain, 'bandwidth', 'bandwidth') || undefined;
    const latency = this.quantity(plain, 'latency', 'duration');
    const metres = this.quantity(plain, 'distance', 'distance');
    this.edges.push({ source, target, isDirected, bandwidth, latency, metres });
  }

  finish(): Graph {
    const links = this.links();
    const warnOfUnit = (name: Name, base: string, unit: string): void =>
      warnAbout(
        this.input,
        `The ${name} of links is read in ${base}, which looks wrong. If it is in another unit, set ${option('columns')} like ${name}=${this.sources[name]}(${unit}).`,
      );
    if (!this.units.bandwidth && links.some(({ bandwidth = Infinity }) => bandwidth < 9600))
      warnOfUnit('bandwidth', 'bit/s', 'Mbps');
    if (!this.units.latency && links.some(({ latency = 0 }) => latency >= 1))
      warnOfUnit('latency', 'seconds', 'ms');
    return { kind: 'graph', nodes: this.placedNodes(), links };
  }

  /** Some collections, such as TopoHub's, call the coordinates of a drawing `lat` and `lon`. */
  private placedNodes(): FileNode[] {
    const { nodes } = this;
    const off = nodes.find(({ latitude = 0, longitude = 0 }) => !isOnEarth(latitude, longitude));
    if (!off) return nodes;
    const warning = `The latitude and longitude of node ${quote(off.id)} are no place on Earth, so those of all nodes are read as metres on a plane.`;
    warnAbout(this.input, warning);
    return nodes.map(({ latitude, longitude, ...node }) =>
      latitude === undefined ? node : { ...node, x: longitude, y: latitude },
    );
  }

  /** Parallel edges add up. The two directions of a directed pair are one full-duplex link. */
  private links(): FileLink[] {
    const pairs = new Map<number, { link: FileLink; up: number; down: number }>();
    for (const { source, target, isDirected, bandwidth = 0, latency, metres } of this.edges) {
      const [from, to] = [this.indexOf(source), this.indexOf(target)];
      if (from === to) continue;
      const key = Math.min(from, to) * this.nodes.length + Math.max(from, to);
      const pair = pairs.get(key) ?? { link: { between: [from, to] }, up: 0, down: 0 };
      pairs.set(key, pair);
      const { link } = pair;
      if (!isDirected || from < to) pair.up += bandwidth;
      if (!isDirected || from > to) pair.down += bandwidth;
      if (bandwidth > 0) link.bandwidth = Math.max(pair.up, pair.down);
      if (latency !== undefined) link.latency = Math.min(latency, link.latency ?? Infinity);
      if (metres !== undefined) link.metres = Math.min(metres, link.metres ?? Infinity);
    }
    return [...pairs.values()].map(({ link }) => link);
  }

  private indexOf(id: string): number {
    const index = this.indexes.get(id);
    if (index !== undefined) return index;
    throw new InputError(
      `An edge names the node ${quote(id)}, which the file does not have. Add the node or remove the edge.`,
    );
  }

  private text(plain: Attributes, name: Name): string | undefined {
    const attribute = this.names[name].find((known) => plain.has(known));
    return attribute === undefined ? undefined : plain.get((this.sources[name] = attribute));
  }

  private quantity(plain: Attributes, name: Name, quantity: Quantity): number | undefined {
    const text = this.text(plain, name);
    if (text === undefined) return undefined;
    const value = parseQuantity(
      /\d$/.test(text) ? text + (this.units[name] ?? '') : text,
      quantity,
    );
    if (value < 0) throw new InputError(`The ${name} ${quote(text)} is negative.`);
    return value;
  }
}

/** The text and the numbers among an object's members. */
export function attributesOf(object: unknown): Attributes {
  const entries = isObject(object) ? Object.entries(object) : [];
  return new Map(
    entries.flatMap(([name, value]) =>
      typeof value === 'string' || typeof value === 'number' ? [[name, String(value)]] : [],
    ),
  );
}

/** The attributes that have a value, under their plain names. */
function plainKeys(attributes: Attributes): Attributes {
  const plain: Attributes = new Map();
  for (const [name, value] of attributes) {
    if (!/^(|None|nan)$/i.test(value.trim())) plain.set(plainName(name), value.trim());
  }
  return plain;
}

export function checkCount(count: number, limit: number, noun: string): void {
  if (count >= limit)
    throw new FileError(
      `The file has more than ${counted(limit, noun)}, the limit. Cut it down to the area that you study.`,
    );
}

/*
 * Draws the map, for its SVG file and in the browser. The page holds this file's compiled text,
 * so it may import nothing but types.
 */
import type { Point } from '../../model/network.js';
import type { MapData, MapFrame } from './data.js';

/** An SVG element. */
export interface Shape {
  readonly tag: 'line' | 'circle' | 'rect' | 'text';
  readonly attributes: Readonly<Record<string, string | number>>;
  readonly text?: string;
}

interface Scene {
  readonly height: number;
  readonly shapes: readonly Shape[];
}

/** From each utilisation upwards. Busier is darker and thicker, so it reads without colour. */
const LOAD_STEPS = [
  { from: 0, stroke: '#d3d9e1', width: 1 },
  { from: 5, stroke: '#f2c46d', width: 2 },
  { from: 25, stroke: '#e8833a', width: 3 },
  { from: 50, stroke: '#bd3a3f', width: 4 },
  { from: 80, stroke: '#4a0c4f', width: 5.5 },
];
const NODE_COLOUR = '#5f6e84';
const MAX_LABELLED = 24;
const MAX_CIRCLES = 600;
const LONGEST_ID = 14;
/** Pixels above the nodes, for the origin. */
const TOP = 84;

/** A node in pixels. */
interface NodeMark extends Point {
  readonly node: number;
  readonly radius: number;
}

/** @param selected A node to mark with a ring. */
export function sceneOf(data: MapData, frame: MapFrame, width: number, selected?: number): Scene {
  const { points, gateways, maxUsers } = data;
  const isSmall = points.length <= MAX_LABELLED;
  const { x: across, y: down } = data.extent;
  const [tallest, side] = isSmall ? [340, 44] : [560, 14];
  const scale = Math.min((width - 2 * side) / (across || 0.5), tallest / (down || 0.5));
  // As if the nodes were spread evenly, over the area or along a line.
  const spacing = scale * Math.max(Math.sqrt((across * down) / points.length), 1 / points.length);
  const largest = Math.max(3, Math.min(20, 0.36 * spacing));
  const marks = points.map(({ x, y }, node) => {
    const smallest = isSmall || gateways.includes(node) ? 5 : 1.5;
    return {
      node,
      x: tenths(width / 2 + scale * (x - across / 2)),
      y: tenths(TOP + scale * y),
      radius: Math.max(smallest, largest * Math.sqrt(frame.users[node] / (maxUsers || 1))),
    };
  });
  // Last is on top, and has the first claim to room for its label.
  const rank = ({ node }: NodeMark): number =>
    node === selected ? 2 : Number(gateways.includes(node));
  const ordered = marks.toSorted((one, other) => rank(one) - rank(other));

  const legend = legendOf(data, width, TOP + scale * down + (isSmall ? 70 : 36), scale);
  const shapes = [
    ...rangeShapes(data, marks, scale),
    ...linkShapes(data, frame, marks, largest),
    ...backhaulShapes(data, frame, marks, width),
    ...ordered.flatMap((mark) => nodeShapes(data, frame, mark, mark.node === selected)),
    ...(isSmall ? labelShapes(data, frame, ordered.toReversed(), width) : []),
    ...legend.shapes,
  ];
  return { height: legend.height, shapes };
}

/** Overlaps come out darker. A crowded map has only the outermost few of each node's rings. */
function rangeShapes(
  { radii, metres }: MapData,
  marks: readonly NodeMark[],
  scale: number,
): Shape[] {
  if (metres === null) return [];
  const line = { stroke: '#9cc0dc', 'stroke-width': 0.6 };
  const shaded = { ...line, fill: '#0a5f96', 'fill-opacity': 0.05 };
  const shown = Math.max(1, Math.floor(MAX_CIRCLES / marks.length));
  return marks.flatMap(({ node, x, y }) =>
    radii[node]
      // A range that covers the whole map would only hide it.
      .filter((radius) => radius <= metres / 2)
      .slice(-shown)
      .map((radius) =>
        disc(
          x,
          y,
          (scale * radius) / metres,
          radius === radii[node].at(-1) ? shaded : { ...line, fill: 'none' },
        ),
      ),
  );
}

function linkShapes(
  { links, isStar, gateways: [baseStation] }: MapData,
  frame: MapFrame,
  marks: readonly NodeMark[],
  largest: number,
): Shape[] {
  const isSmall = marks.length <= MAX_LABELLED;
  return links
    .map(([a, b], link) => ({ a, b, load: Math.max(frame.forward[link], frame.backward[link]) }))
    .sort((one, other) => one.load - other.load)
    .map(({ a, b, load }) => {
      if (isSmall || !isStar || (a !== baseStation && b !== baseStation))
        return linkLine(marks[a], marks[b], load, isSmall ? 1 : 0.7);
      // Hundreds of spokes would hide everything else, so each becomes a rim around its node.
      const { x, y, radius } = marks[a === baseStation ? b : a];
      const { stroke, width } = stepOf(load);
      return disc(x, y, radius + Math.min(1.2, largest / 5) * width, { fill: stroke });
    });
}

/** The origin stands above the network, where the backhaul keeps clearest of the other links. */
function backhaulShapes(
  { gateways }: MapData,
  { backhaul }: MapFrame,
  marks: readonly NodeMark[],
  width: number,
): Shape[] {
  const base = marks[gateways[0]];
  const bearing = ({ x, y }: Point): number => Math.atan2(x - base.x, base.y - y);
  const taken = marks.filter((mark) => mark !== base).map(bearing);
  const clearance = (at: Point): number =>
    taken.reduce((least, other) => Math.min(least, Math.abs(other - bearing(at))), 0.3);
  const origin = [0, -50, 50, -100, 100]
    .map((offset) => ({ x: Math.max(70, Math.min(width - 70, base.x + offset)), y: 28 }))
    .reduce((best, other) => (clearance(other) > clearance(best) + 0.02 ? other : best));
  const busiest = Math.max(...backhaul.map(Number));
  const load =
    backhaul[0] === null ? '' : `, ${gateways.length > 1 ? 'busiest ' : ''}backhaul ${busiest}%`;
  return [
    ...gateways.map((node, gateway) => linkLine(origin, marks[node], backhaul[gateway] ?? 0, 1)),
    square(origin.x, origin.y, 6, { fill: '#b8c0cc' }),
    ...textWithHalo(origin.x, origin.y - 13, `origin${load}`),
  ];
}

function nodeShapes(
  { gateways }: MapData,
  frame: MapFrame,
  mark: NodeMark,
  isSelected: boolean,
): Shape[] {
  const { node, x, y, radius } = mark;
  const fill = frame.held[node] > 0 ? NODE_COLOUR : '#fff';
  const appearance = { fill, stroke: NODE_COLOUR, 'data-node': node };
  const ring = { fill: 'none', stroke: '#0a5f96', 'stroke-width': 2 };
  return [
    // The square has the area of the disc.
    gateways.includes(node)
      ? square(x, y, 0.89 * radius, appearance)
      : disc(x, y, radius, appearance),
    ...(isSelected ? [disc(x, y, 1.2 * radius + 4, ring)] : []),
  ];
}

/** Each label goes below its node, or above it, or is left out if others have taken both. */
function labelShapes(
  { ids, maxUsers }: MapData,
  frame: MapFrame,
  marks: readonly NodeMark[],
  width: number,
): Shape[] {
  const placed: (Point & { half: number })[] = [];
  return marks.flatMap(({ node, x, y, radius }) => {
    const id = Array.from(ids[node]);
    const name = (id.length > LONGEST_ID ? [...id.slice(0, 6), '…', ...id.slice(-6)] : id).join('');
    const text = maxUsers > 0 ? `${name} (${frame.users[node]})` : name;
    const half = 3.8 * text.length;
    const at = [y + 1.2 * radius + 18, y - 1.2 * radius - 9]
      .map((baseline) => ({ x: Math.max(half, Math.min(width - half, x)), y: baseline, half }))
      .find((own) =>
        placed.every(
          (other) =>
            Math.abs(other.y - own.y) > 14 || Math.abs(other.x - own.x) > other.half + half,
        ),
      );
    if (!at) return [];
    placed.push(at);
    return textWithHalo(at.x, at.y, text);
  });
}

/** The legend, and a scale bar where the map is to scale. */
function legendOf(
  { ids, metres, maxUsers, isStar, radii }: MapData,
  width: number,
  top: number,
  scale: number,
): Scene {
  const step = Math.min(66, (width - 8) / LOAD_STEPS.length);
  const shapes = [
    caption(4, top, 'Link utilisation, busier direction (%)'),
    ...LOAD_STEPS.flatMap(({ from }, index) => {
      const [x, y] = [4 + index * step, top + 12];
      const text = `${from}–${LOAD_STEPS[index + 1]?.from ?? 100}`;
      return [linkLine({ x, y }, { x: x + step - 8, y }, from, 1), caption(x, y + 18, text)];
    }),
    square(9, top + 50, 5, { fill: NODE_COLOUR }),
    caption(20, top + 54, isStar ? 'Base station' : 'Gateway'),
    disc(112, top + 50, 5, { fill: '#fff', stroke: NODE_COLOUR }),
    caption(122, top + 54, 'Empty cache'),
    caption(
      4,
      top + 74,
      maxUsers > 0
        ? `Area${ids.length > MAX_LABELLED ? '' : ' and number'}: users, at most ${maxUsers}`
        : '',
    ),
  ];
  const notes = [
    ...(isStar && ids.length > MAX_LABELLED ? ['Rim: the link to the base station'] : []),
    ...(metres !== null && radii.some(({ length }) => length > 0)
      ? ['Shaded: ranges, with a line for each ring']
      : []),
  ];
  shapes.push(...notes.map((text, line) => caption(4, top + 94 + 20 * line, text)));
  if (metres !== null) {
    const longest = (90 * metres) / scale;
    const power = 10 ** Math.floor(Math.log10(longest));
    const length = power * ([5, 2].find((digit) => digit * power <= longest) ?? 1);
    const [right, y] = [width - 4, top + 50];
    const left = tenths(right - (scale * length) / metres);
    const text = length >= 1000 ? `${length / 1000} km` : `${Number(length.toPrecision(1))} m`;
    shapes.push(
      { tag: 'line', attributes: { x1: left, x2: right, y1: y, y2: y, stroke: NODE_COLOUR } },
      { tag: 'text', attributes: { x: right, y: y + 16, 'text-anchor': 'end' }, text },
    );
  }
  return { height: Math.ceil(top + 82 + 20 * notes.length), shapes };
}

function stepOf(load: number): (typeof LOAD_STEPS)[number] {
  return LOAD_STEPS.findLast((step) => load >= step.from) ?? LOAD_STEPS[0];
}

function linkLine(from: Point, to: Point, load: number, thinning: number): Shape {
  const { stroke, width } = stepOf(load);
  const ends = { x1: from.x, y1: from.y, x2: to.x, y2: to.y };
  return { tag: 'line', attributes: { ...ends, stroke, 'stroke-width': tenths(width * thinning) } };
}

function disc(cx: number, cy: number, radius: number, appearance: Shape['attributes']): Shape {
  return { tag: 'circle', attributes: { cx, cy, r: tenths(radius), ...appearance } };
}

function square(x: number, y: number, half: number, appearance: Shape['attributes']): Shape {
  const side = tenths(2 * half);
  const box = { x: tenths(x - half), y: tenths(y - half), width: side, height: side };
  return { tag: 'rect', attributes: { ...box, ...appearance } };
}

function caption(x: number, y: number, text: string): Shape {
  return { tag: 'text', attributes: { x: tenths(x), y: tenths(y) }, text };
}

/** Twice, since not every program that reads SVG can paint a stroke below its fill. */
function textWithHalo(x: number, y: number, text: string): Shape[] {
  const attributes = { x: tenths(x), y: tenths(y), 'text-anchor': 'middle' };
  const halo = {
    stroke: '#fff',
    'stroke-width': 4,
    'stroke-linejoin': 'round',
    'aria-hidden': 'true',
  };
  return [
    { tag: 'text', attributes: { ...attributes, ...halo }, text },
    { tag: 'text', attributes, text },
  ];
}

function tenths(value: number): number {
  return Math.round(10 * value) / 10;
}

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

export interface Scene {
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
const NODE_COLOUR = '#2f3b4c';
const MOST_LABELLED = 24;
const LONGEST_ID = 14;
const TOP = 74;
const SIDE = 44;

/** @param selected A node to mark with a ring. */
export function sceneOf(data: MapData, frame: MapFrame, width: number, selected?: number): Scene {
  const { places, ids, links, baseStation, mostUsers } = data;
  const isSmall = ids.length <= MOST_LABELLED;
  const [across, down] = (['x', 'y'] as const).map((axis) =>
    places.reduce((most, place) => Math.max(most, place[axis]), 0),
  );
  const tallest = isSmall ? 340 : 560;
  const side = isSmall ? SIDE : 10;
  const scale = Math.min((width - 2 * side) / (across || 0.5), tallest / (down || 0.5));
  const points = places.map(({ x, y }) => ({
    x: tenths(width / 2 + scale * (x - across / 2)),
    y: tenths(TOP + scale * y),
  }));
  const largest = Math.max(
    3,
    Math.min(20, (0.3 * Math.min(width, tallest)) / Math.sqrt(ids.length)),
  );
  const radiusOf = (users: number): number =>
    tenths(Math.max(isSmall ? 5 : 1.5, largest * Math.sqrt(users / (mostUsers || 1))));

  const origin = { x: Math.max(16, points[baseStation].x - 110), y: 14 };
  const wires = links
    .map(([a, b], link) => ({ a, b, load: Math.max(frame.forth[link], frame.back[link]) }))
    .sort((one, other) => one.load - other.load)
    .flatMap(({ a, b, load }) => {
      if (isSmall || (a !== baseStation && b !== baseStation))
        return wire(points[a], points[b], load, isSmall ? 1 : 0.6);
      // Hundreds of spokes would hide everything else, so each becomes a rim around its node.
      const node = a === baseStation ? b : a;
      const { stroke, width } = stepOf(load);
      const radius = radiusOf(frame.users[node]) + (0.4 + largest / 14) * width;
      return disc(points[node].x, points[node].y, radius, { fill: stroke });
    });
  const order = ids.map((_, node) => node).filter((node) => node !== baseStation);
  const discs = [...order, baseStation].flatMap((node) => {
    const radius = Math.max(radiusOf(frame.users[node]), node === baseStation ? 5 : 0);
    const { x, y } = points[node];
    const look = {
      fill: frame.held[node] > 0 ? NODE_COLOUR : '#fff',
      stroke: NODE_COLOUR,
      'data-node': node,
    };
    const shapes = [
      node === baseStation ? square(x, y, 0.89 * radius, look) : disc(x, y, radius, look),
    ];
    if (node === selected)
      shapes.push(
        disc(x, y, 1.2 * radius + 4, { fill: 'none', stroke: '#0a5f96', 'stroke-width': 2 }),
      );
    return shapes;
  });
  const labels = (isSmall ? points : []).flatMap(({ x, y }, node) => {
    const id = Array.from(ids[node]);
    const name =
      id.length > LONGEST_ID ? `${id.slice(0, 6).join('')}…${id.slice(-6).join('')}` : ids[node];
    const text = mostUsers > 0 ? `${name} (${frame.users[node]})` : name;
    const inside = Math.max(4 * text.length, Math.min(width - 4 * text.length, x));
    return haloed(inside, y + 1.2 * radiusOf(frame.users[node]) + 18, text, 'middle');
  });

  const bottom = TOP + scale * down + (isSmall ? 62 : 30);
  const backhaul = frame.backhaul === null ? '' : `, backhaul ${frame.backhaul}%`;
  const key = keyOf(data, width, bottom, scale);
  return {
    height: key.height,
    shapes: [
      ...wires,
      wire(origin, points[baseStation], frame.backhaul ?? 0, 1),
      square(origin.x, origin.y, 6, { fill: '#8794a6' }),
      ...haloed(origin.x + 14, origin.y + 4, `origin${backhaul}`, 'start'),
      ...discs,
      ...labels,
      ...key.shapes,
    ],
  };
}

/** The legend, and a scale bar where places are true. */
function keyOf(
  { ids, metres, mostUsers }: MapData,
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
      return [wire({ x, y }, { x: x + step - 8, y }, from, 1), caption(x, y + 18, text)];
    }),
    square(9, top + 50, 5, { fill: NODE_COLOUR }),
    caption(20, top + 54, 'Base station'),
    disc(112, top + 50, 5, { fill: '#fff', stroke: NODE_COLOUR }),
    caption(122, top + 54, 'Empty cache'),
    caption(
      4,
      top + 74,
      mostUsers > 0
        ? `Area${ids.length > MOST_LABELLED ? '' : ' and number'}: users, at most ${mostUsers}`
        : '',
    ),
  ];
  const hasRims = ids.length > MOST_LABELLED;
  if (hasRims) shapes.push(caption(4, top + 94, 'Rim: the link to the base station'));
  if (metres !== null) {
    const length = 10 ** Math.floor(Math.log10((100 * metres) / scale));
    const [right, y] = [width - 4, top + 50];
    const left = tenths(right - (scale * length) / metres);
    const text = length >= 1000 ? `${length / 1000} km` : `${Number(length.toPrecision(1))} m`;
    shapes.push(
      { tag: 'line', attributes: { x1: left, x2: right, y1: y, y2: y, stroke: NODE_COLOUR } },
      { tag: 'text', attributes: { x: right, y: y + 16, 'text-anchor': 'end' }, text },
    );
  }
  return { height: Math.ceil(top + (hasRims ? 102 : 82)), shapes };
}

function stepOf(load: number): (typeof LOAD_STEPS)[number] {
  return LOAD_STEPS.findLast((step) => load >= step.from) ?? LOAD_STEPS[0];
}

function wire(from: Point, to: Point, load: number, thinning: number): Shape {
  const { stroke, width } = stepOf(load);
  const ends = { x1: from.x, y1: from.y, x2: to.x, y2: to.y };
  return { tag: 'line', attributes: { ...ends, stroke, 'stroke-width': tenths(width * thinning) } };
}

function disc(cx: number, cy: number, radius: number, look: Shape['attributes']): Shape {
  return { tag: 'circle', attributes: { cx, cy, r: tenths(radius), ...look } };
}

function square(x: number, y: number, half: number, look: Shape['attributes']): Shape {
  const side = tenths(2 * half);
  const box = { x: tenths(x - half), y: tenths(y - half), width: side, height: side };
  return { tag: 'rect', attributes: { ...box, ...look } };
}

function caption(x: number, y: number, text: string): Shape {
  return { tag: 'text', attributes: { x: tenths(x), y: tenths(y) }, text };
}

/** Twice, since not every program that reads SVG can paint a stroke below its fill. */
function haloed(x: number, y: number, text: string, anchor: 'start' | 'middle'): Shape[] {
  const attributes = { x: tenths(x), y: tenths(y), 'text-anchor': anchor };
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

import { InputError } from '../../core/errors.js';
import { counted } from '../../core/units.js';
import { option, warnAbout } from '../options.js';
import { plainName, SITE_ROLES } from '../table/column-names.js';
import { plainNumber } from '../table/numbers.js';
import { forEachItem } from '../text/bad-rows.js';
import { wholeText } from '../text/document.js';
import type { Input } from '../text/input.js';
import { isObject, parseJson } from '../text/json.js';
import { attributesOf, GraphBuilder, type Attributes, type Graph } from './graph.js';

/** The points of a GeoJSON FeatureCollection (RFC 7946: longitude first), as sites. */
export async function read(input: Input): Promise<Graph> {
  const { file, options } = input;
  const document = parseJson(await wholeText(input), file);
  if (!isObject(document) || !Array.isArray(document.features))
    throw new InputError('This JSON has no list of `features`. Name a GeoJSON FeatureCollection.');
  let others = 0;
  const sites = document.features.flatMap((feature): Attributes[] => {
    const { id, geometry, properties } = isObject(feature) ? feature : ({} as never);
    const points = pointsOf(geometry);
    if (points.length === 0) others++;
    const named = [...attributesOf(properties), ...attributesOf({ id })].map(
      ([name, value]) => [plainName(name), value] as const,
    );
    return points.map((point) => {
      const [longitude, latitude] = Array.isArray(point) ? (point as unknown[]) : [];
      return new Map([...named, ...attributesOf({ longitude, latitude })]);
    });
  });
  if (others > 0) warnAbout(input, `Left out ${counted(others, 'feature')} with no point.`);

  const { id: given, ...columns } = options.columns ?? {};
  const keys = given === undefined ? [...SITE_ROLES.id, ...SITE_ROLES.label] : [String(given)];
  const key = keys
    .map(plainName)
    .find((name) => new Set(sites.flatMap((site) => site.get(name) || [])).size === sites.length);
  if (key === undefined && given !== undefined && given !== 'none') {
    throw new InputError(
      `Not every point has a value of its own for the property ${given}. Name another in ${option('columns')}, or number the points with id=none.`,
    );
  }
  const graph = new GraphBuilder(input, {}, columns);
  forEachItem(input, 'point', sites, (site, index) => {
    for (const axis of ['longitude', 'latitude']) plainNumber(site.get(axis), axis);
    graph.addNode(key === undefined ? String(index + 1) : site.get(key), site);
  });
  return { ...graph.finish(), kind: 'sites' };
}

function pointsOf(geometry: unknown): unknown[] {
  if (!isObject(geometry) || !Array.isArray(geometry.coordinates)) return [];
  if (geometry.type === 'MultiPoint') return geometry.coordinates;
  return geometry.type === 'Point' && geometry.coordinates.length > 0 ? [geometry.coordinates] : [];
}

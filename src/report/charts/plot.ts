import * as Plot from '@observablehq/plot';
// The same library in one file, which loads faster.
import { parseHTML } from 'linkedom/worker';
import { element, markup, type Fragment } from '../markup.js';
import type { Drawing } from './chart.js';

const { document } = parseHTML('<html></html>');

/**
 * Renders with Plot. Plot numbers the ids of clips and line markers through the process, so the same
 * chart would not always give the same bytes. A clip therefore gets one fixed id, which only a chart
 * with a file to itself may use, and line markers must not be used.
 */
export function plot(options: Plot.PlotOptions & { readonly height: number }): Drawing {
  const svg = Plot.plot({ ...options, document });
  const marks = Array.from(svg.children).filter(({ localName }) => localName !== 'style');
  return {
    height: options.height,
    body: markup`<g text-anchor="middle">${marks.map(serialised)}</g>`,
  };
}

/** For marks whose coordinates are pixels. */
export const PIXELS = { type: 'identity', axis: null } as const;

/** The DOM's own serialiser writes HTML, which need not be valid XML. */
function serialised(node: Node): Fragment {
  if (node.nodeType === node.TEXT_NODE) return node.textContent;
  const { localName, attributes, childNodes } = node as Element;
  const kept = Array.from(attributes)
    .filter(({ name }) => !name.startsWith('aria-'))
    .map(({ name, value }): [string, string] => [
      name,
      value.replace(/(\.\d\d)\d+(?![\de])/g, '$1').replace(/plot-clip-\d+/, 'frame'),
    ]);
  // The DOM is HTML's, which has no capital letters.
  const tag = localName.replace('clippath', 'clipPath');
  return element(tag, Object.fromEntries(kept), Array.from(childNodes, serialised));
}

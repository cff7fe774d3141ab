/*
 * Runs in the browser and ties the map to its controls. The page holds this file's compiled text,
 * so it may import nothing but types. Ids reach the page as text nodes only.
 */
import type { MapData, MapFrame } from './data.js';
import type { sceneOf, Shape } from './scene.js';

const SVG = 'http://www.w3.org/2000/svg';
const MAX_LISTED_LINKS = 4;

export function attachMap(root: HTMLElement, draw: typeof sceneOf): void {
  const find = <T extends Element>(selector: string): T => root.querySelector(selector) as T;
  const data = JSON.parse(find('script').textContent) as MapData;
  const policy = find<HTMLSelectElement>('[name=policy]');
  const node = find<HTMLSelectElement>('[name=node]');
  const time = find<HTMLInputElement>('[name=time]');
  const svg = find<SVGSVGElement>('svg');
  let width = 0;

  const update = (): void => {
    const frame = data.frames[policy.selectedIndex][time.valueAsNumber];
    const { height, shapes } = draw(data, frame, width, node.selectedIndex);
    svg.setAttribute('viewBox', `0 0 ${width} ${height}`);
    svg.replaceChildren(...shapes.map(svgElementOf));
    find('output').textContent = data.times[time.valueAsNumber];
    time.setAttribute('aria-valuetext', data.times[time.valueAsNumber]);
    find('dl').replaceChildren(
      ...factsOf(data, frame, node.selectedIndex).flatMap(([term, lines]) => [
        textElement('dt', term),
        ...lines.map((line) => textElement('dd', line)),
      ]),
    );
  };
  const fit = (): void => {
    const available = Math.round(svg.getBoundingClientRect().width);
    if (available === width || available === 0) return;
    width = available;
    update();
  };

  root.addEventListener('input', update);
  svg.addEventListener('click', ({ clientX, clientY }) => {
    node.selectedIndex = nearestNode(svg, clientX, clientY);
    update();
  });
  addEventListener('resize', fit);
  fit();
}

/** A finger cannot hit one of a thousand dots, so a click goes to the nearest. */
function nearestNode(svg: SVGSVGElement, x: number, y: number): number {
  let [nearest, least] = [0, Infinity];
  for (const mark of svg.querySelectorAll<SVGElement>('[data-node]')) {
    const box = mark.getBoundingClientRect();
    const distance = Math.hypot(box.x + box.width / 2 - x, box.y + box.height / 2 - y);
    if (distance < least) [nearest, least] = [Number(mark.dataset.node), distance];
  }
  return nearest;
}

/** Terms, each with its lines. */
function factsOf(data: MapData, frame: MapFrame, node: number): [string, string[]][] {
  const { ids, links, storage, contents } = data;
  const loads = links
    .flatMap(([a, b], link) =>
      a === node || b === node
        ? [
            { name: `${ids[a]} → ${ids[b]}`, load: frame.forward[link] },
            { name: `${ids[b]} → ${ids[a]}`, load: frame.backward[link] },
          ]
        : [],
    )
    .sort((one, other) => other.load - one.load)
    .slice(0, MAX_LISTED_LINKS);
  const count = `${frame.held[node].toLocaleString('en-US')} content${frame.held[node] === 1 ? '' : 's'}`;
  const top = frame.top[node].map((content) => contents[content]);
  const facts: [string, string[]][] = [
    ['Users in the cell', data.maxUsers > 0 ? [String(frame.users[node])] : []],
    ['Holds', [`${count}, ${frame.storageUsed[node]}% of ${storage[node]}`]],
    ['Most requested of those', top.length > 0 ? [top.join(', ')] : []],
    ['Radio utilisation', frame.access[node] === null ? [] : [`${frame.access[node]}%`]],
    ['Busiest links', loads.map(({ name, load }) => `${name}: ${load}%`)],
  ];
  return facts.filter(([, lines]) => lines.length > 0);
}

function svgElementOf({ tag, attributes, text = '' }: Shape): SVGElement {
  const element = document.createElementNS(SVG, tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  element.textContent = text;
  return element;
}

function textElement(tag: 'dt' | 'dd', text: string): HTMLElement {
  return Object.assign(document.createElement(tag), { textContent: text });
}

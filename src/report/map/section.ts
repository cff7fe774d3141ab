import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { maxIndex } from 'd3-array';
import { sum } from '../../core/arrays.js';
import { counted } from '../../core/units.js';
import type { StoredRun } from '../../study/run-results.js';
import type { Chart } from '../charts/chart.js';
import { note } from '../html/blocks.js';
import { fileLink, type Section } from '../html/page.js';
import { element, Markup, markup } from '../markup.js';
import { mapData, MAX_LINKS } from './data.js';
import { layoutNote } from './layout.js';
import { sceneOf } from './scene.js';

/** The map with its time slider; nothing for results without frames. */
export function mapSections(results: StoredRun): Section[] {
  const policies = results.policies.flatMap(({ name, frames }) =>
    frames?.length ? { name, frames } : [],
  );
  if (policies.length === 0) return [];
  const data = mapData(
    results,
    policies.map(({ frames }) => frames),
  );
  const busiest = maxIndex(policies[0].frames, ({ utilisation }) => sum(utilisation.map(Number)));
  const charts = policies.map(({ name }, policy): Chart => ({
    name: `map-${policy + 1}`,
    title: 'Map of the network',
    subject: `${name}, ${data.times[busiest]}`,
    draw: (width) => {
      const { height, shapes } = sceneOf(data, data.frames[policy][busiest], width);
      const body = markup`${shapes.map(({ tag, attributes, text }) => element(tag, attributes, text))}`;
      return { height, body };
    },
  }));

  const options = (texts: readonly string[], selected: number): Markup[] =>
    texts.map(
      (text, index) => markup`<option${index === selected && ' selected'}>${text}</option>`,
    );
  // Escaping "<" keeps an id from ending the script element.
  const json = new Markup(JSON.stringify(data).replaceAll('<', '\\u003c'));
  const viewer = markup`<div id="map">
<div class="controls">
<label>Policy <select name="policy">${options(
    policies.map(({ name }) => name),
    0,
  )}</select></label>
<label class="time">Time <input name="time" type="range" min="0" max="${data.times.length - 1}" value="${busiest}"><output></output></label>
</div>
<noscript>The map needs JavaScript. ${fileLink(charts[0])}</noscript>
<div class="map">
<div><svg role="img" aria-label="Map of the network"></svg></div>
<aside><div class="controls"><label>Node <select name="node">${options(data.ids, data.gateways[0])}</select></label></div><dl></dl></aside>
</div>
<script type="application/json">${json}</script>
</div>\n`;
  const remarks = note([
    'Click a node to see what it holds. Utilisation is the mean since the step before',
    results.replications > 1 ? ', in the first replication. ' : '. ',
    layoutNote(results.network, data),
    data.links.length === MAX_LINKS && ` Only the busiest ${counted(MAX_LINKS, 'link')} are drawn.`,
  ]);
  return [{ title: 'Map', blocks: [viewer, remarks], script: browserScript(), fileCharts: charts }];
}

/** Found through the package, not this file, which may have been bundled to another place. */
function browserScript(): string {
  const root = dirname(createRequire(import.meta.url).resolve('jocad/package.json'));
  const [scene, viewer] = ['scene.js', 'viewer.js'].map((file) =>
    readFileSync(join(root, 'dist/report/map', file), 'utf8'),
  );
  // A browser reads every line break as \n, and the script must match its checksum.
  return `${scene}${viewer}attachMap(document.getElementById('map'), sceneOf);`.replaceAll(
    '\r',
    '',
  );
}

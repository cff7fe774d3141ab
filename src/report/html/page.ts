import { createHash } from 'node:crypto';
import { fullTitle, svgOf, type Chart } from '../charts/chart.js';
import { CHARTS_FOLDER } from '../file-sets.js';
import { Markup, markup } from '../markup.js';
import { CHART_WIDTHS, STYLE_SHEET } from './style-sheet.js';

/** A list of charts is set as a grid of figures; `false` and `undefined` are left out. */
type Block = Markup | readonly Chart[] | false | undefined;

export interface Section {
  readonly title: string;
  readonly blocks: readonly Block[];
  /** JavaScript of our own, run as a module. */
  readonly script?: string;
  /** Charts that are written as files, but that the page shows in another way. */
  readonly fileCharts?: readonly Chart[];
}

export interface Report {
  /** Such as `Simulation`. It stands above the title, or in its place. */
  readonly kind: string;
  readonly title: string | null;
  /** A few words each, set in a line below the title. */
  readonly facts: readonly string[];
  /** The answer comes first. */
  readonly sections: readonly Section[];
  /** The version of the package that computed the results. */
  readonly jocad: string;
}

export function chartsOf({ sections }: Report): Chart[] {
  return sections.flatMap(({ blocks, fileCharts = [] }) => [
    ...blocks.flatMap((block) => (!block || block instanceof Markup ? [] : block)),
    ...fileCharts,
  ]);
}

/** The whole page. Its security policy lets it load nothing and run no script but its own. */
export function pageOf({ kind, title, facts, sections, jocad }: Report): string {
  const scripts = sections.flatMap(({ script }) => script ?? []);
  const hashes = scripts.map(
    (code) => `'sha256-${createHash('sha256').update(code).digest('base64')}'`,
  );
  const policy = `default-src 'none'; style-src 'unsafe-inline'; img-src data:; script-src ${hashes.join(' ') || "'none'"}`;
  const links = sections.map(
    ({ title }, index) => markup`<a href="#section-${index + 1}">${title}</a>`,
  );
  return markup`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<title>${title ?? kind} · jocad</title>
<link rel="icon" href="data:,">
<style>${new Markup(STYLE_SHEET)}</style>
</head>
<body>
<header>
<p class="kind">jocad${title !== null && ` · ${kind}`}</p>
<h1>${title ?? kind}</h1>
<ul class="facts">${facts.map((fact) => markup`<li>${fact}</li>`)}</ul>
<nav>${links}</nav>
</header>
<main>
${sections.map(sectionOf)}</main>
<footer>Computed by jocad ${jocad}. Every figure is in results.json, and every chart is an SVG file in ${CHARTS_FOLDER}/.</footer>
${scripts.map((code) => markup`<script type="module">${new Markup(code)}</script>\n`)}</body>
</html>
`.source;
}

function sectionOf({ title, blocks }: Section, index: number): Markup {
  const parts = blocks.map((block) => {
    if (!block || block instanceof Markup) return block;
    return block.length > 0 && markup`<div class="figures">${block.map(figureOf)}</div>\n`;
  });
  return markup`<section id="section-${index + 1}">\n<h2>${title}</h2>\n${parts}</section>\n`;
}

/** The chart is laid out for each width that it may get, and the style sheet shows one. */
function figureOf(chart: Chart): Markup {
  const sizes = (['narrow', 'half', 'full'] as const).slice(0, chart.isWide ? 3 : 2);
  return markup`<figure${chart.isWide && markup` class="wide"`}>
<h3><span>${fullTitle(chart)}</span>${fileLink(chart)}</h3>
${sizes.map((size) => markup`<div class="${size}">${svgOf(chart, CHART_WIDTHS[size])}</div>\n`)}
${chart.caption && markup`<figcaption>${chart.caption}</figcaption>`}</figure>\n`;
}

export function fileLink({ name }: Chart): Markup {
  return markup`<a class="file" href="${CHARTS_FOLDER}/${name}.svg">SVG</a>`;
}

import { INK, MUTED } from '../charts/chart.js';

/** Pixels: on a phone, in half of the page, and across all of it. */
export const CHART_WIDTHS = { narrow: 340, half: 520, full: 1080 };

/** A chart may shrink to this share of its width before a narrower layout takes over. */
const MIN_SCALE = 0.85;

export const STYLE_SHEET = `
:root { color-scheme: light; --ink: ${INK}; --muted: ${MUTED}; --line: #dde2e9; --wash: #f4f6f9; --link: #0a5f96; }
* { box-sizing: border-box; }
body { max-width: ${CHART_WIDTHS.full + 32}px; margin: 0 auto; padding: 32px 16px; background: #fff; color: var(--ink); font: 15px/1.5 system-ui, Helvetica, Arial, sans-serif; overflow-wrap: anywhere; }
a { color: var(--link); text-decoration: none; }
a:hover { text-decoration: underline; }
h1 { margin: 2px 0 6px; font-size: clamp(24px, 5vw, 32px); line-height: 1.2; }
h2 { margin: 40px 0 12px; padding-top: 16px; border-top: 1px solid var(--line); font-size: 21px; }
section:first-child h2 { margin-top: 20px; }
h2 + .figures { margin-top: -20px; }
figcaption { margin-top: 4px; }
h3 { display: flex; align-items: baseline; gap: 10px; margin: 24px 0 6px; font-size: 15px; }
p { max-width: 880px; margin: 10px 0; }
.kind { margin: 0; color: var(--muted); font-size: 14px; font-weight: 600; }
.facts, nav { display: flex; flex-wrap: wrap; gap: 2px 18px; margin: 0; padding: 0; list-style: none; }
.facts { column-gap: 8px; color: var(--muted); }
.facts li:not(:last-child)::after { content: '·'; margin-left: 8px; }
nav { margin-top: 12px; font-size: 14px; }
.lead { font-size: 18px; line-height: 1.45; }
.note, figcaption, footer { max-width: none; color: var(--muted); font-size: 13px; }
footer { margin-top: 40px; padding-top: 12px; border-top: 1px solid var(--line); }
.notice { margin: 12px 0; padding: 2px 14px; border-left: 4px solid #e69f00; background: #fdf7e8; font-size: 14px; }
.notice.severe { border-color: #c2410c; background: #fdf0ea; font-size: 15px; }
.notice p { max-width: none; margin: 8px 0; }
.swatch { width: 15px; height: 15px; margin-right: 5px; vertical-align: -2px; }

.figures { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(100%, 440px), 1fr)); gap: 0 40px; margin-bottom: 16px; }
figure { margin: 0; container-type: inline-size; break-inside: avoid; }
figure.wide { grid-column: 1 / -1; }
figure svg { display: block; max-width: 100%; height: auto; }
.file { flex: none; font-size: 12px; font-weight: 400; }
.half, .full { display: none; }
.narrow svg, .wide .half svg { width: 100%; }
.wide .half { max-width: 700px; }
@container (min-width: ${MIN_SCALE * CHART_WIDTHS.half}px) { .narrow { display: none; } .half { display: block; } }
@container (min-width: ${MIN_SCALE * CHART_WIDTHS.full}px) { .wide .half { display: none; } .full { display: block; } }

.table { margin: 14px 0; overflow: auto; background: linear-gradient(to left, #fff 40%, #fff0) right / 40px 100% no-repeat local, linear-gradient(to left, #1c243033, #fff0) right / 14px 100% no-repeat; }
.table.long { max-height: 560px; }
table { min-width: min(100%, 520px); border-collapse: separate; border-spacing: 0; font-size: 14px; font-variant-numeric: tabular-nums; overflow-wrap: normal; }
table.many { width: 100%; }
th, td { padding: 6px 10px; border-bottom: 1px solid var(--line); text-align: right; vertical-align: middle; white-space: nowrap; }
thead th { position: sticky; top: 0; z-index: 1; border-color: var(--muted); background: #fff; color: var(--muted); font-size: 13px; font-weight: 600; line-height: 1.3; vertical-align: bottom; white-space: normal; }
.text { text-align: left; white-space: normal; }
td > span, th > span { display: inline-block; width: max-content; max-width: min(40vw, 300px); overflow-wrap: anywhere; }
td.text:last-child > span { max-width: min(70vw, 680px); }
tr > :first-child { position: sticky; left: 0; padding-left: 0; background: #fff; }
thead tr > :first-child { z-index: 2; }
td > small { display: inline-block; text-align: left; }
td small { color: var(--muted); font-size: 12px; }
code { padding: 1px 5px; border-radius: 3px; background: var(--wash); font-size: 13px; }
details { margin: 10px 0; }
summary { color: var(--link); cursor: pointer; }
pre { padding: 12px; background: var(--wash); font-size: 13px; white-space: pre-wrap; }

.controls { display: flex; flex-wrap: wrap; align-items: center; gap: 8px 16px; margin: 12px 0; }
.controls label { display: flex; align-items: center; gap: 8px; max-width: 100%; white-space: nowrap; }
.controls .time { flex: 1 1 300px; }
.controls input { flex: 1; min-width: 0; height: 32px; accent-color: var(--link); }
.controls output { min-width: 9ch; font-weight: 600; font-variant-numeric: tabular-nums; }
select { min-width: 0; max-width: 240px; padding: 5px 6px; border: 1px solid #b8c0cc; border-radius: 4px; background: #fff; color: inherit; font: inherit; }
.map { display: grid; grid-template-columns: minmax(0, 1fr) 280px; gap: 12px 24px; }
.map svg { display: block; width: 100%; font-family: Helvetica, Arial, sans-serif; font-size: 13px; }
.map [data-node] { cursor: pointer; }
.map aside { align-self: start; padding: 2px 16px 12px; border-radius: 6px; background: var(--wash); font-size: 14px; }
.map dl { margin: 0; }
.map dt { margin-top: 8px; color: var(--muted); font-size: 13px; }
.map dd { margin: 0; }
@media (max-width: 760px) { body { padding-top: 20px; } .lead { font-size: 16px; } .map { grid-template-columns: minmax(0, 1fr); } }
@media print { nav, .file { display: none; } .table.long { max-height: none; } }
`;

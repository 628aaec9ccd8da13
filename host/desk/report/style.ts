// The report's style sheet. The sheet is as wide as a strip, on the screen as on paper.

import { Markup } from "../drawing/markup.js";
import { FONT_FAMILY, PAPER, themeCss } from "../drawing/theme.js";

const TONES = [
  "alarm",
  "caution",
  "accent",
  "technical",
  "ventricular",
  "supraventricular",
  "paced",
  "muted",
];

const SHEET = `
* { box-sizing: border-box; min-width: 0; }
html { print-color-adjust: exact; -webkit-print-color-adjust: exact; -webkit-text-size-adjust: 100%; }
body { margin: 0; color: var(--text); font: 12px/1.4 var(--font); font-variant-numeric: tabular-nums; overflow-wrap: anywhere; }
main { width: 185.1mm; max-width: 100%; margin: auto; }
h1, h2, h3, p, dl, dd, figure, pre, ul { margin: 0; }
a { color: var(--accent); }
small, .note { color: var(--muted); font-size: var(--type-note); font-weight: 400; }
svg { display: block; }
svg text { font-variant-numeric: normal; }

header { display: flex; justify-content: space-between; align-items: end; gap: 4px 24px; padding-bottom: 8px; border-bottom: 2px solid var(--text); }
header p { color: var(--muted); }
header > p { flex: none; font-size: var(--type-label); text-align: right; }
h1 { font-size: 20px; line-height: 1.2; }
thead { color: var(--muted); font-size: var(--type-note); font-weight: 600; }
h1 small, h3, .synopsis dt, .patient dt { color: var(--muted); font-size: var(--type-note); font-weight: 600; letter-spacing: 0.05em; text-transform: uppercase; }
h1 small { display: block; margin-bottom: 3px; }
h2 { margin: 20px 0 8px; padding-bottom: 3px; border-bottom: 1px solid var(--text); font-size: var(--type-heading); }
h3 { margin: 12px 0 3px; }
#summary h2 { position: absolute; clip-path: inset(50%); }
.note { margin: 6px 0; }
ul { padding-left: 16px; }

.facts dl > div { display: flex; justify-content: space-between; gap: 12px; padding: 2px 0; border-bottom: 1px solid var(--border); }
.facts dt { flex: none; color: var(--muted); }
.facts dd { text-align: right; }
.synopsis { margin: 9px 0 11px; font-size: var(--type-body); }
.synopsis .facts dl > div { justify-content: start; align-items: baseline; border: 0; }
.synopsis dt { width: 54px; }
.synopsis dd { text-align: left; }

.patient { display: flex; flex-wrap: wrap; gap: 4px 24px; padding: 7px 0; border-bottom: 1px solid var(--border); }
.patient dd { font-size: var(--type-body); white-space: pre-line; }
#edited { margin-top: 4px; color: var(--muted); font-size: var(--type-note); }
#conclusion h2 { margin-top: 10px; }
#conclusion { padding-bottom: 6px; border-bottom: 1px solid var(--border); }
.conclusion { font-size: var(--type-body); white-space: pre-wrap; break-inside: auto; }
.signature { margin-top: 4px; font-style: italic; text-align: right; }
.symptoms { break-inside: auto; }
.symptoms :is(tbody th, td:not(.text)) { white-space: nowrap; }
.symptoms .words { min-width: 110px; overflow-wrap: anywhere; }

.tiles { display: grid; grid-template-columns: repeat(4, 1fr); border: solid var(--border); border-width: 1px 0 0 1px; }
.tile { padding: 7px 8px; border: solid var(--border); border-width: 0 1px 1px 0; font-size: var(--type-label); }
.tile h3 { margin: 0; }
.value { font-size: var(--type-figure); font-weight: 600; line-height: 1.25; }
.value small { font-size: var(--type-label); }
.to-strip { display: inline-block; min-width: 17px; padding: 0 3px; border: 1px solid; border-radius: 3px; font-size: var(--type-note); line-height: 13px; text-align: center; text-decoration: none; }
.warning, .disclaimer { margin-top: 10px; padding: 4px 9px; border-left: 3px solid var(--caution); background: var(--page); font-size: var(--type-label); }
.warning { display: -webkit-box; max-height: calc(4.2em + 4px); overflow: hidden; -webkit-box-orient: vertical; -webkit-line-clamp: 3; }
.warning a { color: var(--caution); font-weight: 600; }
.disclaimer { border-color: var(--text); }

table { width: 100%; border-collapse: collapse; }
th, td { padding: 2px 0 2px 10px; border-bottom: 1px solid var(--border); font-weight: inherit; text-align: right; vertical-align: baseline; }
td, thead th { overflow-wrap: normal; }
tr > :first-child { padding-left: 0; text-align: left; }
.text { padding-left: 18px; text-align: left; }
.findings tbody :is(th, td) { padding-block: 3px; }
.findings tbody th { font-weight: 600; }
.mark { display: inline-block; width: 13px; font-size: var(--type-note); line-height: 1; }
.hours { font-size: var(--type-note); line-height: 1.3; }
.wide table { white-space: nowrap; }
.hours :is(th, td) { padding: 1px 4px; }
.hours thead tr:first-child th { border-bottom: 0; color: var(--text); text-align: center; }
.hours .group { border-left: 1px solid var(--border); }
.hours .total { background: var(--page); font-weight: 600; }
.wide + .wide, .columns + .wide { margin-top: 10px; }

.columns { display: flex; flex-wrap: wrap; gap: 0 18px; }
.columns > div { flex: 1 1 210px; }
.columns > div:has(figure) { flex-grow: 0; flex-basis: 221px; }
figure { margin-top: 10px; }
figcaption { margin-bottom: 2px; font-size: var(--type-label); font-weight: 600; }
.gallery { display: flex; flex-wrap: wrap; gap: 0 12px; }
.gallery figure { width: min-content; }
.gallery small { display: block; }
.strip { margin-top: 14px; scroll-margin-top: 12px; }
.strip figcaption { display: flex; flex-wrap: wrap; justify-content: space-between; align-items: baseline; gap: 0 14px; margin: 0; padding-top: 5px; border-top: 1px solid var(--border); font-size: inherit; font-weight: 400; }
.strip figcaption b { display: inline-block; min-width: 20px; margin-right: 3px; border-radius: 3px; background: var(--text); color: var(--panel); text-align: center; }
.strip:target figcaption b { background: var(--accent); }
.program { columns: 300px; }
pre { padding-bottom: 4px; font-size: 9px; white-space: pre-wrap; }

figure, table, tr, p, pre, li, .facts, .columns, .tiles, .whole, #basis { break-inside: avoid; }
h2, h3, .lead-in { break-after: avoid; }
.note:not(.lead-in) { break-before: avoid; }
nav { display: none; }

@media screen {
  body { background: var(--page); }
  main { box-sizing: content-box; max-width: calc(100% - 80px); margin: 20px auto; padding: 32px 39px; border: 1px solid var(--border); border-radius: 5px; background: var(--panel); }
  .wide { overflow-x: auto; }
}
@media screen and (min-width: 1180px) {
  nav { display: grid; position: fixed; top: 48px; right: calc(50% + 410px); gap: 7px; width: 170px; text-align: right; }
  nav a { color: var(--muted); text-decoration: none; }
  nav a:hover { color: var(--accent); }
}
@media screen and (max-width: 700px) {
  main { max-width: calc(100% - 24px); margin: 0; padding: 14px 12px; border: 0; border-radius: 0; }
  header { display: block; }
  header > p { text-align: left; }
  .tiles { grid-template-columns: 1fr 1fr; }
  .columns > div:has(figure) { flex-grow: 1; }
  .columns svg { width: 100%; max-width: 300px; height: auto; }
  .wide:has(> svg)::after { content: "Scroll sideways for the rest"; position: sticky; left: 0; color: var(--muted); font-size: var(--type-note); }
  .optional { display: none; }
  .text { padding-left: 10px; }
  .to-strip { min-width: 24px; line-height: 20px; }
}
`;

/** Any text as a CSS string, which can then close neither its quotes nor the style element. */
function cssString(text: string): string {
  return `"${text.replace(/[^\w .,]/gu, (sign) => `\\${sign.codePointAt(0)?.toString(16)} `)}"`;
}

/** A name longer than this would wrap in the page's margin. */
const FOOTER_CHARACTERS = 50;

/** `subject` goes at the foot of each printed page. The paper's size is the reader's choice. */
export function styleSheet(subject: string): Markup {
  const name = [...subject].slice(0, FOOTER_CHARACTERS).join("");
  const font = `font: 9px ${FONT_FAMILY}; color: ${PAPER.muted};`;
  const page = `@page { margin: 12mm 12mm 15mm;
  @bottom-left { content: ${cssString(`Holter report · ${name} · not a diagnosis`)}; ${font} }
  @bottom-right { content: "Page " counter(page) " of " counter(pages); ${font} }
}`;
  const tones = TONES.map((tone) => `.${tone} { color: var(--${tone}); }`);
  return new Markup([themeCss(PAPER), SHEET, ...tones, page].join("\n"));
}

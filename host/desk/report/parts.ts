// The pieces of markup that the sections are made of.

import { type Content, html, type Markup } from "../drawing/markup.js";

export interface Section {
  readonly id: string;
  readonly title: string;
  readonly body: Content;
}

export function note(text: Content): Markup {
  return html`<p class="note">${text}</p>`;
}

/** What is wider than a phone scrolls in a box of its own, which the keyboard can reach. */
export function wide(content: Content): Markup {
  return html`<div class="wide" tabindex="0">${content}</div>`;
}

/** Side by side where there is room. */
export function columns(...parts: Content[]): Markup {
  return html`<div class="columns">${parts.map((part) => part !== false && html`<div>${part}</div>`)}</div>`;
}

export function captioned(caption: Content, picture: Content): Markup {
  return html`<figure><figcaption>${caption}</figcaption>${picture}</figure>`;
}

export type Fact = readonly [name: Content, value: Content];

export function facts(title: string | undefined, rows: readonly (Fact | false)[]): Markup {
  const items = rows.map((row) => row && html`<div><dt>${row[0]}</dt><dd>${row[1]}</dd></div>`);
  return html`<div class="facts">${title && html`<h3>${title}</h3>`}<dl>${items}</dl></div>`;
}

/** The first cell names the row. */
function tableRow([name, ...cells]: readonly Content[]): Markup {
  return html`<tr><th scope="row">${name}</th>${cells.map((cell) => html`<td>${cell}</td>`)}</tr>`;
}

export function table(headings: readonly string[], rows: readonly (readonly Content[])[]): Markup {
  const head = headings.map((heading) => html`<th scope="col">${heading}</th>`);
  return html`<table><thead><tr>${head}</tr></thead><tbody>${rows.map(tableRow)}</tbody></table>`;
}

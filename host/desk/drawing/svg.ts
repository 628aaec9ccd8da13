// Drawing as SVG text, which needs no DOM and prints sharply.

import { html, Markup } from "./markup.js";
import type { Box, Lettering, Pen, Polyline, Surface } from "./surface.js";
import { FONT_FAMILY } from "./theme.js";

/** Paths are in whole steps of this part of a pixel (26 µm), each from the last: they stay short. */
const STEPS_PER_PX = 10;

const rounded = (px: number): number => Math.round(px * 100) / 100;

function pathOf(line: Polyline): string {
  const steps = line.map((px) => Math.round(px * STEPS_PER_PX));
  const moves = steps.slice(2).map((step, at) => step - steps[at]);
  return `M${steps[0]} ${steps[1]}l${moves.join(" ") || "0 0"}`.replaceAll(" -", "-");
}

function placeOf({ x, y, width, height }: Box): Markup {
  return html`x="${rounded(x)}" y="${rounded(y)}" width="${rounded(width)}" height="${rounded(height)}"`;
}

export class SvgSurface implements Surface {
  /** About 300 dots an inch. */
  readonly dotsPerPx = 3;
  private readonly parts: Markup[] = [];

  constructor(
    private readonly widthPx: number,
    private readonly heightPx: number,
  ) {}

  fill(box: Box, colour: string): void {
    this.parts.push(html`<rect ${placeOf(box)} fill="${colour}"/>`);
  }

  lines(lines: readonly Polyline[], { colour, widthPx }: Pen): void {
    if (lines.length === 0) return;
    const stroke = html`stroke="${colour}" stroke-width="${rounded(widthPx * STEPS_PER_PX)}"`;
    this.parts.push(
      html`<path transform="scale(${1 / STEPS_PER_PX})" fill="none" ${stroke} d="${lines.map(pathOf)}"/>`,
    );
  }

  rules(
    { x, y, width, height }: Box,
    xs: readonly number[],
    ys: readonly number[],
    pen: Pen,
  ): void {
    const upright = xs.map((at) => [at, y, at, y + height]);
    this.lines([...upright, ...ys.map((at) => [x, at, x + width, at])], pen);
  }

  text(text: string, x: number, y: number, { colour, sizePx, isBold, anchor }: Lettering): void {
    const style = [isBold && html` font-weight="600"`, anchor && html` text-anchor="${anchor}"`];
    this.parts.push(
      html`<text x="${rounded(x)}" y="${rounded(y)}" fill="${colour}" font-size="${sizePx}"${style}>${text}</text>`,
    );
  }

  /** An inner `svg` clips as a `clipPath` would, and needs no id that is unique in the page. */
  clipped(box: Box, draw: () => void): void {
    const view = [box.x, box.y, box.width, box.height].map(rounded).join(" ");
    this.parts.push(html`<svg ${placeOf(box)} viewBox="${view}">`);
    draw();
    this.parts.push(new Markup("</svg>"));
  }

  /** `description` is what a screen reader says in place of the picture. */
  toMarkup(description: string): Markup {
    const [width, height] = [this.widthPx, this.heightPx].map(rounded);
    const size = html`width="${width}" height="${height}" viewBox="0 0 ${width} ${height}"`;
    return html`<svg ${size} role="img" aria-label="${description}" font-family="${FONT_FAMILY}" stroke-linejoin="round">${this.parts}</svg>`;
  }
}

// Drawing on a browser's canvas, at the screen's own resolution.

import type { Box, Lettering, Pen, Polyline, Surface } from "./surface.js";
import { FONT_FAMILY } from "./theme.js";

export class CanvasSurface implements Surface {
  readonly dotsPerPx = devicePixelRatio;
  readonly box: Box;
  private readonly context: CanvasRenderingContext2D;

  /** Clears the canvas, and fits its pixels to the size that the page's layout gives it. */
  constructor(canvas: HTMLCanvasElement) {
    this.box = { x: 0, y: 0, width: canvas.clientWidth, height: canvas.clientHeight };
    const [width, height] = [this.dots(this.box.width), this.dots(this.box.height)];
    if (canvas.width !== width || canvas.height !== height)
      Object.assign(canvas, { width, height });
    this.context = canvas.getContext("2d") as CanvasRenderingContext2D;
    this.context.setTransform(this.dotsPerPx, 0, 0, this.dotsPerPx, 0, 0);
    this.context.clearRect(0, 0, width / this.dotsPerPx, height / this.dotsPerPx);
    this.context.lineJoin = "round";
  }

  fill({ x, y, width, height }: Box, colour: string): void {
    this.context.fillStyle = colour;
    this.context.fillRect(x, y, width, height);
  }

  lines(lines: readonly Polyline[], { colour, widthPx }: Pen): void {
    const { context } = this;
    context.strokeStyle = colour;
    context.lineWidth = widthPx;
    context.beginPath();
    for (const line of lines) {
      context.moveTo(line[0], line[1]);
      for (let at = 2; at < line.length; at += 2) context.lineTo(line[at], line[at + 1]);
    }
    context.stroke();
  }

  /** Each rule covers whole dots, or a fine grid would shimmer as it moves. */
  rules(box: Box, xs: readonly number[], ys: readonly number[], { colour, widthPx }: Pen): void {
    const width = Math.max(1, this.dots(widthPx)) / this.dotsPerPx;
    const edge = (px: number): number => this.dots(px - width / 2) / this.dotsPerPx;
    this.context.fillStyle = colour;
    for (const x of xs) this.context.fillRect(edge(x), box.y, width, box.height);
    for (const y of ys) this.context.fillRect(box.x, edge(y), box.width, width);
  }

  text(text: string, x: number, y: number, { colour, sizePx, isBold, anchor }: Lettering): void {
    this.context.fillStyle = colour;
    this.context.font = `${isBold ? 600 : 400} ${sizePx}px ${FONT_FAMILY}`;
    this.context.textAlign = anchor === "middle" ? "center" : (anchor ?? "start");
    this.context.fillText(text, x, y);
  }

  clipped({ x, y, width, height }: Box, draw: () => void): void {
    this.context.save();
    this.context.beginPath();
    this.context.rect(x, y, width, height);
    this.context.clip();
    draw();
    this.context.restore();
  }

  private dots(px: number): number {
    return Math.round(px * this.dotsPerPx);
  }
}

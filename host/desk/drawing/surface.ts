// What a drawing is made on: a canvas for the screen, or SVG for print. Lengths are CSS pixels.

/** CSS fixes 96 pixels to the inch, so a page printed at 100% is at true scale. */
export const PX_PER_MM = 96 / 25.4;

export interface Box {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
}

/** A line through points, as `x, y, x, y, …`. */
export type Polyline = readonly number[];

export interface Pen {
  readonly colour: string;
  readonly widthPx: number;
}

export interface Lettering {
  readonly colour: string;
  readonly sizePx: number;
  readonly isBold?: boolean;
  readonly anchor?: "start" | "middle" | "end";
}

export interface Surface {
  /** How many columns of detail it can show in a pixel. */
  readonly dotsPerPx: number;
  fill(box: Box, colour: string): void;
  lines(lines: readonly Polyline[], pen: Pen): void;
  /** Sharp lines across a box: upright ones at `xs`, and level ones at `ys`. */
  rules(box: Box, xs: readonly number[], ys: readonly number[], pen: Pen): void;
  /** `y` is the baseline. */
  text(text: string, x: number, y: number, lettering: Lettering): void;
  clipped(box: Box, draw: () => void): void;
}

/** A little more than most text needs. There is nothing to measure with where there is no DOM. */
export function textWidthPx(text: string, sizePx: number): number {
  return text.length * sizePx * 0.6;
}

// A chart's frame: two axes, and the way from values to places.

import { extentOf } from "../../base/numbers.js";
import type { Card } from "../../card/card.js";
import { byStart, type Span } from "../../card/events.js";
import { type Box, PX_PER_MM, textWidthPx } from "../drawing/surface.js";
import { SvgSurface } from "../drawing/svg.js";
import { PAPER, TYPE_PX } from "../drawing/theme.js";
import { timeTicks } from "../drawing/time.js";
import { number } from "./words.js";

/** The sheet's width, and a third of it less the gutters. */
export const FULL_PX = 185 * PX_PER_MM;
export const THIRD_PX = 221;

export const NOTE = { colour: PAPER.muted, sizePx: TYPE_PX.note };

export interface Axis {
  readonly from: number;
  readonly to: number;
  readonly ticks: readonly { readonly value: number; readonly label: string }[];
}

/** An axis between round numbers that holds the values, in about `steps` steps. */
export function axisOver(values: ArrayLike<number>, steps = 4): Axis {
  const extent = extentOf(values);
  const [least, most] = Number.isFinite(extent[1] - extent[0]) ? extent : [0, 1];
  const rough = (most - least || 1) / steps;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find((times) => times * power >= 0.8 * rough) ?? 10);
  const first = Math.floor(least / step + 1e-9);
  const last = Math.max(Math.ceil(most / step - 1e-9), first + 1);
  const decimals = Math.max(0, -Math.floor(Math.log10(step) + 1e-9));
  const ticks = Array.from({ length: last - first + 1 }, (_, at) => {
    const value = (first + at) * step;
    return { value, label: number(value, decimals) };
  });
  return { from: first * step, to: last * step, ticks };
}

/** Labels such as `day 10 12:00` fit this many times across the sheet. */
const TIME_STEPS = 9;

export function timeAxis({ durationSeconds, label }: Card): Axis {
  const ticks = timeTicks(0, durationSeconds, durationSeconds / TIME_STEPS, label.startTime);
  return {
    from: 0,
    to: durationSeconds,
    ticks: ticks.map((tick) => ({ value: tick.seconds, label: tick.label })),
  };
}

const MARGINS_PX = { left: 38, right: 14, top: 6, bottom: 19 };
/** A chart's height beyond that of its box. */
export const FRAME_PX = MARGINS_PX.top + MARGINS_PX.bottom;

export class Chart {
  readonly surface: SvgSurface;
  /** The part inside the axes. */
  readonly box: Box;

  constructor(
    widthPx: number,
    heightPx: number,
    private readonly x: Axis,
    private readonly y: Axis,
  ) {
    const { left, right, top, bottom } = MARGINS_PX;
    const surface = new SvgSurface(widthPx, heightPx);
    const box = { x: left, y: top, width: widthPx - left - right, height: heightPx - top - bottom };
    this.surface = surface;
    this.box = box;
    const xs = x.ticks.map((tick) => this.xOf(tick.value));
    const ys = y.ticks.map((tick) => this.yOf(tick.value));
    surface.rules(box, xs, ys, { colour: PAPER.border, widthPx: 0.6 });
    surface.rules(box, [box.x], [box.y + box.height], { colour: PAPER.muted, widthPx: 0.7 });
    for (const [at, { label }] of x.ticks.entries()) {
      const middle = Math.min(xs[at], widthPx - textWidthPx(label, NOTE.sizePx - 1) / 2);
      surface.text(label, middle, heightPx - 4, { ...NOTE, anchor: "middle" });
    }
    for (const [at, { label }] of y.ticks.entries())
      surface.text(label, box.x - 4, ys[at] + 3, { ...NOTE, anchor: "end" });
  }

  xOf(value: number): number {
    return this.box.x + (this.box.width * (value - this.x.from)) / (this.x.to - this.x.from);
  }

  yOf(value: number): number {
    return this.box.y + (this.box.height * (this.y.to - value)) / (this.y.to - this.y.from);
  }

  /** Evenly spaced values from `firstX` on, broken where one is `NaN`. */
  curve(values: ArrayLike<number>, firstX: number, stepX: number, colour: string): void {
    const lines: number[][] = [[]];
    for (let at = 0; at < values.length; at++) {
      if (Number.isNaN(values[at])) lines.push([]);
      else lines[lines.length - 1].push(this.xOf(firstX + at * stepX), this.yOf(values[at]));
    }
    // A value with no neighbour would be a line of no length.
    const drawn = lines
      .filter((line) => line.length > 0)
      .map((line) => (line.length > 2 ? line : [line[0] - 1, line[1], line[0] + 1, line[1]]));
    this.surface.clipped(this.box, () => this.surface.lines(drawn, { colour, widthPx: 1.1 }));
  }

  /** Bars `stepX` wide from `firstX` on. The smallest still shows, as one stray may be the finding. */
  bars(values: ArrayLike<number>, firstX: number, stepX: number, colour: string): void {
    const floor = this.yOf(this.y.from);
    const bars = Array.from(values).flatMap((value, at) => {
      const x = this.xOf(firstX + (at + 0.5) * stepX);
      return value > 0 ? [[x, floor, x, Math.min(this.yOf(value), floor - 2)]] : [];
    });
    const widthPx = this.xOf(stepX) - this.xOf(0);
    this.surface.lines(bars, { colour, widthPx: Math.max(widthPx > 4 ? widthPx - 1 : widthPx, 1) });
  }

  /** Spans of time across a row, joined where they touch, so that their number is bounded. */
  spans(spans: readonly Span[], row: Box, colour: string, leastPx: number): void {
    const y = row.y + row.height / 2;
    const lines: number[][] = [];
    for (const { startSeconds, endSeconds } of spans.toSorted(byStart)) {
      const from = this.xOf(startSeconds);
      const to = Math.max(this.xOf(endSeconds), from + leastPx);
      const last = lines.at(-1);
      if (last && from <= last[2]) last[2] = Math.max(last[2], to);
      else lines.push([from, y, to, y]);
    }
    this.surface.lines(lines, { colour, widthPx: row.height });
  }

  /** A square round each point. Points that fall on one another are drawn once. */
  dots(points: Iterable<readonly [number, number]>, sizePx: number, colour: string): void {
    const squares = new Map<string, number[]>();
    for (const point of points) {
      const [x, y] = [this.xOf(point[0]), this.yOf(point[1])].map(Math.round);
      squares.set(`${x} ${y}`, [x - sizePx / 2, y, x + sizePx / 2, y]);
    }
    this.surface.lines([...squares.values()], { colour, widthPx: sizePx });
  }
}

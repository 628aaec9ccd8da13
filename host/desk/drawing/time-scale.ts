// Where a time lies across a drawing.

import { firstIndex, indexFrom, type Timed } from "../../base/search.js";
import type { Span } from "../../card/events.js";

export class TimeScale implements Span {
  readonly endSeconds: number;

  constructor(
    readonly startSeconds: number,
    readonly pxPerSecond: number,
    readonly leftPx: number,
    readonly widthPx: number,
  ) {
    this.endSeconds = this.secondsAt(leftPx + widthPx);
  }

  xOf(seconds: number): number {
    return this.leftPx + (seconds - this.startSeconds) * this.pxPerSecond;
  }

  secondsAt(x: number): number {
    return this.startSeconds + (x - this.leftPx) / this.pxPerSecond;
  }

  /** The first index, and the one after the last, of those items in time order that lie on it. */
  indicesOf(items: readonly Timed[]): [number, number] {
    return [
      indexFrom(items, this.startSeconds),
      firstIndex(items.length, (at) => items[at].seconds > this.endSeconds),
    ];
  }
}

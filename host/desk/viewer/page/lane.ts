import type { Box } from "../../drawing/surface.js";
import type { TimeScale } from "../../drawing/time-scale.js";
import type { Point } from "./view.js";

/** Where a lead lies on the canvas. */
export class Lane {
  constructor(
    /** From 0. */
    readonly lead: number,
    readonly box: Box,
    private readonly scale: TimeScale,
    /** The voltage in its middle. */
    readonly levelMv: number,
    private readonly pxPerMv: number,
  ) {}

  placeOf({ seconds, millivolts }: Point): [number, number] {
    return [this.scale.xOf(seconds), this.middleY - (millivolts - this.levelMv) * this.pxPerMv];
  }

  pointAt(x: number, y: number): Point {
    const millivolts = this.levelMv + (this.middleY - y) / this.pxPerMv;
    return { seconds: this.scale.secondsAt(x), millivolts };
  }

  private get middleY(): number {
    return this.box.y + this.box.height / 2;
  }
}

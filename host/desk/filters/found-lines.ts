// Sums up the lines that the spectral filter removed, window by window, for a person to read.

import type { Line } from "./lines.js";

/** Lines nearer than this are the same one, seen in another window or lead. */
const SAME_LINE_HZ = 1;

export class FoundLines {
  private readonly strongest: Line[] = [];

  readonly add = (line: Line): void => {
    const known = this.strongest.findIndex(({ hz }) => Math.abs(hz - line.hz) < SAME_LINE_HZ);
    if (known < 0) this.strongest.push(line);
    else if (line.amplitudeMv > this.strongest[known].amplitudeMv) this.strongest[known] = line;
  };

  /** Each line where it was strongest, by frequency. */
  list(): { hz: number; amplitudeMv: number }[] {
    return this.strongest
      .map(({ hz, amplitudeMv }) => ({
        hz: Number(hz.toFixed(1)),
        amplitudeMv: Number(amplitudeMv.toFixed(3)),
      }))
      .sort((a, b) => a.hz - b.hz);
  }
}

// From afar, a rhythm is better seen in each beat's rate than in the signal: a dot a beat.

import { clamp } from "../../../base/numbers.js";
import { BEAT_LOOKS } from "../../drawing/legend.js";
import type { BeatMark, Row } from "../../drawing/marks.js";
import { faint, type Theme, TYPE_PX } from "../../drawing/theme.js";
import type { TimeScale } from "../../drawing/time-scale.js";

const LOWEST_BPM = 20;
const HIGHEST_BPM = 260;
const RULED_BPM = [30, 60, 100, 150, 220];
const DOT_PX = 2;

/** Where beats share a dot, the later colour here wins. */
const COLOURS: readonly (keyof Theme)[] = [
  "muted",
  "paced",
  "caution",
  "supraventricular",
  "ventricular",
];
const RANKS = new Map(
  Object.entries(BEAT_LOOKS).map(([label, { colour }]) => [label, COLOURS.indexOf(colour) + 1]),
);

/**
 * How far down the lane a rate lies, from 0 to 1. The scale is logarithmic, so that a dropped beat,
 * which halves the rate, falls as far at any rate.
 */
function depthOf(bpm: number): number {
  return clamp(Math.log(HIGHEST_BPM / bpm) / Math.log(HIGHEST_BPM / LOWEST_BPM), 0, 1);
}

/** It walks a week's beats for each frame, so it keeps what it needs of them in flat arrays. */
export class RateLane {
  private readonly seconds: Float64Array;
  private readonly depths: Float32Array;
  /** 0 for a beat with no rate. */
  private readonly ranks: Uint8Array;

  constructor(
    private readonly beats: readonly BeatMark[],
    rrSeconds: Float32Array,
  ) {
    this.seconds = new Float64Array(beats.length).map((_, at) => beats[at].seconds);
    this.depths = rrSeconds.map((rr) => depthOf(60 / rr));
    this.ranks = new Uint8Array(beats.length).map((_, at) =>
      rrSeconds[at] > 0 ? (RANKS.get(beats[at].label) ?? 1) : 0,
    );
  }

  draw({ surface, box, scale, theme }: Row): void {
    const rows = Math.floor(box.height / DOT_PX);
    const ys = RULED_BPM.map((bpm) => box.y + Math.floor(depthOf(bpm) * (rows - 1)) * DOT_PX + 1);
    surface.rules(box, [], ys, { colour: faint(theme.border, 0.7), widthPx: 1 });
    const note = { colour: theme.muted, sizePx: TYPE_PX.note };
    for (const [at, bpm] of RULED_BPM.entries())
      surface.text(String(bpm), box.x - 4, ys[at] + 3, { ...note, anchor: "end" });
    surface.text("Each beat's rate, a minute", box.x + 4, box.y + box.height - 3, note);

    const dots = this.gather(scale, rows);
    for (let dot = 0, end = 1; dot < dots.length; dot = end++) {
      if (dots[dot] === 0) continue;
      while (end % rows > 0 && dots[end] === dots[dot]) end++;
      const x = Math.round(box.x) + Math.floor(dot / rows) * DOT_PX;
      const y = box.y + (dot % rows) * DOT_PX;
      surface.fill(
        { x, y, width: DOT_PX, height: (end - dot) * DOT_PX },
        theme[COLOURS[dots[dot] - 1]],
      );
    }
  }

  /** The highest rank in each dot, column after column. */
  private gather(scale: TimeScale, rows: number): Uint8Array {
    const { seconds, depths, ranks } = this;
    const { startSeconds, pxPerSecond, widthPx } = scale;
    const dots = new Uint8Array(rows * (Math.ceil(widthPx / DOT_PX) + 1));
    const columnsPerSecond = pxPerSecond / DOT_PX;
    const [from, to] = scale.indicesOf(this.beats);
    for (let at = from; at < to; at++) {
      const column = ((seconds[at] - startSeconds) * columnsPerSecond) | 0;
      const dot = column * rows + ((depths[at] * (rows - 1)) | 0);
      if (ranks[at] > dots[dot]) dots[dot] = ranks[at];
    }
    return dots;
  }
}

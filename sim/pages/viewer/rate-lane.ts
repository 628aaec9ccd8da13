// From afar, a rhythm is better seen in each beat's rate than in the signal: a dot a beat.

import { BEAT_LOOKS } from "../../../host/drawing/legend.js";
import type { BeatMark, Row } from "../../../host/drawing/marks.js";
import { faint, type Theme, TYPE_PX } from "../../../host/drawing/theme.js";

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

export function drawRateLane(row: Row, beats: readonly BeatMark[], rrSeconds: Float32Array): void {
  const { surface, box, scale, theme } = row;
  const rows = Math.floor(box.height / DOT_PX);
  // On a logarithmic scale a dropped beat, which halves the rate, is as far down at any rate.
  const rowsPerLog = (rows - 1) / Math.log(HIGHEST_BPM / LOWEST_BPM);
  const rowOf = (bpm: number): number =>
    Math.min(Math.max(Math.round(Math.log(HIGHEST_BPM / bpm) * rowsPerLog), 0), rows - 1);

  const ys = RULED_BPM.map((bpm) => box.y + rowOf(bpm) * DOT_PX + 1);
  surface.rules(box, [], ys, { colour: faint(theme.border, 0.7), widthPx: 1 });
  const note = { colour: theme.muted, sizePx: TYPE_PX.note, anchor: "end" } as const;
  for (const [at, bpm] of RULED_BPM.entries())
    surface.text(String(bpm), box.x - 4, ys[at] + 3, note);

  // A week's beats are many more than the dots, so they are gathered first and drawn in runs.
  const dots = new Uint8Array(rows * (Math.ceil(box.width / DOT_PX) + 1));
  const [from, to] = scale.indicesOf(beats);
  for (let at = from; at < to; at++) {
    if (Number.isNaN(rrSeconds[at])) continue;
    const column = Math.floor((scale.xOf(beats[at].seconds) - box.x) / DOT_PX);
    const dot = column * rows + rowOf(60 / rrSeconds[at]);
    dots[dot] = Math.max(dots[dot], RANKS.get(beats[at].label) ?? 1);
  }
  for (let dot = 0, end = 1; dot < dots.length; dot = end++) {
    if (dots[dot] === 0) continue;
    while (end % rows > 0 && dots[end] === dots[dot]) end++;
    const x = Math.round(box.x) + Math.floor(dot / rows) * DOT_PX;
    const run = {
      x,
      y: box.y + (dot % rows) * DOT_PX,
      width: DOT_PX,
      height: (end - dot) * DOT_PX,
    };
    surface.fill(run, theme[COLOURS[dots[dot] - 1]]);
  }
}

// Reduces the network's waves, frame by frame, to the places at which each may be.

import { SLOW_RATE_HZ } from "../../../../assembly/contract/signal.js";
import { CHANNEL_GROUP, FRACTION_BITS, FRAME_PERIODS, WAVES, type Wave } from "./layers.js";
import { type Marks, marksOf } from "./marks.js";

const BEAT_COLUMNS = [
  "odds",
  "ventricular",
  "supraventricular",
  "paced",
  "qrsOnset",
  "qrsEnd",
  "tEnd",
] as const;

/** All odds are log odds. An edge is in seconds from its mark, or `NaN` if it does not show. */
export type BeatMarks = Marks<(typeof BEAT_COLUMNS)[number]>;

export interface Peaks {
  readonly beats: BeatMarks;
  readonly pWaves: Marks<"odds" | "onset" | "end">;
  readonly spikes: Marks<"odds">;
}

/** The recorder and the network may mark different waves of one QRS, up to this far apart. */
export const SAME_BEAT_SECONDS = 0.13;

const ONE = 1 << FRACTION_BITS.signal;
const FRAME_SECONDS = FRAME_PERIODS / SLOW_RATE_HZ;
/** A peak has at least these odds, and is the highest for so many frames to either side. */
const PEAKS = {
  beat: { odds: -3, frames: 7 },
  p: { odds: -2, frames: 8 },
  spike: { odds: -2, frames: 2 },
};
/** Its place is the centre of the frames that come within these odds of it, or are above even. */
const SHOULDER_ODDS = 2;
/** No wave reaches further from its mark, in frames. */
const REACH = { p: 8, qrs: 10, t: 50 };

class Frames {
  readonly length: number;

  constructor(
    private readonly rows: Int16Array,
    private readonly firstPeriod: number,
  ) {
    this.length = rows.length / CHANNEL_GROUP;
  }

  of(wave: Wave): Float32Array {
    const odds = new Float32Array(this.length);
    for (let at = 0, place = WAVES.indexOf(wave); at < odds.length; at++, place += CHANNEL_GROUP)
      odds[at] = this.rows[place] / ONE;
    return odds;
  }

  secondsOf(frame: number): number {
    return (this.firstPeriod + FRAME_PERIODS * frame + (FRAME_PERIODS - 1) / 2) / SLOW_RATE_HZ;
  }
}

/** Each has its highest frame and its centre. */
function peaksOf(odds: Float32Array, limits: typeof PEAKS.beat): { top: number; centre: number }[] {
  const peaks: { top: number; centre: number }[] = [];
  for (let top = 0; top < odds.length; top++) {
    const height = odds[top];
    if (height < limits.odds) continue;
    let [from, to] = [
      Math.max(top - limits.frames, 0),
      Math.min(top + limits.frames, odds.length - 1),
    ];
    while (from < top && odds[from] < height) from++;
    while (to > top && odds[to] <= height) to--;
    if (from < top || to > top) continue;
    const floor = Math.min(height - SHOULDER_ODDS, 0);
    while (from > 0 && top - from < limits.frames && odds[from - 1] > floor) from--;
    while (to < odds.length - 1 && to - top < limits.frames && odds[to + 1] > floor) to++;
    let sum = 0;
    let moment = 0;
    for (let at = from; at <= to; at++) {
      const weight = Math.min(odds[at] - floor, SHOULDER_ODDS);
      sum += weight;
      moment += weight * at;
    }
    peaks.push({ top, centre: moment / sum });
  }
  return peaks;
}

/** Where the odds fall below even, going from `from` by `step` but not to `limit`; or `NaN`. */
function edgeOf(odds: Float32Array, from: number, step: 1 | -1, limit: number): number {
  if (!(odds[from] > 0)) return Number.NaN;
  for (let at = from; step * (limit - at) > 0; at += step)
    if (odds[at + step] <= 0) return at + (step * odds[at]) / (odds[at] - odds[at + step]);
  return Number.NaN;
}

function beatsOf(frames: Frames): BeatMarks {
  const [beat, ventricular, supraventricular, paced, qrs, t] = (
    ["beat", "ventricular", "supraventricular", "paced", "qrs", "t"] as const
  ).map((wave) => frames.of(wave));
  const rows = peaksOf(beat, PEAKS.beat).map(({ top, centre }) => {
    const at = Math.round(centre);
    const end = edgeOf(qrs, at, 1, at + REACH.qrs);
    let inT = Math.ceil(end || at + 3) + 1;
    while (t[inT] <= 0 && inT < at + REACH.qrs + 4) inT++;
    return {
      seconds: frames.secondsOf(centre),
      odds: beat[top],
      ventricular: ventricular[at],
      supraventricular: supraventricular[at],
      paced: paced[at],
      qrsOnset: FRAME_SECONDS * (edgeOf(qrs, at, -1, at - REACH.qrs) - centre),
      qrsEnd: FRAME_SECONDS * (end - centre),
      tEnd: FRAME_SECONDS * (edgeOf(t, inT, 1, at + REACH.t) - centre),
    };
  });
  return marksOf(BEAT_COLUMNS, rows);
}

/** `waves` are the network's, for the frames from `firstPeriod` on. */
export function peaksIn(waves: Int16Array, firstPeriod: number): Peaks {
  const frames = new Frames(waves, firstPeriod);
  const [p, spike] = [frames.of("p"), frames.of("spike")];
  const pWaves = peaksOf(p, PEAKS.p).map(({ top, centre }) => ({
    seconds: frames.secondsOf(centre),
    odds: p[top],
    onset: FRAME_SECONDS * (edgeOf(p, top, -1, top - REACH.p) - centre),
    end: FRAME_SECONDS * (edgeOf(p, top, 1, top + REACH.p) - centre),
  }));
  const spikes = peaksOf(spike, PEAKS.spike).map(({ top, centre }) => ({
    seconds: frames.secondsOf(centre),
    odds: spike[top],
  }));
  return {
    beats: beatsOf(frames),
    pWaves: marksOf(["odds", "onset", "end"], pWaves),
    spikes: marksOf(["odds"], spikes),
  };
}

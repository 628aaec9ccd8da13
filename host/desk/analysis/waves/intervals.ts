// PQ, QRS, QT and the ST level: for a beat, as trends, and against their normal ranges.

import { absent, figure, median, percent } from "../../../base/statistics.js";
import type { Beat } from "../../../card/beats.js";
import type { Tachogram } from "../tachogram.js";
import { type Trend, trendOf } from "../trend.js";
import type { Waves } from "./waves.js";

const INTERVALS = ["pqMs", "qrsMs", "qtMs", "qtcBazettMs", "qtcFridericiaMs"] as const;
export type Interval = (typeof INTERVALS)[number];

const FLAGS = [
  "pq-short",
  "pq-long",
  "qrs-wide",
  "qt-short",
  "qt-long",
  "qtc-prolonged",
  "st-depressed",
  "st-elevated",
] as const;
export type Flag = (typeof FLAGS)[number];

export interface Measure {
  readonly median: number | null;
  readonly trend: Trend;
}

/** Over the beats that took the normal way through the ventricles. */
export interface Intervals extends Readonly<Record<Interval, Measure>> {
  readonly measuredBeats: number;
  /** For each lead. */
  readonly stMv: readonly Measure[];
  /** The share of the measured beats that has each flag. */
  readonly flaggedPercent: Readonly<Record<Flag, number>>;
}

/** The longest normal PQ in ms by the rate, from Sydykov's table. */
const MAX_PQ_BY_BPM = [
  [40, 200],
  [50, 190],
  [60, 175],
  [70, 160],
  [80, 150],
  [90, 145],
  [100, 135],
  [110, 130],
  [120, 125],
  [130, 120],
];
/** Shorter suggests pre-excitation. The table's own limit reaches it at 130 a minute. */
const MIN_PQ = { ms: 120, belowBpm: 100 };
const WIDE_QRS_MS = 120;
/** Sydykov's table of normal QT by rate is, to within 10 ms, this range times √RR. */
const QT_AT_60_MS = { least: 350, most: 420 };
/** The tables alone flag many healthy hearts. These bring them to the clinic's 200 and 450 ms. */
const MARGIN_MS = { pq: 40, qt: 30 };
/** First-degree block, at any rate. */
const BLOCK_PQ_MS = 200;
/** The limit at which clinical guidelines call a QTc prolonged. */
const PROLONGED_QTC_MS = 460;
const ST_LIMIT_MV = 0.1;
/** QT follows the rate slowly, so it is corrected by the mean of this many intervals. */
const CORRECTION_INTERVALS = 8;

function maxPqMs(bpm: number): number {
  const above = MAX_PQ_BY_BPM.findIndex((row) => row[0] >= bpm);
  if (above <= 0) return MAX_PQ_BY_BPM[above < 0 ? MAX_PQ_BY_BPM.length - 1 : 0][1];
  const [lowBpm, lowMs] = MAX_PQ_BY_BPM[above - 1];
  const [highBpm, highMs] = MAX_PQ_BY_BPM[above];
  return lowMs + ((highMs - lowMs) * (bpm - lowBpm)) / (highBpm - lowBpm);
}

/** Works a beat's intervals out from its marks. One that cannot be had is `NaN`. */
export class BeatIntervals {
  private readonly meanRr: Float32Array;

  constructor(
    private readonly beats: readonly Beat[],
    private readonly waves: Waves,
    { seconds, rrSeconds }: Tachogram,
  ) {
    this.meanRr = absent(beats.length);
    for (let at = 0, row = 0; at < beats.length; at++) {
      row = Number.isNaN(rrSeconds[at]) ? 0 : Math.min(row + 1, CORRECTION_INTERVALS);
      this.meanRr[at] = (seconds[at] - seconds[at - row]) / row;
    }
  }

  pqMs(at: number): number {
    return 1000 * (this.waves.marks.qrsOnset[at] - this.waves.marks.pOnset[at]);
  }

  qrsMs(at: number): number {
    return 1000 * (this.waves.marks.qrsEnd[at] - this.waves.marks.qrsOnset[at]);
  }

  qtMs(at: number): number {
    return 1000 * (this.waves.marks.tEnd[at] - this.waves.marks.qrsOnset[at]);
  }

  qtcBazettMs(at: number): number {
    return this.qtMs(at) / Math.sqrt(this.meanRr[at]);
  }

  qtcFridericiaMs(at: number): number {
    return this.qtMs(at) / Math.cbrt(this.meanRr[at]);
  }

  /** Normal ranges say nothing of ventricular and paced beats. */
  isConducted(at: number): boolean {
    const { label } = this.beats[at];
    return (label === "N" || label === "S") && this.qrsMs(at) > 0;
  }

  flags(at: number): Flag[] {
    const flags: Flag[] = [];
    if (!this.isConducted(at)) return flags;
    const bpm = 60 / this.meanRr[at];
    if (bpm < MIN_PQ.belowBpm && this.pqMs(at) < MIN_PQ.ms) flags.push("pq-short");
    if (bpm > 0 && this.pqMs(at) > Math.min(maxPqMs(bpm) + MARGIN_MS.pq, BLOCK_PQ_MS))
      flags.push("pq-long");
    if (this.qrsMs(at) >= WIDE_QRS_MS) flags.push("qrs-wide");
    if (this.qtcBazettMs(at) < QT_AT_60_MS.least) flags.push("qt-short");
    if (this.qtcBazettMs(at) > QT_AT_60_MS.most + MARGIN_MS.qt) flags.push("qt-long");
    if (this.qtcFridericiaMs(at) > PROLONGED_QTC_MS) flags.push("qtc-prolonged");
    if (this.waves.stMv.some((lead) => lead[at] <= -ST_LIMIT_MV)) flags.push("st-depressed");
    if (this.waves.stMv.some((lead) => lead[at] >= ST_LIMIT_MV)) flags.push("st-elevated");
    return flags;
  }
}

export function intervalsOf(
  each: BeatIntervals,
  waves: Waves,
  { seconds }: Tachogram,
  durationSeconds: number,
): Intervals {
  const values = new Float32Array(seconds.length);
  const measure = (valueAt: (beat: number) => number, decimals: number): Measure => {
    for (let at = 0; at < values.length; at++)
      values[at] = each.isConducted(at) ? valueAt(at) : Number.NaN;
    const trend = trendOf(seconds, (at) => values[at], durationSeconds);
    return { median: figure(median(values), decimals), trend };
  };
  const counts = new Map<Flag, number>();
  let measuredBeats = 0;
  for (let at = 0; at < seconds.length; at++) {
    if (each.isConducted(at)) measuredBeats++;
    for (const flag of each.flags(at)) counts.set(flag, (counts.get(flag) ?? 0) + 1);
  }
  const measures = INTERVALS.map((name) => [name, measure((at) => each[name](at), 0)]);
  const shares = FLAGS.map((flag) => [flag, percent(counts.get(flag) ?? 0, measuredBeats)]);
  return {
    measuredBeats,
    ...(Object.fromEntries(measures) as Record<Interval, Measure>),
    stMv: waves.stMv.map((lead) => measure((at) => lead[at], 3)),
    flaggedPercent: Object.fromEntries(shares),
  };
}

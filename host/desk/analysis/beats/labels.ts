// Reads one stretch: which beats it has, what each is, and where the atria fibrillate or flutter.

import type { Beat, BeatCode } from "../../../card/beats.js";
import type { CardEvent, Span } from "../../../card/events.js";
import type { SpanSet } from "../spans.js";
import { atrialTiming, type Conducted, earlySigns, secondEarlySigns } from "./atria/early.js";
import { findFibrillation } from "./atria/fibrillation.js";
import { findFlutter } from "./atria/flutter.js";
import type { Row } from "./atria/row-signs.js";
import { type Column, columnOf, meanAround, only } from "./columns.js";
import { mendBeats } from "./finding/mend.js";
import { quietNoise } from "./finding/quiet.js";
import { type Asking, PLAINLY_NOT } from "./questions.js";
import { type Clustering, straysOf } from "./shapes/clusters.js";
import { partsOf } from "./shapes/parts.js";
import type { BeatSource, Stretch } from "./shapes/stretch.js";
import { timingOf } from "./timing.js";
import { judgeVentricles } from "./ventricles/judge.js";
import { isVentricularPaced, type Normal, normalOf } from "./ventricles/normal.js";

/** Of the stretch with its margins. */
export interface StretchReading {
  readonly beats: readonly Beat[];
  readonly clustering: Clustering;
  readonly strays: Column;
  readonly normal?: Normal;
  readonly fibrillation: readonly Span[];
  readonly flutter: readonly Span[];
  readonly quiet: readonly CardEvent[];
}

/** A little under even, where sensitivity and predictivity balance in the patients left out. */
const LEAST_ODDS = { ventricular: -0.3, early: -0.3 };
/** A beat this sure to be ventricular is no fusion. */
const SURELY_VENTRICULAR = 1.5;
/** In noise, a beat this far from the normal ones cannot be told. */
const UNKNOWN_DISTANCE = 0.3;
/** A beat of a steady rhythm that is not this early is plainly the sinus node's. */
const PLAIN = { timing: 0.96, slow: 0.8, odds: -6.5 };
/** An episode that holds the first or the last beat goes on towards the record's edge. */
const EDGE_SECONDS = 2;

function spansOf(rows: readonly Row[], seconds: Float64Array): Span[] {
  return rows.map(([from, to]) => ({
    startSeconds: seconds[from - 1] ?? seconds[from] - EDGE_SECONDS,
    endSeconds: seconds[to - 1] + (to === seconds.length ? EDGE_SECONDS : 0),
  }));
}

/** `wholeNormal` is the normal shape to go by, in place of the stretch's own. */
export function* readStretch(
  stretch: Stretch,
  card: BeatSource,
  unusable: SpanSet,
  wholeNormal?: Normal,
): Asking<StretchReading> {
  const { beats, clustering, realness } = yield* mendBeats(stretch, card, unusable);
  const { places } = clustering;
  const strays = straysOf(stretch, clustering);
  const seconds = Float64Array.from(beats, (beat) => beat.seconds);
  const timing = timingOf(places, seconds);
  const normal = wholeNormal ?? normalOf(beats, clustering, timing.rr, stretch.weights);
  if (!normal) return { beats, clustering, strays, fibrillation: [], flutter: [], quiet: [] };

  const count = beats.length;
  const noise = columnOf(
    count,
    (at) => Math.sqrt(stretch.noiseAt(places[at])) / normal.outline.height,
  );
  const parts = partsOf(stretch, clustering, normal, timing.usual);
  const measured = { stretch, clustering, normal, strays, noise, realness, ...timing, ...parts };
  const ventricles = yield* judgeVentricles(measured, (at) => isVentricularPaced(beats[at]));
  const { ventricular, fusion, distance } = ventricles;
  const labels = beats.map(({ label, pacing }, at): BeatCode => {
    if (pacing !== "intrinsic") return label;
    if (fusion[at] > 0 && ventricular[at] < SURELY_VENTRICULAR) return "F";
    if (ventricular[at] > LEAST_ODDS.ventricular) return "V";
    return label === "Q" && !(distance[at] < UNKNOWN_DISTANCE) ? "Q" : "N";
  });

  const isConducted = (at: number): boolean => labels[at] === "N" || labels[at] === "S";
  const nn = only(timing.rr, (at) => isConducted(at) && isConducted(at - 1));
  const conducted: Conducted = { ...measured, ...ventricles, isConducted, nn };
  const atrial = { ...conducted, ...atrialTiming(conducted) };
  const signs = earlySigns(atrial);
  const isJudged = (at: number): boolean => labels[at] === "N" && beats[at].pacing === "intrinsic";
  const alone = yield {
    model: "earlyAlone",
    columns: signs,
    seconds,
    isOpen: (at) =>
      isJudged(at) &&
      (Math.min(signs.toNear[at], signs.toNext[at], signs.toOnset[at]) < PLAIN.timing ||
        signs.toSlowest[at] < PLAIN.slow),
  };
  // A pacemaker's intervals say nothing of the atria.
  const usable = only(nn, (at) => isJudged(at) && !unusable.touches(seconds[at - 1], seconds[at]));
  const fibrillation = yield* findFibrillation(conducted, usable, { ...signs, odds: alone });
  const isFibrillating = new Float32Array(count);
  const flutter = findFlutter(conducted, usable);
  for (const row of [...fibrillation.episodes, ...flutter]) isFibrillating.fill(1, ...row);
  const early = yield {
    model: "early",
    columns: {
      ...signs,
      ...secondEarlySigns(atrial, alone),
      fibrillation: fibrillation.odds,
      fibrillationAround: meanAround(fibrillation.odds, 30),
      fibrillationShare: meanAround(isFibrillating, 300),
    },
    seconds,
    // Fibrillation has no rhythm for a beat to be early in.
    isOpen: (at) => alone[at] > PLAIN.odds && !isFibrillating[at],
  };
  return {
    beats: beats.map((beat, at) => {
      // The second verdict leans on the neighbours, and errs with them, so the first keeps a vote.
      const isEarly = early[at] > PLAINLY_NOT && (early[at] + alone[at]) / 2 > LEAST_ODDS.early;
      const label = isEarly ? "S" : labels[at];
      return label === beat.label ? beat : { ...beat, label };
    }),
    clustering,
    strays,
    normal,
    fibrillation: spansOf(fibrillation.episodes, seconds),
    flutter: spansOf(flutter, seconds),
    quiet: quietNoise(card.events, stretch.beats, beats, { realness, distance, noise }, timing.rr),
  };
}

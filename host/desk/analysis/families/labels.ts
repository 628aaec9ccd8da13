// Labels the beats of one stretch. Boosted trees set each against the patient's own normal beat and
// rhythm, and a verdict weighs that with what the network made of the beat alone.

import { clamp } from "../../../base/numbers.js";
import type { Beat, BeatCode } from "../../../card/beats.js";
import { nearestMark } from "../network/marks.js";
import { type BeatMarks, SAME_BEAT_SECONDS } from "../network/peaks.js";
import type { SpanSet } from "../spans.js";
import { earlyBeats } from "./atria/runs.js";
import { atrialTiming, type Conducted, earlySigns, secondEarlySigns } from "./atria/signs.js";
import { type Column, columnOf, only } from "./columns.js";
import type { Asking } from "./questions.js";
import { type Clustering, clusterMeans, clustersOf, straysOf } from "./shapes/clusters.js";
import { partsOf } from "./shapes/parts.js";
import type { Stretch } from "./shapes/stretch.js";
import { timingOf } from "./timing.js";
import { judgeVentricles } from "./ventricles/judge.js";
import { isVentricularPaced, normalOf, ONE_SHAPE } from "./ventricles/normal.js";

/** What the network and the decoding have said of a stretch. */
export interface Evidence {
  readonly marks: BeatMarks;
  readonly tachycardia: SpanSet;
  /** Fibrillation and flutter of the atria. */
  readonly atrial: SpanSet;
}

/** Of the stretch with its margins. */
export interface StretchReading {
  readonly labels: readonly BeatCode[];
  readonly clustering: Clustering;
  readonly strays: Column;
}

/** A beat this sure to be ventricular is no fusion. */
const SURELY_VENTRICULAR = 1.5;
/** A beat that the network doubts, and that is this far from the normal ones, cannot be told. */
const UNKNOWN = { odds: 1, distance: 0.3 };
/** A beat of a steady rhythm that is not this early is plainly the sinus node's. */
const PLAIN = { timing: 0.96, slow: 0.8, odds: -6.5 };
/** A beat this like the normal ones, at such odds from the trees, is one of them. */
const USUAL = { distance: 0.05, odds: -6 };
/** Beyond these log odds, a judge is sure, and no surer for more. */
const SURE_ODDS = 7;

const bounded = (odds: Column): Column => odds.map((own) => clamp(own || 0, -SURE_ODDS, SURE_ODDS));

function* judgeAtria(
  beats: Conducted,
  network: Column,
  isJudged: (at: number) => boolean,
): Asking<Uint8Array> {
  const { seconds } = beats;
  const atrial = { ...beats, ...atrialTiming(beats) };
  const signs = earlySigns(atrial);
  const alone = yield {
    model: "earlyAlone",
    columns: signs,
    seconds,
    isOpen: (at) =>
      isJudged(at) &&
      (Math.min(signs.toNear[at], signs.toNext[at], signs.toOnset[at]) < PLAIN.timing ||
        signs.toSlowest[at] < PLAIN.slow),
  };
  const isOpen = (at: number): boolean => alone[at] > PLAIN.odds;
  const columns = { ...signs, ...secondEarlySigns(atrial, alone) };
  const early = yield { model: "early", columns, seconds, isOpen };
  // The two count alike: too few held-out patients have such beats for a verdict to be fitted.
  const [ofTrees, ofNetwork] = [early, network].map(bounded);
  const odds = ofTrees.map((own, at) => (isOpen(at) ? (own + ofNetwork[at]) / 2 : -SURE_ODDS));
  return earlyBeats(odds, only(beats.nn, isJudged));
}

export function* readStretch(stretch: Stretch, evidence: Evidence): Asking<StretchReading> {
  const { beats } = stretch;
  const count = beats.length;
  const clustering = clustersOf(stretch);
  const { places } = clustering;
  const strays = straysOf(stretch, clustering);
  const seconds = Float64Array.from(beats, (beat) => beat.seconds);
  const timing = timingOf(places, seconds);
  const marked = beats.map((beat) => nearestMark(evidence.marks, beat.seconds, SAME_BEAT_SECONDS));
  const [beatOdds, ventricularOdds, earlyOdds] = (
    ["odds", "ventricular", "supraventricular"] as const
  ).map((name) => columnOf(count, (at) => evidence.marks[name][marked[at]]));
  const isRacing = (at: number): boolean => evidence.tachycardia.touches(seconds[at]);
  const labelled = (labelAt: (at: number, beat: Beat) => BeatCode): BeatCode[] =>
    beats.map((beat, at) => (isVentricularPaced(beat) ? beat.label : labelAt(at, beat)));

  const normal = normalOf(beats, clustering, timing.rr, stretch.weights, isRacing, ventricularOdds);
  if (!normal) {
    const labels = labelled((at) => (isRacing(at) || ventricularOdds[at] > 0 ? "V" : "N"));
    return { labels, clustering, strays };
  }
  const noise = columnOf(
    count,
    (at) => Math.sqrt(stretch.noiseAt(places[at])) / normal.outline.height,
  );
  const parts = partsOf(stretch, clustering, normal, timing.usual);
  const measured = { stretch, clustering, normal, strays, noise, ...timing, ...parts };
  const isPaced = (at: number): boolean => isVentricularPaced(beats[at]);
  const ventricles = yield* judgeVentricles(measured, isPaced);
  const { fusion, distance } = ventricles;
  const network = bounded(ventricularOdds);
  const verdict = yield {
    model: "ventricularVerdict",
    columns: {
      trees: bounded(ventricles.ventricular),
      network,
      kinNetwork: clusterMeans(clustering, network),
    },
    seconds,
    // In bundle branch block the network may take any beat for ventricular, though it is the usual one.
    isOpen: (at) =>
      !isPaced(at) && !(distance[at] < USUAL.distance && ventricles.ventricular[at] < USUAL.odds),
  };
  const labels = labelled((at) => {
    if (isRacing(at) && network[at] > -2 && !(distance[at] < ONE_SHAPE)) return "V";
    if (fusion[at] > 0 && verdict[at] < SURELY_VENTRICULAR) return "F";
    const isUnknown = beatOdds[at] < UNKNOWN.odds && !(distance[at] < UNKNOWN.distance);
    if (verdict[at] > (isUnknown ? SURELY_VENTRICULAR : 0)) return "V";
    return isUnknown ? "Q" : "N";
  });

  const isConducted = (at: number): boolean => labels[at] === "N" || labels[at] === "S";
  const nn = only(timing.rr, (at) => isConducted(at) && isConducted(at - 1));
  const isEarly = yield* judgeAtria(
    { ...measured, ...ventricles, isConducted, nn },
    earlyOdds,
    // Fibrillation has no rhythm for a beat to be early in.
    (at) =>
      labels[at] === "N" &&
      beats[at].pacing === "intrinsic" &&
      !evidence.atrial.touches(seconds[at]),
  );
  return { labels: labels.map((label, at) => (isEarly[at] ? "S" : label)), clustering, strays };
}

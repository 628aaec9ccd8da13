// The records whose beats, rhythms or waves were labelled one by one.

import { median } from "../../../../../../host/base/statistics.js";
import type { Card } from "../../../../../../host/card/card.js";
import { around, lengthOf, SpanSet, widened } from "../../../../../../host/desk/analysis/spans.js";
import type { Mark } from "../../../../../../host/formats/labels/mark.js";
import { classOf } from "../../../../ec57/beats.js";
import { labellingOfMarks } from "../../../../ec57/labelling.js";
import { hasSinusRhythm } from "../../../../rhythm-labels.js";
import { rhythmSpans } from "../../../../suites/danger/truth.js";
import { ALWAYS, between, type KnownBeat, Labels } from "../labels.js";
import type { Source } from "../source.js";
import { markKinks } from "./kinks.js";
import { racingBeats, sureBeats, withEdges } from "./teacher.js";

export type Labelled = Pick<Source, "labels" | "beats" | "highlights">;

/** Labellers do not agree on the edge of an arrest to within this. */
const EDGE_SECONDS = 0.7;
/** `vfdb` labels a whole arrest as tachycardia, so a long one may be fibrillation. */
const SUSTAINED_SECONDS = 100;
/** In `cudb`, a longer interval may be one in which the beats could not be seen. */
const LONGEST_CYCLE_SECONDS = 1.8;

/** MIT-BIH labels a paced beat at its spike, and the middle of its QRS comes this much later. */
const PACED_PEAK_SECONDS = 0.07;

function kindOf(symbol: string): KnownBeat["kind"] {
  const kind = classOf(symbol);
  if (symbol === "/") return symbol;
  // An escape beat from above the ventricles is not early, and so is left out of both classes.
  return (kind === "N" || kind === "S" || kind === "V") && !"ejn".includes(symbol)
    ? kind
    : undefined;
}

function beatsOf(marks: readonly Mark[]): KnownBeat[] {
  return marks
    .filter(({ symbol }) => classOf(symbol))
    .map(({ seconds, symbol }) => ({
      seconds: seconds + (symbol === "/" ? PACED_PEAK_SECONDS : 0),
      kind: kindOf(symbol),
      followsOn: true,
    }));
}

function markArrests(labels: Labels, arrests: SpanSet): number[] {
  labels.deny(ALWAYS, "fibrillation");
  labels.mark("fibrillation", "unknown", ...widened(arrests.spans, EDGE_SECONDS).spans);
  labels.mark("tachycardia", "unknown", ...widened(arrests.spans, EDGE_SECONDS).spans);
  labels.markFibrillation(...widened(arrests.spans, -EDGE_SECONDS / 2).spans);
  return timesIn(arrests);
}

/** Its edges, and up to ten times inside: one patient's long episode is one lesson. */
function timesIn({ spans }: SpanSet): number[] {
  return spans.flatMap((span) => {
    const parts = Math.min(Math.ceil(lengthOf(span) / 5), 11);
    return Array.from(
      { length: parts + 1 },
      (_, at) => span.startSeconds + (at * lengthOf(span)) / parts,
    );
  });
}

/** Every beat has its class, as in MIT-BIH. `svdb` has no rhythm labels, and some fibrillation. */
export function labelArrhythmia(card: Card, marks: readonly Mark[], hasRhythms: boolean): Labelled {
  const labels = new Labels();
  const truth = labellingOfMarks(marks, card.durationSeconds);
  const plain = beatsOf(marks);
  const unsure = plain.filter((_, at) => !hasRhythms && !hasSinusRhythm(plain, at));
  const doubted = widened(
    unsure.map(({ seconds }) => around(seconds, 1)),
    10,
  );
  const atrial = [...truth.atrialFibrillation.spans, ...truth.atrialFlutter.spans];
  const beats = withEdges(card, plain, new SpanSet([...atrial, ...doubted.spans]));
  labels.markBeats(beats);
  labels.deny(ALWAYS, "atrial", "tachycardia");
  labels.markRuns(beats);
  labels.mark("atrial", "unknown", ...doubted.spans, ...truth.ventricularFibrillation.spans);
  labels.markAtria("fibrillation", ...truth.atrialFibrillation.spans);
  labels.markAtria("flutter", ...truth.atrialFlutter.spans);
  labels.mark("unreadable", "yes", ...truth.shutdown.spans);
  labels.mark("beat", "unknown", ...truth.shutdown.spans);
  labels.deny(ALWAYS, "spike");
  if (beats.some(({ kind }) => kind === "/")) {
    // Under pacing the atria's rhythm is not labelled.
    labels.mark("atrial", "unknown", ALWAYS);
    markKinks(labels, card, marks);
  }
  if (!hasRhythms) {
    // A long run of supraventricular beats may be flutter.
    const runs = beats.filter((_, at) =>
      beats.slice(at, at + 12).every(({ kind }) => kind === "S"),
    );
    labels.mark("atrial", "unknown", ...runs.map(({ seconds }) => around(seconds, 6)));
  }
  const highlights = [
    ...markArrests(labels, truth.ventricularFibrillation),
    ...beats.filter(({ kind }) => kind === "V" || kind === "S").map(({ seconds }) => seconds),
    ...marks.filter(({ symbol }) => "+~|x".includes(symbol)).map(({ seconds }) => seconds),
  ];
  return { labels, beats, highlights };
}

/** CPSC 2019 gives only R peaks, and none near a record's ends. */
export function labelPeaks(marks: readonly Mark[]): Labelled {
  const labels = new Labels();
  const beats = beatsOf(marks);
  labels.markBeats(beats);
  labels.deny(ALWAYS, "fibrillation");
  return { labels, beats, highlights: [] };
}

/** `cudb` calls every beat normal, those of a tachycardia too. */
export function labelArrest(card: Card, marks: readonly Mark[]): Labelled {
  const labels = new Labels();
  const { ventricularFibrillation, shutdown } = labellingOfMarks(marks, card.durationSeconds);
  const beats = beatsOf(marks).map(({ seconds }, at, all) => ({
    seconds,
    followsOn: seconds - all[at - 1]?.seconds < LONGEST_CYCLE_SECONDS,
  }));
  labels.markBeats(beats);
  const highlights = markArrests(labels, ventricularFibrillation);
  labels.mark(
    "unreadable",
    "yes",
    ...shutdown.intersect(ventricularFibrillation.complement(card.durationSeconds)).spans,
  );
  for (const [at, { seconds, followsOn }] of beats.entries()) {
    const before = beats[at - 1]?.seconds;
    // Where no beats are marked, there may be flutter that has no label either.
    if (!followsOn) labels.mark("fibrillation", "unknown", between(before, seconds));
    else if (seconds - before > 0.62) labels.deny(between(before, seconds), "tachycardia");
  }
  return { labels, beats, highlights };
}

/** `vfdb` has only rhythms. Its `NOISE` hides whichever went before, and is often readable. */
export function labelRhythms(
  card: Card,
  leads: readonly Int16Array[],
  marks: readonly Mark[],
): Labelled {
  const labels = new Labels();
  const spansOf = (...names: string[]): SpanSet =>
    new SpanSet(names.flatMap((name) => rhythmSpans(marks, name, card.durationSeconds)));
  const [arrests, runs, still, noise] = [["(VF"], ["(VT"], ["(ASYS"], ["(NOISE"]].map((names) =>
    spansOf(...names),
  );
  const dangerous = widened([...arrests.spans, ...runs.spans], EDGE_SECONDS);
  const hiding = noise.spans.filter(({ startSeconds }) => dangerous.touches(startSeconds));
  const highlights = [...markArrests(labels, arrests), ...timesIn(runs), ...timesIn(still)];
  labels.deny(ALWAYS, "tachycardia");
  labels.mark("tachycardia", "unknown", ...dangerous.spans, ...hiding);
  labels.mark("tachycardia", "unknown", ...spansOf("(HGEA", "(VER", "(ASYS").spans);
  labels.mark("tachycardia", "yes", ...widened(runs.spans, -0.2).spans);
  labels.mark("unreadable", "no", ...runs.spans);
  const sustained = runs.spans.filter((span) => lengthOf(span) > SUSTAINED_SECONDS);
  labels.mark("fibrillation", "unknown", ...sustained, ...hiding, ...still.spans);
  labels.markAtria("fibrillation", ...spansOf("(AFIB").spans);
  labels.mark("atrial", "no", ...spansOf("(BI", "(NSR").spans);
  const unsure = new SpanSet([...dangerous.spans, ...still.spans]);
  const beats = sureBeats(card, leads, {}).flatMap((beat) =>
    unsure.touches(beat.seconds)
      ? []
      : { ...beat, followsOn: beat.followsOn && !unsure.touches(beat.seconds - 3, beat.seconds) },
  );
  labels.markBeats(beats);
  for (const run of runs.spans) {
    const isSustained = lengthOf(run) > SUSTAINED_SECONDS;
    labels.markBeats(racingBeats(card, run, ({ label }) => !isSustained || label === "V"));
  }
  return { labels, beats, highlights };
}

/** LUDB and the QT Database put `(` and `)` round each wave's peak, on some of the beats. */
export function labelWaves(marks: readonly Mark[], rhythm: string, mayBePaced: boolean): Labelled {
  const labels = new Labels();
  const edgeAt = (at: number, symbol: string): number =>
    marks[at]?.symbol === symbol ? marks[at].seconds : Number.NaN;
  const peaks = [...marks.keys()].filter((at) => !"()ptu".includes(marks[at].symbol));
  const usual = median(
    peaks.map((at, beat) => marks[at].seconds - marks[peaks[beat - 1]]?.seconds),
  );
  const beats = peaks.map((at, beat): KnownBeat => {
    const { seconds } = marks[at];
    const find = (symbol: string, from = 0, to = marks.length): number[] =>
      [...marks.keys()].slice(from, to).filter((other) => marks[other].symbol === symbol);
    const ps = find("p", peaks[beat - 1], at);
    const [t] = find("t", at, peaks[beat + 1]);
    for (const p of ps) labels.mark("p", "yes", between(edgeAt(p - 1, "("), edgeAt(p + 1, ")")));
    const p = ps[ps.length - 1];
    const edges = {
      pOnset: edgeAt(p - 1, "(") - seconds,
      pEnd: edgeAt(p + 1, ")") - seconds,
      qrsOnset: edgeAt(at - 1, "(") - seconds,
      qrsEnd: edgeAt(at + 1, ")") - seconds,
      tEnd: edgeAt(t + 1, ")") - seconds,
    };
    const followsOn = seconds - marks[peaks[beat - 1]]?.seconds < 1.5 * usual;
    return { seconds, followsOn, edges, hasAllP: !mayBePaced && edges.pEnd > edges.pOnset };
  });
  labels.markBeats(beats);
  labels.deny(ALWAYS, "fibrillation", "tachycardia");
  if (/fibrillation/i.test(rhythm)) labels.markAtria("fibrillation", ALWAYS);
  else if (/flutter/i.test(rhythm)) labels.markAtria("flutter", ALWAYS);
  else if (/sinus/i.test(rhythm)) labels.deny(ALWAYS, "atrial");
  return { labels, beats, highlights: beats.map(({ seconds }) => seconds) };
}

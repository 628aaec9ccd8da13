// The records that have labels only for their whole length: a class, a diagnosis, an alarm's verdict.

import type { Card } from "../../../../../../host/card/card.js";
import { around, SpanSet } from "../../../../../../host/desk/analysis/spans.js";
import { atrialRhythmOf, type Reference } from "../../../../references.js";
import { ALARM_SECONDS, type Alarm } from "../../../../suites/danger/truth.js";
import { ALWAYS, between, Labels } from "../labels.js";
import type { Labelled } from "./annotated.js";
import { racingBeats, sureBeats, withEdges } from "./teacher.js";

/** PTB-XL's SCP codes and Chapman's SNOMED codes. */
const CODES = {
  V: ["PVC", "BIGU", "TRIGU", "PRC(S)", "17338001", "251180001", "75532003", "11157007"],
  S: ["PAC", "BIGU", "TRIGU", "PRC(S)", "SVARR", "284470004", "251173003"],
  /** The recorder's beats, or the P waves found, may be wrong in these. */
  hard: ["PACE", "2AVB", "3AVB", "SVTAC", "PSVT", "233917008", "426761007", "27885002"],
};
/** A paroxysm of `afpdb` begins with the record, and lasts at least about this long. */
const PAROXYSM_SECONDS = 60;
/** A monitor's alarm of fibrillation comes after 4 s of it. */
const ALARMED_SECONDS = 4;

/** Challenge 2017's classes, and the diagnoses of resting ECGs and Holter excerpts. */
export function labelClass(
  card: Card,
  leads: readonly Int16Array[],
  reference: Reference,
  database: string,
): Labelled {
  const labels = new Labels();
  const has = (...codes: string[]): boolean => reference.labels.some((it) => codes.includes(it));
  const rhythm = atrialRhythmOf(reference);
  const isResting = database === "ptbxl" || database === "chapman";
  const isPlain = isResting ? !has(...CODES.hard) : has("N") && database !== "afpdb";
  const ectopy = isPlain ? (["S", "V"] as const).filter((kind) => has(...CODES[kind])) : undefined;
  const sure = has("PACE") ? [] : sureBeats(card, leads, { isIrregular: !!rhythm, ectopy });
  const unsteady = new SpanSet(rhythm || !isPlain ? [ALWAYS] : []);
  const beats = has("~") ? sure : withEdges(card, sure, unsteady);
  labels.markBeats(beats);
  labels.deny(ALWAYS, "fibrillation");
  if (!has("O")) labels.deny(ALWAYS, "tachycardia");
  if (isResting) labels.mark("spike", has("PACE") ? "somewhere" : "no", ALWAYS);
  else if (isPlain) labels.deny(ALWAYS, "spike");
  if (rhythm) {
    const span = database === "afpdb" ? between(0, PAROXYSM_SECONDS) : ALWAYS;
    labels.markAtria(rhythm, span);
  } else if (!has("PACE")) labels.deny(ALWAYS, "atrial");
  if (has("~")) {
    const readable = new SpanSet(beats.map(({ seconds }) => around(seconds, 1)));
    labels.mark("unreadable", "yes", ...readable.complement(card.durationSeconds).spans);
  } else if (isResting) labels.deny(ALWAYS, "unreadable");
  return { labels, beats, highlights: [] };
}

/** Challenge 2015's verdicts say what the last seconds hold, or do not. Some patients are paced. */
export function labelAlarm(card: Card, leads: readonly Int16Array[], alarm: Alarm): Labelled {
  const labels = new Labels();
  const end = card.durationSeconds;
  const last = between(end - ALARM_SECONDS, end);
  const isDangerous = alarm.isTrue && alarm.kind !== "other";
  const beats = sureBeats(card, leads, {}).filter(
    ({ seconds }) => !isDangerous || seconds < last.startSeconds,
  );
  labels.markBeats(beats);
  // Fibrillation raises false alarms of asystole, since the monitor finds no beats in it.
  if (!alarm.isTrue && alarm.kind !== "asystole") labels.deny(ALWAYS, "fibrillation");
  for (const [at, { seconds, followsOn }] of beats.entries())
    if (followsOn) labels.deny(between(beats[at - 1].seconds, seconds), "fibrillation");
  // Any other alarm may have been raised by a tachycardia.
  if (!alarm.isTrue && alarm.kind === "tachycardia") labels.deny(last, "tachycardia");
  if (alarm.isTrue && alarm.kind === "tachycardia") {
    labels.mark("tachycardia", "somewhere", between(end - 9, end));
    labels.deny(last, "unreadable");
    const racing = racingBeats(card, last, ({ label }) => label === "V");
    labels.markBeats(racing);
    labels.markRuns(racing);
  }
  if (alarm.isTrue && alarm.kind === "fibrillation")
    labels.markFibrillation(between(end - ALARMED_SECONDS, end));
  if (alarm.isTrue && alarm.kind === "asystole")
    labels.deny(between(end - 3, end), "beat", "fibrillation", "tachycardia");
  return { labels, beats, highlights: [end, end, end - 7] };
}

// Each symptom and press of the button, beside the rhythm at that time.

import { countEach } from "../../base/lists.js";
import { indexFrom } from "../../base/search.js";
import { percent } from "../../base/statistics.js";
import type { Span } from "../../card/events.js";
import type { Analysis } from "../analysis/analyse.js";
import { heartRateOf } from "../analysis/rhythm/rate.js";
import { beatlessSpans, type SpanSet } from "../analysis/spans.js";
import { tachogramOf } from "../analysis/tachogram.js";
import { eventTitle, severityOf } from "../drawing/legend.js";
import { type Content, html, type Markup } from "../drawing/markup.js";
import { findingsOf, measureOf } from "./findings.js";
import { isRecorded, type Symptom, symptomsOf } from "./moments.js";
import { note, type Section } from "./parts.js";
import type { ChosenStrip } from "./strip-choice.js";
import { ABSENT, clock, counted, number, share } from "./words.js";

/** A patient presses after a symptom has begun, and a diary's time is only good to the minute. */
const AROUND_SECONDS = 60;
/** A stuck button must not fill the report. Every entry of the diary is listed. */
const MAX_PRESSES = 100;

function rhythmCells(analysis: Analysis, beatless: SpanSet, span: Span): [string, Content] {
  const [from, to] = [span.startSeconds, span.endSeconds].map((at) =>
    indexFrom(analysis.beats, at),
  );
  const beats = analysis.beats.slice(from, to);
  const { meanBpm, minBpm, maxBpm } = heartRateOf(tachogramOf(beats, beatless));
  const events = analysis.events.filter(
    ({ type, startSeconds, endSeconds }) =>
      type !== "button" && startSeconds <= span.endSeconds && endSeconds >= span.startSeconds,
  );
  const found = findingsOf({ ...analysis, events }).map(({ type, episodes }) => {
    const size = episodes.length > 1 ? `× ${episodes.length}` : measureOf(analysis, episodes[0]);
    return html`<strong class="${severityOf(type)}">${eventTitle(type)}</strong>${size && ` ${size}`}`;
  });
  const labels = countEach(beats.map(({ label }) => label));
  const paced = percent(beats.filter(({ pacing }) => pacing !== "intrinsic").length, beats.length);
  const parts = [
    ...(found.length > 0 ? found : ["No episode"]),
    labels.has("V") && counted(labels.get("V") ?? 0, "ventricular beat"),
    labels.has("S") && counted(labels.get("S") ?? 0, "supraventricular beat"),
    paced > 0 && `${share(paced)} paced`,
  ].filter(Boolean);
  return [
    meanBpm === null ? ABSENT : `${number(meanBpm)} (${number(minBpm)}–${number(maxBpm)})`,
    parts.map((part, at) => [at > 0 && "; ", part]),
  ];
}

export function symptomsSection(
  analysis: Analysis,
  strips: readonly ChosenStrip[],
): Section | false {
  const { card, events } = analysis;
  const all = symptomsOf(analysis);
  if (all.length === 0) return false;
  const unlisted = new Set(all.filter(({ entry }) => !entry).slice(MAX_PRESSES));
  const beatless = beatlessSpans({ events, leads: card.leads });
  const row = (symptom: Symptom): Markup => {
    const { seconds, entry } = symptom;
    const around = { startSeconds: seconds - AROUND_SECONDS, endSeconds: seconds + AROUND_SECONDS };
    const isIn = isRecorded(analysis, symptom);
    const [rate, rhythm] = isIn
      ? rhythmCells(analysis, beatless, around)
      : [ABSENT, "Outside the recording"];
    const strip = strips.find(({ rows }) =>
      rows.some((one) => one.startSeconds <= seconds && seconds <= one.endSeconds),
    )?.number;
    return html`<tr><th scope="row">${isIn ? clock(card, seconds) : entry?.time}</th>
<td class="text words">${entry ? entry.symptom : "Button pressed"}</td><td>${rate}</td><td class="text">${rhythm}</td>
<td class="text">${strip && html`<a class="to-strip" href="#strip-${strip}" aria-label="strip ${strip}">${strip}</a>`}</td></tr>\n`;
  };
  const body = [
    html`<table class="symptoms"><thead><tr><th scope="col">Time</th><th scope="col" class="text">Symptom</th><th scope="col">Rate, bpm</th>
<th scope="col" class="text">Rhythm, from a minute before to a minute after</th><th scope="col" class="text">Strip</th></tr></thead>
<tbody>${all.filter((symptom) => !unlisted.has(symptom)).map(row)}</tbody></table>`,
    unlisted.size > 0 &&
      note(`events.csv has ${number(unlisted.size)} more of the button's presses.`),
  ];
  return { id: "symptoms", title: "Symptoms", body };
}

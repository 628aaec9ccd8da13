// The chosen strips on ECG paper, and the links that lead to them.

import { SLOW_RATE_HZ } from "../../assembly/contract/signal.js";
import type { Analysis } from "../analysis/analyse.js";
import { lengthOf, SpanSet } from "../analysis/spans.js";
import { toMillivolts } from "../card/as-recording.js";
import type { Card } from "../card/card.js";
import type { Span } from "../card/events.js";
import { cardStripSvg } from "../drawing/card-strip.js";
import { BEAT_LOOKS } from "../drawing/legend.js";
import { type Content, html, type Markup } from "../drawing/markup.js";
import { SQUARE_MM, STANDARD_MM_PER_MV, STANDARD_MM_PER_SECOND } from "../drawing/paper.js";
import { formatDuration } from "../drawing/time.js";
import type { Finding } from "./findings.js";
import { note, type Section, wide } from "./parts.js";
import type { ChosenStrip } from "./strip-choice.js";
import { clock, counted, listed, number } from "./words.js";

/** The least lane holds a calibration pulse; three of the tallest still fit a page. */
const LANE_MM = { least: 20, most: 45 };
/** The share of samples at either extreme that a lane need not hold: pulses, but not R waves. */
const OUTLIER_SHARE = 0.006;
const MAX_LINKS = 4;

/** The gain never changes, so it is the lanes that grow to hold signals of these ranges. */
export function laneMmFor(rangesMv: readonly number[]): number {
  const rangeMm = Math.max(0, ...rangesMv.filter(Number.isFinite)) * STANDARD_MM_PER_MV;
  const squares = Math.ceil(rangeMm / SQUARE_MM + 0.7);
  return Math.min(Math.max(squares * SQUARE_MM, LANE_MM.least), LANE_MM.most);
}

function laneMm(card: Card, row: Span): number {
  const [first, periods] = [row.startSeconds, lengthOf(row)].map((seconds) =>
    Math.floor(seconds * SLOW_RATE_HZ),
  );
  const rangesMv = card.readRecord(first, periods).map((counts) => {
    const sorted = toMillivolts(counts)
      .filter((mv) => !Number.isNaN(mv))
      .sort();
    const outliers = Math.floor(OUTLIER_SHARE * sorted.length);
    return sorted[sorted.length - 1 - outliers] - sorted[outliers];
  });
  return laneMmFor(rangesMv);
}

function sourceOf({ captures }: Card, row: Span): string {
  const within = captures.filter(
    (capture) => capture.startSeconds < row.endSeconds && capture.endSeconds > row.startSeconds,
  );
  if (within.length === 0) return `${SLOW_RATE_HZ} Hz`;
  const seconds = new SpanSet(within).secondsWithin(row.startSeconds, row.endSeconds);
  const part = seconds < 0.99 * lengthOf(row) ? " in part" : "";
  return `1 kHz${part}, capture ${listed(within.map((capture) => String(capture.number)))}`;
}

function captionOf({ number, subjects, rows }: ChosenStrip, row: number): Markup {
  if (row > 0) {
    const skipped = rows[row].startSeconds - rows[row - 1].endSeconds;
    return html`<b>${number}</b> continued${skipped > 0.01 && `, ${formatDuration(skipped)} later`}`;
  }
  const titles = subjects
    .filter(({ key }, at) => subjects.findIndex((other) => other.key === key) === at)
    .map(
      ({ title, detail, severity }, at) =>
        html`${at > 0 && " · "}<strong class="${severity}">${title}</strong>${detail && ` ${detail}`}`,
    );
  return html`<b>${number}</b> ${titles}`;
}

function stripFigures(analysis: Analysis, strip: ChosenStrip): Markup[] {
  const { card } = analysis;
  return strip.rows.map((row, at) => {
    const { startSeconds } = row;
    const options = { startSeconds, seconds: lengthOf(row), leadMm: laneMm(card, row) };
    const scale = `${STANDARD_MM_PER_SECOND} mm/s, ${STANDARD_MM_PER_MV} mm/mV`;
    return html`<figure class="strip"${at === 0 && html` id="strip-${strip.number}"`}>
<figcaption><span>${captionOf(strip, at)}</span>
<small>${clock(card, startSeconds)} · ${scale} · ${sourceOf(card, row)}</small></figcaption>
${wide(cardStripSvg(card, analysis, options))}</figure>`;
  });
}

/** The numbers of the strips that show a subject, as links, the one that was chosen for it first. */
export function stripLinks(strips: readonly ChosenStrip[], key: string): Content {
  const showing = strips.filter(({ subjects }) => subjects.some((subject) => subject.key === key));
  const links = showing
    .slice(0, MAX_LINKS)
    .map(
      ({ number }) =>
        html` <a class="to-strip" href="#strip-${number}" aria-label="strip ${number}">${number}</a>`,
    );
  return [links, showing.length > MAX_LINKS && " …"];
}

function omissions(findings: readonly Finding[], strips: readonly ChosenStrip[]): string {
  const drawn = new SpanSet(strips.flatMap((strip) => strip.rows));
  const episodes = findings.flatMap((finding) => finding.episodes);
  const left = episodes.filter((one) => !drawn.touches(one.startSeconds, one.endSeconds)).length;
  if (left === 0) return episodes.length > 0 ? "Every episode appears on a strip." : "";
  return `Of ${counted(episodes.length, "episode")}, ${number(left)} ${left === 1 ? "is" : "are"} left out; “holter view” shows the whole record.`;
}

export function stripsSection(
  analysis: Analysis,
  findings: readonly Finding[],
  strips: readonly ChosenStrip[],
): Section {
  const letters = Object.values(BEAT_LOOKS).map(
    ({ letter, name, colour }) =>
      html`<b class="${colour}">${letter}</b>&nbsp;${name.toLowerCase()}, `,
  );
  const markers =
    analysis.pulses.length > 0 &&
    html` Below it, pacing pulses: <b class="paced">A</b>&nbsp;atrial, <b class="paced">V</b>&nbsp;ventricular, <b class="paced">?</b>&nbsp;chamber unknown.`;
  return {
    id: "strips",
    title: "Strips",
    body: [
      html`<p class="note lead-in">Above the paper: ${letters}and the intervals in ms.${markers} A trace that leaves its lane is cut off, never scaled. Print at 100% for true scale. ${omissions(findings, strips)}</p>`,
      strips.length === 0 && note("The card holds no signal."),
      strips.map((strip) => stripFigures(analysis, strip)),
    ],
  };
}

// The chosen strips on ECG paper, and the links that lead to them.

import { SLOW_RATE_HZ } from "../../../assembly/contract/signal.js";
import type { Card } from "../../card/card.js";
import { byStart, type Span } from "../../card/events.js";
import type { Analysis } from "../analysis/analyse.js";
import { lengthOf, SpanSet } from "../analysis/spans.js";
import { cardStripSvg } from "../drawing/card-strip.js";
import { BEAT_LOOKS } from "../drawing/legend.js";
import { type Content, html, type Markup } from "../drawing/markup.js";
import { STANDARD_MM_PER_MV, STANDARD_MM_PER_SECOND } from "../drawing/paper.js";
import { formatDuration } from "../drawing/time.js";
import type { Finding } from "./findings.js";
import { lanesOf } from "./lanes.js";
import { note, type Section, wide } from "./parts.js";
import type { ChosenStrip } from "./strip-choice.js";
import { clock, counted, listed, number } from "./words.js";

const MAX_LINKS = 4;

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

/** One row of paper. Without `leadMm` its lanes are as tall as the signal needs. */
export function stripFigure(
  analysis: Analysis,
  row: Span,
  caption: Markup,
  { id, leadMm }: { id?: string; leadMm?: number },
): Markup {
  const { card } = analysis;
  const { startSeconds } = row;
  const lanes = leadMm ? { leadMm } : lanesOf(analysis, row);
  const scale = `${STANDARD_MM_PER_SECOND} mm/s, ${STANDARD_MM_PER_MV} mm/mV`;
  return html`<figure class="strip"${id !== undefined && html` id="${id}"`}>
<figcaption><span>${caption}</span>
<small>${clock(card, startSeconds)} · ${scale} · ${sourceOf(card, row)}</small></figcaption>
${wide(cardStripSvg(card, analysis, { startSeconds, seconds: lengthOf(row), ...lanes }))}</figure>`;
}

function stripFigures(analysis: Analysis, strip: ChosenStrip): Markup[] {
  return strip.rows.map((row, at) =>
    stripFigure(analysis, row, captionOf(strip, at), {
      id: at === 0 ? `strip-${strip.number}` : undefined,
    }),
  );
}

/** The numbers of the strips that show a subject, as links. The cited episode's comes first. */
export function stripLinks(strips: readonly ChosenStrip[], key: string): Content {
  const showing = strips.filter(({ subjects }) => subjects.some((subject) => subject.key === key));
  const cites = ({ subjects }: ChosenStrip): number =>
    Number(subjects.some((subject) => subject.key === key && subject.isCited));
  const links = showing
    .sort((a, b) => cites(b) - cites(a))
    .slice(0, MAX_LINKS)
    .map(
      ({ number }) =>
        html` <a class="to-strip" href="#strip-${number}" aria-label="strip ${number}">${number}</a>`,
    );
  return [links, showing.length > MAX_LINKS && " …"];
}

function omissions(episodes: readonly Span[], strips: readonly ChosenStrip[]): string {
  const drawn = new SpanSet(strips.flatMap((strip) => strip.rows));
  const left = episodes.filter((one) => !drawn.touches(one.startSeconds, one.endSeconds)).length;
  if (left === 0) return episodes.length > 0 ? "Every episode appears on a strip." : "";
  return `Of ${counted(episodes.length, "episode")}, ${number(left)} ${left === 1 ? "is" : "are"} left out; “holter view” shows the whole record.`;
}

export function stripsSection(
  analysis: Analysis,
  findings: readonly Finding[],
  strips: readonly ChosenStrip[],
): Section {
  const events = findings.flatMap((finding) => finding.episodes).sort(byStart);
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
      html`<p class="note lead-in">Above the paper: ${letters}and the intervals in ms.${markers} What is too tall for the paper, such as a pacing pulse, is cut off. Print at 100% for true scale. ${omissions(events, strips)}</p>`,
      strips.length === 0 && note("The card holds no signal."),
      strips.map((strip) => stripFigures({ ...analysis, events }, strip)),
    ],
  };
}

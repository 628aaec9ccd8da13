// The first page, which answers the question alone. Every list on it is bounded, so that it fits.

import type { Analysis } from "../analysis/analyse.js";
import type { Ectopy } from "../analysis/rhythm/ectopy.js";
import { lengthOf } from "../analysis/spans.js";
import type { Span } from "../card/events.js";
import { type Content, html, type Markup } from "../drawing/markup.js";
import { formatDuration } from "../drawing/time.js";
import { type Finding, measureOf } from "./findings.js";
import { facts, note, type Section } from "./parts.js";
import type { ChosenStrip } from "./strip-choice.js";
import { stripLinks } from "./strips.js";
import { canJudgeFibrillation, modeOf, synopsisOf } from "./synopsis.js";
import { ABSENT, clock, counted, listed, number, quantity, share, shareOfSome } from "./words.js";

/** As many as fit on Letter paper under the longest synopsis. */
export const FIRST_PAGE_FINDINGS = 12;

const SEVERITY_MARKS = {
  alarm: ["▲", "serious"],
  caution: ["◆", "notable"],
  accent: ["●", "marked by the patient"],
  technical: ["■", "technical"],
};

function tile(name: string, value: string, unit: string, lines: Content[], tone?: string): Markup {
  return html`<div class="tile"><h3>${name}</h3>
<p class="value ${tone}">${value} <small>${value !== ABSENT && unit}</small></p>
${lines.map((line) => line && html`<p>${line}</p>`)}</div>`;
}

function tiles(
  analysis: Analysis,
  findings: readonly Finding[],
  strips: readonly ChosenStrip[],
): Markup {
  const { card, beats, heartRate, rhythm, pacing } = analysis;
  const { fibrillation } = rhythm;
  const ifBeats = (text: string): string => (beats.length > 0 ? text : ABSENT);
  const extreme = (name: string, bpm: number | null, at: number | null): Content =>
    at !== null && [
      html`${name} <b>${number(bpm)}</b> at ${clock(card, at)}`,
      stripLinks(strips, `${name.toLowerCase()} rate`),
    ];
  const ectopy = (name: string, key: string, found: Ectopy): Markup =>
    tile(name, ifBeats(number(found.beats)), found.beats === 1 ? "beat" : "beats", [
      found.beats > 0 && [
        `${shareOfSome(found.percent)}; ${counted(found.singles, "single")}`,
        stripLinks(strips, key),
      ],
      found.beats > 0 &&
        `${counted(found.couplets, "couplet")}, ${counted(found.runs.length, "run")}`,
    ]);
  const pauses = findings.find(({ type }) => type === "pause")?.episodes;
  const kinds = pacing.beatPercent;
  const noFibrillation = canJudgeFibrillation(analysis) ? share(0) : ABSENT;
  const isPaced = pacing.pacedPercent > 0;
  const { qrsMs, pqMs, qtcFridericiaMs } = analysis.intervals;
  return html`<div class="tiles">${[
    tile("Duration", formatDuration(card.durationSeconds), "", [
      html`<b>${share(rhythm.analysablePercent)}</b> analysable`,
      counted(beats.length, "beat"),
    ]),
    tile("Mean rate", number(heartRate.meanBpm), "bpm", [
      extreme("Slowest", heartRate.minBpm, heartRate.minAtSeconds),
      extreme("Fastest", heartRate.maxBpm, heartRate.maxAtSeconds),
    ]),
    ectopy("Ventricular", "lone V", rhythm.ventricular),
    ectopy("Supraventricular", "lone S", rhythm.supraventricular),
    tile(
      "Pauses",
      pauses ? number(pauses.length) : ifBeats("0"),
      "",
      pauses
        ? [
            html`Longest <b>${formatDuration(lengthOf(pauses[0]))}</b>`,
            `at ${clock(card, pauses[0].startSeconds)}`,
          ]
        : [],
      pauses && "alarm",
    ),
    tile(
      "Atrial fibrillation",
      fibrillation.longest ? shareOfSome(fibrillation.burdenPercent) : noFibrillation,
      "",
      fibrillation.longest
        ? [
            counted(fibrillation.episodes.length, "episode"),
            html`Longest <b>${formatDuration(lengthOf(fibrillation.longest))}</b>`,
          ]
        : [],
      fibrillation.longest ? "caution" : undefined,
    ),
    tile(
      "Paced",
      isPaced || pacing.pulsesTrusted ? ifBeats(share(pacing.pacedPercent)) : ABSENT,
      modeOf(pacing) ?? "",
      [
        isPaced && `Atrial ${share(kinds["atrial-paced"])}, dual ${share(kinds["dual-paced"])}`,
        isPaced &&
          `Ventricular ${share(kinds["ventricular-paced"])}, fusion ${share(kinds.fusion)}`,
        !isPaced && !pacing.pulsesTrusted && "Input too slow to tell",
      ],
    ),
    tile("Corrected QT", number(qtcFridericiaMs.median), "ms, Fridericia", [
      pqMs.median !== null && `PQ ${quantity(pqMs.median, "ms")}`,
      qrsMs.median !== null && `QRS ${quantity(qrsMs.median, "ms")}`,
    ]),
  ]}</div>`;
}

function findingRow(analysis: Analysis, finding: Finding, strips: readonly ChosenStrip[]): Markup {
  const { type, title, severity, episodes, superlative, seconds } = finding;
  const [mark, meaning] = SEVERITY_MARKS[severity];
  const size = measureOf(analysis, episodes[0]);
  const example = [episodes.length > 1 && superlative, size].filter(Boolean).join(" ");
  return html`<tr><th scope="row"><span class="mark ${severity}" role="img" aria-label="${meaning}">${mark}</span> ${title}</th>
<td>${number(episodes.length)}</td><td class="optional">${seconds > 0 ? formatDuration(seconds) : ABSENT}</td>
<td class="text">${example && `${example} · `}${clock(analysis.card, episodes[0].startSeconds)}</td>
<td class="text">${stripLinks(strips, type)}</td></tr>`;
}

export function findingsTable(
  analysis: Analysis,
  findings: readonly Finding[],
  strips: readonly ChosenStrip[],
): Markup {
  return html`<table class="findings"><thead><tr><th scope="col">Finding</th><th scope="col">Count</th>
<th scope="col" class="optional">In all</th><th scope="col" class="text">Episode</th><th scope="col" class="text">Strips</th></tr></thead>
<tbody>${findings.map((finding) => findingRow(analysis, finding, strips))}</tbody></table>`;
}

/** Why the findings count more than the figures and the hourly table do, if that is so. */
function recorderOnly({ rhythm }: Analysis, findings: readonly Finding[]): Markup | false {
  const beyond = (type: string, known: readonly Span[]): number =>
    (findings.find((finding) => finding.type === type)?.episodes.length ?? 0) - known.length;
  const runs = beyond("ventricular-run", rhythm.ventricular.runs);
  const pauses = beyond("pause", rhythm.pauses.episodes);
  const extra = listed([
    runs > 0 && counted(runs, "ventricular run"),
    pauses > 0 && counted(pauses, "pause"),
  ]);
  return (
    extra !== "" &&
    note(
      `With ${extra} that only the recorder noted, as happens beside noise or at the record's end, and that the hourly table leaves out.`,
    )
  );
}

export function firstPage(
  analysis: Analysis,
  findings: readonly Finding[],
  strips: readonly ChosenStrip[],
): Section[] {
  const { warnings } = analysis;
  const first = findings.slice(0, FIRST_PAGE_FINDINGS);
  const further = findings.length - first.length;
  const summary = [
    html`<div class="synopsis">${facts(undefined, synopsisOf(analysis, findings))}</div>`,
    tiles(analysis, findings, strips),
    warnings.length > 0 &&
      html`<p class="warning"><a href="#basis">${counted(warnings.length, "warning")}</a>${warnings.length > 1 ? ", the first" : ""}: ${warnings[0]}</p>`,
  ];
  const list = [
    first.length > 0 ? findingsTable(analysis, first, strips) : note("No event was raised."),
    recorderOnly(analysis, findings),
    further > 0 &&
      note(html`<a href="#further">${counted(further, "less serious kind")}</a> follow.`),
  ];
  return [
    { id: "summary", title: "Summary", body: summary },
    { id: "findings", title: "Findings, most serious first", body: list },
  ];
}

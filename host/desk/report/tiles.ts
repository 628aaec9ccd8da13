// The first page's eight figures.

import type { Analysis } from "../analysis/analyse.js";
import type { Ectopy } from "../analysis/rhythm/ectopy.js";
import { lengthOf } from "../analysis/spans.js";
import { type Content, html, type Markup } from "../drawing/markup.js";
import { formatDuration } from "../drawing/time.js";
import { hasTooFewConducted } from "./intervals.js";
import type { ChosenStrip } from "./strip-choice.js";
import { stripLinks } from "./strips.js";
import { canJudgeFibrillation, modeOf } from "./synopsis.js";
import { ABSENT, clock, counted, number, quantity, share, shareOfSome } from "./words.js";

function tile(name: string, value: string, unit: string, lines: Content[], tone?: string): Markup {
  return html`<div class="tile"><h3>${name}</h3>
<p class="value ${tone}">${value} <small>${value !== ABSENT && unit}</small></p>
${lines.map((line) => line && html`<p>${line}</p>`)}</div>`;
}

function qtTile(analysis: Analysis): Markup {
  const { qrsMs, pqMs, qtcFridericiaMs } = analysis.intervals;
  const name = "Corrected QT";
  if (hasTooFewConducted(analysis)) return tile(name, ABSENT, "", ["Too few conducted beats"]);
  return tile(name, number(qtcFridericiaMs.median), "ms, Fridericia", [
    pqMs.median !== null && `PQ ${quantity(pqMs.median, "ms")}`,
    qrsMs.median !== null && `QRS ${quantity(qrsMs.median, "ms")}`,
  ]);
}

export function tiles(analysis: Analysis, strips: readonly ChosenStrip[]): Markup {
  const { card, beats, heartRate, rhythm, pacing } = analysis;
  const { fibrillation, flutter } = rhythm;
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
  const { episodes: pauses, longest } = rhythm.pauses;
  const kinds = pacing.beatPercent;
  const noFibrillation = canJudgeFibrillation(analysis) ? share(0) : ABSENT;
  const isPaced = pacing.pacedPercent > 0;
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
      longest ? number(pauses.length) : ifBeats("0"),
      "",
      longest
        ? [
            html`Longest <b>${formatDuration(lengthOf(longest))}</b>`,
            `at ${clock(card, longest.startSeconds)}`,
          ]
        : [],
      longest ? "alarm" : undefined,
    ),
    tile(
      "Atrial fibrillation",
      fibrillation.longest ? shareOfSome(fibrillation.burdenPercent) : noFibrillation,
      "",
      [
        fibrillation.longest !== null && counted(fibrillation.episodes.length, "episode"),
        fibrillation.longest !== null &&
          html`Longest <b>${formatDuration(lengthOf(fibrillation.longest))}</b>`,
        flutter.longest !== null && html`Flutter <b>${shareOfSome(flutter.burdenPercent)}</b>`,
      ],
      fibrillation.longest || flutter.longest ? "caution" : undefined,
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
    qtTile(analysis),
  ]}</div>`;
}

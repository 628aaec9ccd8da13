// What the report rests on, and what it is not.

import { SLOW_RATE_HZ } from "../../../assembly/contract/signal.js";
import { describeProgram } from "../../program/decompile.js";
import type { Analysis } from "../analysis/analyse.js";
import { lengthOf } from "../analysis/spans.js";
import { html } from "../drawing/markup.js";
import { formatDuration } from "../drawing/time.js";
import { clockFact, selfTestTable } from "./board.js";
import { columns, facts, note, type Section } from "./parts.js";
import { counted, number, quantity, subjectOf } from "./words.js";

const MAX_WARNINGS = 40;
const UNSTATED = "not stated";

export function basisSection({ card, warnings, rulesFile, review }: Analysis): Section {
  const { sourceRateHz, startTime, firmware, detector } = card.label;
  const captured = card.captures.reduce((sum, capture) => sum + lengthOf(capture), 0);
  const program = describeProgram(card.program);
  const rules = program?.trim().split(/\n+(?=\S)/);
  const more = warnings.length - MAX_WARNINGS;
  const body = [
    columns(
      facts("Input", [
        ["Source", subjectOf(card)],
        ["Sampled at", sourceRateHz ? quantity(sourceRateHz, "Hz") : UNSTATED],
        ["Leads", card.leads.join(", ")],
        ["Start", startTime?.replace("T", " ") ?? `${UNSTATED}; times count from 00:00:00`],
        rulesFile !== undefined && ["Pacemaker rules", rulesFile],
      ]),
      facts("Recorder", [
        ["Firmware", firmware ? `holter-wasm ${firmware}` : UNSTATED],
        ["Beat detector", detector ?? UNSTATED],
        [
          "Record",
          `${SLOW_RATE_HZ} Hz, ${card.isFiltered ? "filtered" : "raw"}, ${quantity(card.size.bytes / 1e6, "MB", 2)} on the card`,
        ],
        [
          "Captures at 1 kHz",
          captured > 0
            ? `${number(card.captures.length)}, ${formatDuration(captured)} in all`
            : "none",
        ],
        clockFact(card),
      ]),
    ),
    selfTestTable(card),
    html`<h3>Warnings</h3>`,
    warnings.length === 0
      ? note("None.")
      : html`<ul>${warnings.slice(0, MAX_WARNINGS).map((warning) => html`<li>${warning}</li>`)}</ul>`,
    more > 0 && note(`summary.json has ${counted(more, "more warning")}.`),
    html`<h3>Trigger program</h3>`,
    rules
      ? html`<div class="program">${rules.map((rule) => html`<pre>${rule}</pre>`)}</div>`
      : note("The card holds no program that can be read."),
    html`<p class="disclaimer"><strong>This report is not a diagnosis.</strong> ${review ? "Software made its labels and figures, but for the reviewer's edits and words." : "Software made every label and figure in it, and nobody has checked them."} It can miss events, and it can take noise for them. holter-wasm is not a certified medical device.</p>`,
  ];
  return { id: "basis", title: "What this report rests on", body };
}

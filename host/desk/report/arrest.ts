// Ventricular fibrillation, which stands before everything else, with its onset as a strip.

import type { Analysis } from "../analysis/analyse.js";
import { lengthOf } from "../analysis/spans.js";
import { html } from "../drawing/markup.js";
import { formatDuration } from "../drawing/time.js";
import type { Finding } from "./findings.js";
import type { Section } from "./parts.js";
import { rowsFor } from "./strip-choice.js";
import { stripFigure } from "./strips.js";
import { clock, counted } from "./words.js";

/** The least lane, so that three leads leave the first page room for the rest. */
const LANE_MM = 20;

export function arrestSection(analysis: Analysis, findings: readonly Finding[]): Section | false {
  const finding = findings.find(({ type }) => type === "ventricular-fibrillation");
  if (!finding) return false;
  const { card } = analysis;
  const { type, title, episodes, seconds } = finding;
  const [longest] = episodes;
  const [row] = rowsFor({ ...longest, key: type, title }, card.durationSeconds);
  const which =
    episodes.length > 1
      ? `${counted(episodes.length, "episode")}, ${formatDuration(seconds)} in all. The longest`
      : "One episode, which";
  const caption = html`<strong class="alarm">Onset.</strong> ${which} begins at ${clock(card, longest.startSeconds)} and lasts ${formatDuration(lengthOf(longest))}.`;
  return {
    id: "arrest",
    title: "Ventricular fibrillation or flutter",
    body: stripFigure(analysis, row, caption, { leadMm: LANE_MM }),
  };
}

// The first page, which answers the question alone. Every list on it is bounded, so that it fits.

import type { Analysis } from "../analysis/analyse.js";
import { html, type Markup } from "../drawing/markup.js";
import { formatDuration } from "../drawing/time.js";
import { arrestSection } from "./arrest.js";
import { type Finding, measureOf } from "./findings.js";
import { facts, note, type Section } from "./parts.js";
import type { ChosenStrip } from "./strip-choice.js";
import { stripLinks } from "./strips.js";
import { synopsisOf } from "./synopsis.js";
import { tiles } from "./tiles.js";
import { ABSENT, clock, counted, number } from "./words.js";

/** As many as fit on Letter paper under the longest synopsis. */
const FIRST_PAGE_FINDINGS = 10;
/** A strip of fibrillation takes the room of the rest. */
const FINDINGS_UNDER_STRIP = 3;

const SEVERITY_MARKS = {
  alarm: ["▲", "serious"],
  caution: ["◆", "notable"],
  accent: ["●", "marked by the patient"],
  paced: ["◇", "observation"],
  technical: ["■", "technical"],
};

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

function findingsTable(
  analysis: Analysis,
  findings: readonly Finding[],
  strips: readonly ChosenStrip[],
): Markup {
  return html`<table class="findings"><thead><tr><th scope="col">Finding</th><th scope="col">Count</th>
<th scope="col" class="optional">In all</th><th scope="col" class="text">Episode</th><th scope="col" class="text">Strips</th></tr></thead>
<tbody>${findings.map((finding) => findingRow(analysis, finding, strips))}</tbody></table>`;
}

export function firstPage(
  analysis: Analysis,
  findings: readonly Finding[],
  strips: readonly ChosenStrip[],
): (Section | false)[] {
  const { warnings } = analysis;
  const arrest = arrestSection(analysis, findings);
  const room = arrest ? FINDINGS_UNDER_STRIP : FIRST_PAGE_FINDINGS;
  // The button is why many a recording was made, so it is never pushed off the page.
  const first = findings.filter(({ type }, at) => at < room || type === "button");
  const further = findings.filter((finding) => !first.includes(finding));
  const summary = [
    html`<div class="synopsis">${facts(undefined, synopsisOf(analysis, findings))}</div>`,
    tiles(analysis, strips),
    warnings.length > 0 &&
      html`<p class="warning"><a href="#basis">${counted(warnings.length, "warning")}</a>${warnings.length > 1 ? ", the first" : ""}: ${warnings[0]}</p>`,
  ];
  const list = [
    first.length > 0 ? findingsTable(analysis, first, strips) : note("No event was raised."),
    further.length > 0 &&
      note(html`Next: <a href="#further">${counted(further.length, "less serious kind")}</a>.`),
  ];
  return [
    arrest,
    { id: "summary", title: "Summary", body: summary },
    { id: "findings", title: "Findings, most serious first", body: list },
    further.length > 0 && {
      id: "further",
      title: "Further findings",
      body: findingsTable(analysis, further, strips),
    },
  ];
}

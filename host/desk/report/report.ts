// `report.html`: one page of static HTML and SVG. The same reading gives the same bytes.

import type { Analysis } from "../analysis/analyse.js";
import type { PulseWaveSummary } from "../analysis/pulse-wave.js";
import { html, Markup } from "../drawing/markup.js";
import { basisSection } from "./basis.js";
import { findingsOf } from "./findings.js";
import { firstPage } from "./first-page.js";
import { hoursSections } from "./hours.js";
import { intervalsSection } from "./intervals.js";
import { pacemakerSection } from "./pacemaker.js";
import { pulseWaveSection } from "./pulse-wave.js";
import { conclusionSection, editedLine, patientBlock } from "./review.js";
import { chooseStrips } from "./strip-choice.js";
import { stripsSection } from "./strips.js";
import { styleSheet } from "./style.js";
import { symptomsSection } from "./symptoms.js";
import { templatesSection } from "./templates.js";
import { trendSection } from "./trend.js";
import { variabilitySection } from "./variability.js";
import { subjectOf } from "./words.js";

/** The page runs nothing and fetches nothing. Its icon is empty, so that none is asked for. */
export const REPORT_POLICY =
  "default-src 'none'; style-src 'unsafe-inline'; img-src data:; base-uri 'none'; form-action 'none'";

export function reportHtml(analysis: Analysis, pulseWave?: PulseWaveSummary): string {
  const { card } = analysis;
  const findings = findingsOf(analysis);
  const strips = chooseStrips(analysis, findings);

  const hours = hoursSections(analysis);
  const sections = [
    conclusionSection(analysis),
    ...firstPage(analysis, findings, strips),
    symptomsSection(analysis, strips),
    trendSection(analysis, findings),
    hours.table,
    pacemakerSection(analysis, findings, strips),
    templatesSection(analysis),
    intervalsSection(analysis),
    variabilitySection(analysis),
    pulseWave && pulseWaveSection(pulseWave),
    stripsSection(analysis, findings, strips),
    hours.appendix,
    basisSection(analysis),
  ].filter((section) => section !== false && section !== undefined);
  const subject = subjectOf(card);
  const start = card.label.startTime?.replace("T", " at ").replace(/\.\d+$/, "");
  return html`<!doctype html>
<html lang="en-GB">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${new Markup(REPORT_POLICY)}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<title>Holter report: ${subject}</title>
<style>${styleSheet([analysis.review?.patient?.name, subject].filter(Boolean).join(" · "))}</style>
</head>
<body>
<nav aria-label="Sections">${sections.map(({ id, title }) => html`<a href="#${id}">${title}</a>`)}</nav>
<main>
<header><div><h1><small>Holter report</small> ${subject}</h1>
<p>${card.leads.length > 1 ? "Leads" : "Lead"} ${card.leads.join(", ")} · ${start ? `Started ${start}` : "Times count from the start"}</p></div>
<p>Automatic analysis, not a diagnosis.<br>Not a certified medical device.</p></header>
${patientBlock(analysis)}<p id="edited">${editedLine(analysis)}</p>
${sections.map(({ id, title, body }) => html`<section id="${id}"><h2>${title}</h2>\n${body}</section>\n`)}
</main>
</body>
</html>
`.text;
}

// How the patient was paced: settings, shares, intervals and the pulses themselves.

import type { Analysis } from "../analysis/analyse.js";
import { isObservation } from "../analysis/pacing/observations.js";
import type { IntervalHistogram } from "../analysis/pacing/summary.js";
import { html, type Markup } from "../drawing/markup.js";
import { PAPER } from "../drawing/theme.js";
import { axisOver, Chart, THIRD_PX } from "./chart.js";
import type { Finding } from "./findings.js";
import { captioned, columns, type Fact, facts, note, type Section } from "./parts.js";
import { pulseShapes } from "./pulse-shapes.js";
import type { ChosenStrip } from "./strip-choice.js";
import { stripLinks } from "./strips.js";
import { isJudged, modeOf } from "./synopsis.js";
import { ABSENT, counted, listed, number, quantity, share } from "./words.js";

const HISTOGRAM_PX = 120;
/** An axis reaches at least this far, so that a narrow peak looks narrow. */
const LEAST_AXIS_MS = 300;

function histogram(title: string, { binMs, counts, longer }: IntervalHistogram): Markup {
  const lastMs = counts.findLastIndex((count) => count > 0) * binMs;
  const x = axisOver([0, LEAST_AXIS_MS, lastMs]);
  const chart = new Chart(THIRD_PX, HISTOGRAM_PX, x, axisOver([0, 4, ...counts], 3));
  chart.bars(counts, -binMs / 2, binMs, PAPER.paced);
  const beyond = longer > 0 && `${number(longer)} over ${quantity(counts.length * binMs, "ms")}`;
  return captioned(html`${title}, ms <small>${beyond}</small>`, chart.surface.toMarkup(title));
}

export function pacemakerSection(
  analysis: Analysis,
  findings: readonly Finding[],
  strips: readonly ChosenStrip[],
): Section | false {
  const { pacing, pulses, card } = analysis;
  const mode = modeOf(pacing);
  if (!mode && pulses.length === 0 && pacing.pacedPercent === 0) return false;
  const { beatPercent, histograms, recoveredPulses, rejectedPulses } = pacing;
  const failures = ["capture", "sense", "pace"].map((task): Fact => {
    const type = `failure-to-${task}`;
    const episodes = findings.find((finding) => finding.type === type)?.episodes ?? [];
    const chambers = listed([...new Set(episodes.map(({ chamber }) => chamber ?? false))]);
    const none = isJudged(pacing) ? "none found" : "not judged";
    return [
      `Failure to ${task}`,
      episodes.length > 0
        ? html`<b class="alarm">${number(episodes.length)}</b> ${chambers} · strip${stripLinks(strips, type)}`
        : none,
    ];
  });
  const { atrial, ventricular } = pacing.judgedPercent;
  const judged = Object.entries({ atrium: atrial, ventricle: ventricular }).flatMap(
    ([chamber, percent]): Fact[] =>
      percent === null ? [] : [[`Time judged, ${chamber}`, share(percent)]],
  );
  const observations = findings
    .filter(({ type }) => isObservation(type))
    .map(
      ({ type, title, episodes }): Fact => [
        title,
        html`${number(episodes.length)} · strip${stripLinks(strips, type)}`,
      ],
    );
  const effective = pacing.effectiveBiventricularPercent;
  const body = [
    columns(
      facts(pacing.source === "given" ? "Settings, mode as given" : "Settings, as inferred", [
        ["Mode", mode ? `${mode}${pacing.biventricular ? ", biventricular" : ""}` : "none fits"],
        ["Lower rate", quantity(pacing.lowerRateBpm, "bpm")],
        ["AV delay", quantity(pacing.avDelayMs, "ms")],
        ["Hysteresis", pacing.hysteresisBpm ? quantity(pacing.hysteresisBpm, "bpm") : "not seen"],
        ["Sleep rate", pacing.sleepRateBpm ? quantity(pacing.sleepRateBpm, "bpm") : "not seen"],
        ["Rate response", pacing.rateResponse ? "yes" : "not seen"],
      ]),
      facts("Beats", [
        ["Atrial-paced", share(beatPercent["atrial-paced"])],
        ["Ventricular-paced", share(beatPercent["ventricular-paced"])],
        ["Dual-paced", share(beatPercent["dual-paced"])],
        ["Fusion", share(beatPercent.fusion)],
        ["Intrinsic", share(beatPercent.intrinsic)],
        ...(effective === null ? [] : [["Effective biventricular", share(effective)] as Fact]),
      ]),
      facts("Function", [
        ...failures,
        ...judged,
        ["Pulses", number(pulses.length)],
        ["Input rate", card.label.sourceRateHz ? quantity(card.label.sourceRateHz, "Hz") : ABSENT],
      ]),
    ),
    observations.length > 0 &&
      columns(facts("Observations: what the device does by design", observations)),
    !pacing.pulsesTrusted &&
      note(
        "The input is sampled too slowly to hold every pulse, so the paced shares may be too low, and amplitudes and widths are those of what is left of a pulse.",
      ),
    recoveredPulses + rejectedPulses > 0 &&
      note(
        `The desk found ${counted(recoveredPulses, "pulse")} that the recorder had not listed, and rejected ${number(rejectedPulses)} of the recorder's.`,
      ),
    pulses.length > 0 && [
      columns(
        histogram("Pulse to pulse", histograms.pulseToPulse),
        histogram("Pulse to QRS", histograms.pulseToQrs),
        histogram("QRS to pulse", histograms.qrsToPulse),
      ),
      pulseShapes(analysis),
    ],
  ];
  return { id: "pacemaker", title: "Pacemaker", body };
}

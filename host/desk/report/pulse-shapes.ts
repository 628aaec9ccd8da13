// The pulses: what the recorder measured of each at 8 kHz, and what the captures hold at 1 kHz.

import { CAPTURE_RATE_HZ, SLOW_RATE_HZ } from "../../../assembly/contract/signal.js";
import { spread } from "../../base/lists.js";
import { median, quantile } from "../../base/statistics.js";
import type { Card } from "../../card/card.js";
import type { ChamberName, Pulse } from "../../card/pulses.js";
import type { Analysis } from "../analysis/analyse.js";
import { SpanSet } from "../analysis/spans.js";
import { cardPieces } from "../drawing/card-pieces.js";
import { type Content, html, type Markup } from "../drawing/markup.js";
import { faint, PAPER } from "../drawing/theme.js";
import { axisOver, Chart, THIRD_PX } from "./chart.js";
import { captioned, columns, note, table, wide } from "./parts.js";
import { ABSENT, counted, number, share } from "./words.js";

const CHAMBERS: readonly { chamber: ChamberName; name: string; colour: string }[] = [
  { chamber: "atrial", name: "Atrial", colour: PAPER.supraventricular },
  { chamber: "ventricular", name: "Ventricular", colour: PAPER.paced },
  { chamber: "unknown", name: "Chamber unknown", colour: PAPER.caution },
];

const CHART_PX = 130;
/** Enough to show the start of a recharge tail, and not yet the QRS. */
const WINDOW_MS = { before: 10, after: 30 };
const OVERLAID_PULSES = 12;
const PLOTTED_PULSES = 2000;

function commonestLead(card: Card, pulses: readonly Pulse[]): number {
  const counts = card.leads.map((_, lead) => pulses.filter((pulse) => pulse.lead === lead).length);
  return counts.indexOf(Math.max(...counts));
}

/** The median, and the range that holds nine in ten. */
function spreadOf(values: readonly number[], decimals: number): string {
  if (values.length === 0) return ABSENT;
  const sorted = Float64Array.from(values).sort();
  const [low, high] = [0.05, 0.95].map((part) => number(quantile(sorted, part), decimals));
  return `${number(median(sorted), decimals)} (${low} to ${high})`;
}

function electrodesOf(measured: readonly Pulse[]): string {
  if (measured.length === 0) return ABSENT;
  const unipolar = measured.filter((pulse) => pulse.electrodes === "unipolar").length;
  const most = Math.max(unipolar, measured.length - unipolar);
  return `${share((100 * most) / measured.length)} ${most === unipolar ? "unipolar" : "bipolar"}`;
}

/** Captured pulses laid over one another, each from its own level just before. */
function overlay(
  card: Card,
  pulses: readonly Pulse[],
  name: string,
  colour: string,
): Markup | false {
  const captured = new SpanSet(card.captures);
  const [before, after] = [WINDOW_MS.before / 1000, WINDOW_MS.after / 1000];
  const held = pulses.filter(
    ({ seconds }) =>
      captured.touches(seconds - 2 * before) && captured.touches(seconds + 2 * after),
  );
  const lead = commonestLead(card, pulses);
  const traces = spread(held, OVERLAID_PULSES).flatMap(({ seconds }) => {
    const first = Math.floor((seconds - before) * SLOW_RATE_HZ);
    const [piece] = cardPieces(card, first, Math.ceil((before + after) * SLOW_RATE_HZ) + 2)[lead];
    if (piece?.rateHz !== CAPTURE_RATE_HZ) return [];
    const level = median(piece.millivolts.subarray(0, WINDOW_MS.before / 2));
    return [
      {
        firstMs: 1000 * (piece.startSeconds - seconds),
        mv: piece.millivolts.map((mv) => mv - level),
      },
    ];
  });
  if (traces.length === 0) return false;
  const x = axisOver([-WINDOW_MS.before, WINDOW_MS.after]);
  const chart = new Chart(THIRD_PX, CHART_PX, x, axisOver(traces.flatMap(({ mv }) => [...mv])));
  for (const { firstMs, mv } of traces)
    chart.curve(mv, firstMs, 1000 / CAPTURE_RATE_HZ, faint(colour, 0.55));
  return captioned(
    html`${name}, mV by ms <small>${counted(traces.length, "pulse")} at 1 kHz</small>`,
    chart.surface.toMarkup(`${name} pulses in lead ${card.leads[lead]}`),
  );
}

export function pulseShapes({ card, pulses }: Analysis): Content {
  const groups = CHAMBERS.map((look) => {
    const all = pulses.filter((pulse) => pulse.chamber === look.chamber);
    const measured = all.filter((pulse) => pulse.electrodes !== undefined);
    return { ...look, all, measured, plotted: spread(measured, PLOTTED_PULSES) };
  }).filter(({ all }) => all.length > 0);

  const plotted = groups.flatMap((group) => group.plotted);
  const x = axisOver([0, 1, ...plotted.map((pulse) => pulse.widthMs)]);
  const scatter = new Chart(
    THIRD_PX,
    CHART_PX,
    x,
    axisOver([0, ...plotted.map((pulse) => pulse.amplitudeMv)]),
  );
  for (const { plotted, colour } of groups)
    scatter.dots(
      plotted.map((pulse) => [pulse.widthMs, pulse.amplitudeMv]),
      3,
      colour,
    );

  const rows = groups.map(({ name, colour, all, measured }) => [
    html`<span style="color:${colour}">■</span> ${name}`,
    number(all.length),
    spreadOf(
      measured.map((pulse) => Math.abs(pulse.amplitudeMv)),
      1,
    ),
    spreadOf(
      measured.map((pulse) => pulse.widthMs),
      2,
    ),
    electrodesOf(measured),
    card.leads[commonestLead(card, all)],
  ]);
  const overlays = groups
    .filter(({ chamber }) => chamber !== "unknown" || groups.length === 1)
    .map(({ all, name, colour }) => overlay(card, all, name, colour));
  return html`<div class="whole">${[
    columns(
      ...overlays,
      plotted.length > 0 &&
        captioned(
          "Amplitude, mV, by width, ms",
          scatter.surface.toMarkup("Each pulse's amplitude and width"),
        ),
    ),
    wide(table(["Pulses", "Count", "Amplitude, mV", "Width, ms", "Shape", "Lead"], rows)),
    note([
      plotted.length > 0
        ? "Amplitude and width are measured on the skin at 8 kHz, in the strongest lead: the median, and the 5th to the 95th percentile. The card does not keep that waveform. "
        : "The recorder measured none of these pulses. ",
      overlays.some(Boolean)
        ? "The traces come from the 1 kHz captures, where a pulse is lower and wider than it was."
        : "No capture holds a pulse, so there is no trace of one.",
    ]),
  ]}</div>`;
}

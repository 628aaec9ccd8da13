// Heart rate variability: its indices, and the three usual plots.

import { clamp, extentOf } from "../../base/numbers.js";
import type { Analysis } from "../analysis/analyse.js";
import type { Histogram, Poincare } from "../analysis/hrv/geometry.js";
import type { Hrv, HrvIndex } from "../analysis/hrv/hrv.js";
import { BANDS, type Spectrum } from "../analysis/hrv/spectrum.js";
import type { Markup } from "../drawing/markup.js";
import { faint, PAPER } from "../drawing/theme.js";
import { axisOver, Chart, NOTE, THIRD_PX } from "./chart.js";
import { captioned, columns, facts, note, type Section } from "./parts.js";
import { counted, listed, quantity } from "./words.js";

type Row = readonly [index: HrvIndex, name: string, unit: string, decimals?: number];

const INDICES: Readonly<Record<string, readonly Row[]>> = {
  "Time domain": [
    ["meanNnMs", "Mean NN", "ms"],
    ["sdnnMs", "SDNN", "ms"],
    ["sdannMs", "SDANN", "ms"],
    ["sdnnIndexMs", "SDNN index", "ms"],
    ["rmssdMs", "RMSSD", "ms"],
    ["pnn50Percent", "pNN50", "%", 1],
  ],
  Geometry: [
    ["triangularIndex", "Triangular index", "", 1],
    ["tinnMs", "TINN", "ms"],
    ["stressIndex", "Baevsky's stress index", ""],
    ["sd1Ms", "SD1", "ms"],
    ["sd2Ms", "SD2", "ms"],
  ],
  Spectrum: [
    ["totalPowerMs2", "Total power", "ms²"],
    ["ulfMs2", "ULF", "ms²"],
    ["vlfMs2", "VLF", "ms²"],
    ["lfMs2", "LF", "ms²"],
    ["hfMs2", "HF", "ms²"],
    ["lfNu", "LF, normalised", "n.u."],
    ["hfNu", "HF, normalised", "n.u."],
    ["lfHfRatio", "LF/HF", "", 2],
  ],
};

/** The Poincaré plot is then square. */
const PLOT_PX = 192;
/** Cells are shaded by the logarithm of their count, in this many steps. */
const SHADES = 4;

function histogramPlot({ binMs, firstMs, counts }: Histogram): Markup {
  const x = axisOver([firstMs, firstMs + counts.length * binMs], 3);
  const chart = new Chart(THIRD_PX, PLOT_PX, x, axisOver([0, 4, ...counts]));
  chart.bars(counts, firstMs, binMs, PAPER.accent);
  return captioned(
    `NN intervals, ms, in bins of ${binMs}`,
    chart.surface.toMarkup("Histogram of NN intervals"),
  );
}

function poincarePlot({ binMs, cells }: Poincare): Markup {
  const axis = axisOver(
    cells.flatMap((cell) => [cell.ms, cell.nextMs]),
    3,
  );
  const chart = new Chart(THIRD_PX, PLOT_PX, axis, axis);
  chart.curve([axis.from, axis.to], axis.from, axis.to - axis.from, PAPER.border);
  const [, most] = extentOf(cells.map((cell) => cell.count));
  const sizePx = clamp(chart.xOf(binMs) - chart.xOf(0), 2, 6);
  for (let shade = 0; shade < SHADES; shade++) {
    const full = cells.filter((cell) => cell.count >= most ** (shade / SHADES));
    chart.dots(
      full.map((cell) => [cell.ms, cell.nextMs]),
      sizePx,
      faint(PAPER.accent, 0.35),
    );
  }
  return captioned("Each NN by the one before, ms", chart.surface.toMarkup("Poincaré plot"));
}

function spectrumPlot({ stepHz, density }: Spectrum): Markup {
  // The slowest waves of a day would flatten the two bands that are read by eye.
  const banded = density.filter((_, at) => at * stepHz >= BANDS.lf.fromHz);
  const y = axisOver([0, 1.3 * extentOf(banded)[1] || 1].map((value) => value / 1000));
  const chart = new Chart(THIRD_PX, PLOT_PX, axisOver([0, 0.5], 5), y);
  const { box, surface } = chart;
  for (const [name, colour] of [
    ["lf", PAPER.accent],
    ["hf", PAPER.supraventricular],
  ] as const) {
    const [from, to] = [chart.xOf(BANDS[name].fromHz), chart.xOf(BANDS[name].toHz)];
    surface.fill({ ...box, x: from, width: to - from }, faint(colour, 0.1));
    surface.text(name.toUpperCase(), (from + to) / 2, box.y + 11, {
      ...NOTE,
      colour,
      anchor: "middle",
    });
  }
  chart.curve(
    density.map((value) => value / 1000),
    0,
    stepHz,
    PAPER.trace,
  );
  return captioned(
    "Spectrum, 1,000 ms²/Hz by Hz",
    surface.toMarkup("Spectrum of the NN intervals"),
  );
}

/** A sentence for each reason, which names the indices that it cost. */
function absences({ unavailable }: Hrv): string[] {
  const rows = Object.values(INDICES).flat();
  return [...new Set(Object.values(unavailable))].map((reason) => {
    const names = rows.map(([index, name]) => unavailable[index] === reason && name);
    return ` No ${listed(names, "or")} (${reason}).`;
  });
}

export function variabilitySection({ hrv, beats }: Analysis): Section | false {
  if (beats.length === 0) return false;
  const heading = { id: "variability", title: "Heart rate variability" };
  if (hrv.histograms[0].counts.length === 0)
    return { ...heading, body: note(`Not computed (${hrv.unavailable.rmssdMs}).`) };
  const lists = Object.entries(INDICES).map(([title, rows]) =>
    facts(
      title,
      rows.map(([index, name, unit, decimals]) => [name, quantity(hrv[index], unit, decimals)]),
    ),
  );
  const body = [
    columns(...lists),
    columns(
      histogramPlot(hrv.histograms[0]),
      hrv.poincare.cells.length > 0 && poincarePlot(hrv.poincare),
      hrv.spectrum !== null && spectrumPlot(hrv.spectrum),
    ),
    note([
      `From ${counted(hrv.nnCount, "normal-to-normal (NN) interval")}, as the 1996 Task Force defines the indices.`,
      absences(hrv),
    ]),
  ];
  return { ...heading, body };
}

// The heart rate over the whole record: each beat of a short one, and the range of a long one.

import { firstIndex } from "../../base/search.js";
import type { Analysis } from "../analysis/analyse.js";
import { type HeartRate, heartRateOf } from "../analysis/rhythm/rate.js";
import { unusableSpans } from "../analysis/spans.js";
import { type Tachogram, tachogramOf } from "../analysis/tachogram.js";
import { trendStepFor } from "../analysis/trend.js";
import { BEAT_LOOKS } from "../drawing/legend.js";
import { html, type Markup } from "../drawing/markup.js";
import { faint, PAPER } from "../drawing/theme.js";
import { formatDuration } from "../drawing/time.js";
import { axisOver, Chart, FULL_PX, NOTE, timeAxis } from "./chart.js";
import { captioned, wide } from "./parts.js";
import { number } from "./words.js";

const HEIGHT_PX = 165;
/** A steady rate is not blown up to look unsteady. */
const USUAL_BPM = [40, 100];
/** Up to this length there is room for a dot a beat. */
const EACH_BEAT_SECONDS = 900;
/** Even at 20 a minute this holds the eight intervals over which an extreme is taken. */
const LEAST_STEP_SECONDS = 30;
/** A range needs a few times the room of a line. */
const RANGE_COARSENESS = 4;

/** Makes the chart, with an axis that holds these rates. */
type Frame = (rates: readonly number[]) => Chart;

function eachBeat({ beats }: Analysis, { rrSeconds }: Tachogram, frame: Frame): [Chart, string] {
  const rated = beats
    .map(({ seconds, label }, at) => ({ seconds, label, bpm: 60 / rrSeconds[at] }))
    .filter(({ bpm }) => bpm > 0);
  const chart = frame(rated.map(({ bpm }) => bpm));
  for (const [label, { colour }] of Object.entries(BEAT_LOOKS)) {
    const points = rated.filter((beat) => beat.label === label);
    chart.dots(
      points.map(({ seconds, bpm }) => [seconds, bpm]),
      2.5,
      PAPER[colour],
    );
  }
  return [chart, "A dot a beat, in the colour of its label on the strips."];
}

function ranges(
  { card, heartRate }: Analysis,
  tachogram: Tachogram,
  frame: Frame,
): [Chart, string] {
  const { seconds } = tachogram;
  const step = Math.max(trendStepFor(RANGE_COARSENESS * card.durationSeconds), LEAST_STEP_SECONDS);
  const beatAt = (steps: number): number =>
    firstIndex(seconds.length, (at) => seconds[at] >= steps * step);
  const rates = Array.from({ length: Math.ceil(card.durationSeconds / step) }, (_, at) =>
    heartRateOf(tachogram, beatAt(at), beatAt(at + 1)),
  );
  const [lows, means, highs] = (["minBpm", "meanBpm", "maxBpm"] as const).map((key) =>
    rates.map((rate) => rate[key] ?? Number.NaN),
  );
  // The room beyond the extremes is for their labels.
  const chart = frame([...lows.map((bpm) => 0.8 * bpm), ...highs.map((bpm) => 1.08 * bpm)]);
  const columns = lows.flatMap((low, at) => {
    const x = chart.xOf((at + 0.5) * step);
    return low > 0 ? [[x, chart.yOf(low), x, chart.yOf(highs[at])]] : [];
  });
  const pen = { colour: faint(PAPER.accent, 0.25), widthPx: chart.xOf(step) - chart.xOf(0) };
  chart.surface.clipped(chart.box, () => chart.surface.lines(columns, pen));
  chart.curve(means, step / 2, step, PAPER.trace);
  markExtremes(chart, heartRate);
  return [
    chart,
    `The mean of each ${formatDuration(step)}, and its range over eight intervals at a time.`,
  ];
}

function markExtremes(
  chart: Chart,
  { minBpm, minAtSeconds, maxBpm, maxAtSeconds }: HeartRate,
): void {
  const { box, surface } = chart;
  for (const [seconds, bpm, sign] of [
    [minAtSeconds, minBpm, "▲"],
    [maxAtSeconds, maxBpm, "▼"],
  ] as const) {
    if (seconds === null || bpm === null) continue;
    const [x, y] = [chart.xOf(seconds), chart.yOf(bpm) + (sign === "▲" ? 9 : -2)];
    const style = { ...NOTE, colour: PAPER.text, isBold: true };
    const isLate = x > box.x + 0.9 * box.width;
    surface.text(sign, x, y, { ...style, sizePx: 7, anchor: "middle" });
    surface.text(number(bpm), x + (isLate ? -6 : 6), y + 1, {
      ...style,
      anchor: isLate ? "end" : "start",
    });
  }
}

export function rateFigure(analysis: Analysis): Markup {
  const { card, beats, waves } = analysis;
  const unusable = unusableSpans({ events: analysis.events, leads: card.leads });
  const frame: Frame = (rates) => {
    const chart = new Chart(
      FULL_PX,
      HEIGHT_PX,
      timeAxis(card),
      axisOver([...USUAL_BPM, ...rates], 6),
    );
    chart.spans(unusable.spans, chart.box, faint(PAPER.technical, 0.2), 0.2);
    return chart;
  };
  const draw = card.durationSeconds <= EACH_BEAT_SECONDS ? eachBeat : ranges;
  const [chart, meaning] = draw(analysis, tachogramOf(beats, unusable, waves.shiftSeconds), frame);
  const shading = unusable.spans.length > 0 && " Grey could not be analysed.";
  return captioned(
    html`Rate, bpm <small>${meaning}${shading}</small>`,
    wide(chart.surface.toMarkup("The heart rate")),
  );
}

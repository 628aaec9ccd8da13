// PQ, QRS, QT and ST: their medians, their trends, and how often they left their ranges.

import { median } from "../../base/statistics.js";
import type { Card } from "../../card/card.js";
import type { Analysis } from "../analysis/analyse.js";
import type { Trend } from "../analysis/trend.js";
import type { Flag, Measure } from "../analysis/waves/intervals.js";
import { html, type Markup } from "../drawing/markup.js";
import { PAPER } from "../drawing/theme.js";
import { axisOver, Chart, FULL_PX, timeAxis } from "./chart.js";
import { captioned, columns, type Fact, facts, note, type Section, wide } from "./parts.js";
import { counted, quantity, share } from "./words.js";

const FLAG_NAMES: Readonly<Record<Flag, string>> = {
  "pq-short": "PQ short",
  "pq-long": "PQ long for the rate",
  "qrs-wide": "QRS wide",
  "qt-short": "QT short for the rate",
  "qt-long": "QT long for the rate",
  "qtc-prolonged": "QTc prolonged",
  "st-depressed": "ST depressed",
  "st-elevated": "ST elevated",
};

const COLOURS = [PAPER.trace, PAPER.accent, PAPER.caution];
/** A shorter record has no trend to speak of. */
const TREND_SECONDS = 60;
/** The ST axis always holds the levels that are flagged. */
const ST_AXIS_MV = [-0.2, 0.2];

/** A trend is thinned by medians to this many points, so that one bad beat makes no spike. */
const TREND_POINTS = 150;

function thinned({ values, stepSeconds }: Trend): Trend {
  const size = Math.ceil(values.length / TREND_POINTS);
  return {
    stepSeconds: size * stepSeconds,
    values: Float32Array.from({ length: Math.ceil(values.length / size) }, (_, at) =>
      median(values.subarray(at * size, (at + 1) * size)),
    ),
  };
}

function trends(
  card: Card,
  title: string,
  series: readonly [string, Measure][],
  { heightPx, holding }: { heightPx: number; holding: readonly number[] },
): Markup {
  const curves = series.map(([, { trend }]) => thinned(trend));
  const values = curves.flatMap((curve) => [...curve.values]);
  const chart = new Chart(FULL_PX, heightPx, timeAxis(card), axisOver([...holding, ...values]));
  for (const [at, { values, stepSeconds }] of curves.entries())
    chart.curve(values, stepSeconds / 2, stepSeconds, COLOURS[at]);
  const key = series.map(
    ([name], at) => html` <small style="color:${COLOURS[at]}">&ensp;━ ${name}</small>`,
  );
  return captioned([title, key], wide(chart.surface.toMarkup(title)));
}

/** A few beats among paced or ventricular ones are no ground for a figure, and may be mislabelled. */
const ENOUGH_BEATS = { count: 30, orShare: 0.5 };

export function hasTooFewConducted({ intervals, beats }: Analysis): boolean {
  return (
    intervals.measuredBeats < Math.min(ENOUGH_BEATS.count, ENOUGH_BEATS.orShare * beats.length)
  );
}

export function intervalsSection(analysis: Analysis): Section | false {
  const { card, intervals, beats } = analysis;
  if (beats.length === 0) return false;
  const heading = { id: "intervals", title: "Intervals and ST level" };
  const { pqMs, qrsMs, qtMs, qtcBazettMs, qtcFridericiaMs, stMv, measuredBeats } = intervals;
  if (hasTooFewConducted(analysis))
    return {
      ...heading,
      body: note(
        "Not measured: too few beats in clean signal took the normal way through the ventricles.",
      ),
    };
  const ms = ({ median }: Measure): string => quantity(median, "ms");
  const levels = stMv.map((measure, lead): [string, Measure] => [card.leads[lead], measure]);
  const flagged = Object.entries(FLAG_NAMES).flatMap(([flag, name]): Fact[] => {
    const percent = intervals.flaggedPercent[flag as Flag];
    return percent > 0 ? [[name, share(percent)]] : [];
  });
  const body = [
    columns(
      facts("Medians", [
        ["PQ", ms(pqMs)],
        ["QRS", ms(qrsMs)],
        ["QT", ms(qtMs)],
        ["QTc, Bazett", ms(qtcBazettMs)],
        ["QTc, Fridericia", ms(qtcFridericiaMs)],
      ]),
      facts(
        "Median ST level",
        levels.map(([name, { median }]) => [name, quantity(median, "mV", 2)]),
      ),
      facts(
        "Beats out of range",
        flagged.length > 0 ? flagged : [["Any interval or level", share(0)]],
      ),
    ),
    note(
      `From ${counted(measuredBeats, "conducted beat")}; ventricular and ventricular-paced beats are left out. The ranges “for the rate” are Sydykov's, and are narrower than the usual clinical limits.`,
    ),
    card.durationSeconds >= TREND_SECONDS && [
      trends(
        card,
        "Intervals, ms",
        [
          ["QTc, Fridericia", qtcFridericiaMs],
          ["PQ", pqMs],
          ["QRS", qrsMs],
        ],
        { heightPx: 140, holding: [0] },
      ),
      trends(card, "ST level, mV", levels, { heightPx: 100, holding: ST_AXIS_MV }),
    ],
  ];
  return { ...heading, body };
}

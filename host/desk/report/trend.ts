// The rate over the whole record, and under it when each kind of event and beat came.

import { extentOf } from "../../base/numbers.js";
import type { Beat } from "../../card/beats.js";
import type { Analysis } from "../analysis/analyse.js";
import { html, type Markup } from "../drawing/markup.js";
import type { Box } from "../drawing/surface.js";
import { faint, PAPER } from "../drawing/theme.js";
import { formatDuration } from "../drawing/time.js";
import { Chart, FRAME_PX, FULL_PX, NOTE, timeAxis } from "./chart.js";
import type { Finding } from "./findings.js";
import { type Section, wide } from "./parts.js";
import { rateFigure } from "./rate-chart.js";
import { number } from "./words.js";

const LANE_PX = 23;
const MARK_PX = 8;
/** With the rate and the beats, these fit one page. */
const MAX_EVENT_LANES = 24;
/** Beats are counted in bins at least two pixels wide, and long enough to hold a few. */
const BINS = { most: 320, leastSeconds: 3 };

const BEAT_LANES: readonly [string, string, (beat: Beat) => boolean][] = [
  ["Ventricular beats", PAPER.ventricular, (beat) => beat.label === "V"],
  ["Supraventricular beats", PAPER.supraventricular, (beat) => beat.label === "S"],
  ["Paced beats", PAPER.paced, (beat) => beat.pacing !== "intrinsic"],
];

interface Lane {
  readonly title: string;
  draw(chart: Chart, box: Box): void;
}

function eventLane({ title, severity, episodes }: Finding): Lane {
  return { title, draw: (chart, box) => chart.spans(episodes, box, PAPER[severity], 1.5) };
}

function beatLanes({ beats, card: { durationSeconds } }: Analysis): Lane[] {
  const bins = Math.min(Math.ceil(durationSeconds / BINS.leastSeconds), BINS.most);
  return BEAT_LANES.flatMap(([title, colour, isWanted]) => {
    const counts = new Uint32Array(bins);
    for (const beat of beats)
      if (isWanted(beat)) counts[Math.floor((bins * beat.seconds) / durationSeconds)]++;
    const [, most] = extentOf(counts);
    const draw = ({ surface }: Chart, { x, y, width, height }: Box): void => {
      const widthPx = width / bins;
      const bars = Array.from(counts).flatMap((count, at) => {
        const [middle, floor] = [x + (at + 0.5) * widthPx, y + height];
        const top = floor - Math.max((height * count) / most, 1.5);
        return count > 0 ? [[middle, floor, middle, top]] : [];
      });
      surface.lines(bars, { colour, widthPx });
    };
    const scale = `up to ${number(most)} in ${formatDuration(durationSeconds / bins)}`;
    return most > 0 ? [{ title: `${title}, ${scale}`, draw }] : [];
  });
}

function lanesFigure({ card }: Analysis, lanes: readonly Lane[]): Markup {
  const height = lanes.length * LANE_PX + FRAME_PX;
  const chart = new Chart(FULL_PX, height, timeAxis(card), { from: 0, to: 1, ticks: [] });
  for (const [at, { title, draw }] of lanes.entries()) {
    const box = { ...chart.box, y: chart.box.y + (at + 1) * LANE_PX - MARK_PX, height: MARK_PX };
    chart.surface.fill(box, faint(PAPER.technical, 0.08));
    chart.surface.text(title, box.x + 4, box.y - 3, { ...NOTE, colour: PAPER.text });
    draw(chart, box);
  }
  return html`<div class="whole">${wide(chart.surface.toMarkup("When each kind of event and beat came"))}</div>`;
}

export function trendSection(analysis: Analysis, findings: readonly Finding[]): Section | false {
  const lanes = [...findings.slice(0, MAX_EVENT_LANES).map(eventLane), ...beatLanes(analysis)];
  const body = [
    analysis.heartRate.meanBpm !== null && rateFigure(analysis),
    lanes.length > 0 && lanesFigure(analysis, lanes),
  ];
  return body.some(Boolean) && { id: "trend", title: "Rate and events in time", body };
}

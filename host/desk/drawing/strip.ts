// An ECG strip: leads on paper, events and beats above, pulse markers and the time below.
//
//                      ━━Pause━━            events
//           N   812   N   808   V          beat labels and intervals
//   ┌──────┬──────────────────────────┐
//   │ II ⎍ │ traces                   │    a lane a lead; the margin has its name and calibration
//   └──────┴──────────────────────────┘
//            ╵A ╵V                         pulse markers
//          00:01:10    00:01:11            time

import { clamp } from "../../base/numbers.js";
import type { CardEvent, Span } from "../../card/events.js";
import { type BeatMark, drawBeats, drawEvents, drawPulses, type PulseMark } from "./marks.js";
import { calibrationPulse, drawPaper, SQUARE_PX, squareSeconds } from "./paper.js";
import { type Box, PX_PER_MM, type Surface, textWidthPx } from "./surface.js";
import { type Theme, TYPE_PX } from "./theme.js";
import { timeTicks } from "./time.js";
import { TimeScale } from "./time-scale.js";
import { columnsOf, levelMv, type Piece, traceLines } from "./trace.js";

export interface StripLead {
  readonly name: string;
  readonly pieces: readonly Piece[];
  /** The voltage in the middle of its lane. By default, the `laneLevelMv` of what is shown. */
  readonly levelMv?: number;
}

/** Marks are in time order, and may be those of the whole record. */
export interface Strip {
  readonly startSeconds: number;
  /** As in `Recording`. */
  readonly startTime?: string;
  readonly leads: readonly StripLead[];
  readonly beats: readonly BeatMark[];
  readonly pulses: readonly PulseMark[];
  readonly events: readonly CardEvent[];
}

export interface StripStyle {
  readonly mmPerSecond: number;
  readonly mmPerMv: number;
  readonly theme: Theme;
}

export const MARGIN_PX = 2 * SQUARE_PX;
const EVENT_ROW_PX = 18;
const BEAT_ROW_PX = 16;
const PULSE_ROW_PX = 17;
const TIME_ROW_PX = 16;
/** A strip's height beyond that of its paper. */
export const ROWS_PX = EVENT_ROW_PX + BEAT_ROW_PX + PULSE_ROW_PX + TIME_ROW_PX;
/** Room for the longest label of the time, `day 10 00:00:00`, at one a second on standard paper. */
export const TICK_SPACING_PX = 94;

/** A line of one dot is much quicker to draw than a wider one, so a coarse screen gets that. */
const TRACE_PX = { coarse: 1, fine: 1.15 };
/** The two lines under a calibration pulse. */
const CAPTIONS_PX = 30;
/** Samples are shown as dots once they are this far apart. */
const DOTS_APART_PX = 7;

/** Where the parts of a strip lie. */
export interface StripLayout {
  readonly scale: TimeScale;
  /** The paper, without the margin. */
  readonly paper: Box;
}

export function layOutStrip(box: Box, startSeconds: number, mmPerSecond: number): StripLayout {
  const paper = {
    x: box.x + MARGIN_PX,
    y: box.y + EVENT_ROW_PX + BEAT_ROW_PX,
    width: box.width - MARGIN_PX,
    height: box.height - ROWS_PX,
  };
  return {
    paper,
    scale: new TimeScale(startSeconds, mmPerSecond * PX_PER_MM, paper.x, paper.width),
  };
}

/** The level that best fits a span of a signal into a lane. */
export function laneLevelMv(
  pieces: readonly Piece[],
  span: Span,
  lanePx: number,
  mmPerMv: number,
): number {
  return levelMv(pieces, span, (0.3 * lanePx) / (mmPerMv * PX_PER_MM));
}

/** The part of the paper that belongs to one of `count` leads. */
export function laneOf(paper: Box, index: number, count: number): Box {
  const height = paper.height / count;
  return { ...paper, y: paper.y + index * height, height };
}

function drawLead(
  surface: Surface,
  lead: StripLead,
  lane: Box,
  scale: TimeScale,
  { mmPerSecond, mmPerMv, theme }: StripStyle,
): void {
  const widthPx = surface.dotsPerPx > 1 ? TRACE_PX.fine : TRACE_PX.coarse;
  const pen = { colour: theme.trace, widthPx };
  const pxPerMv = mmPerMv * PX_PER_MM;
  const middleY = lane.y + lane.height / 2;
  const level = lead.levelMv ?? laneLevelMv(lead.pieces, scale, lane.height, mmPerMv);
  // A trace may reach into its neighbours' lanes, but a pacing pulse must not cross the page.
  const [top, bottom] = [lane.y - lane.height / 6, lane.y + (lane.height * 7) / 6];
  const yOf = (millivolts: number): number =>
    clamp(middleY - (millivolts - level) * pxPerMv, top - 2, bottom + 2);

  surface.clipped({ ...lane, y: top, height: bottom - top }, () => {
    const linesAt = (dotsPerPx: number) => traceLines(lead.pieces, scale, yOf, dotsPerPx);
    // From afar a trace is a band, which is both sharper and much quicker to fill than to stroke.
    if (squareSeconds(mmPerSecond)) surface.lines(linesAt(surface.dotsPerPx), pen);
    else for (const box of linesAt(Infinity).flatMap(columnsOf)) surface.fill(box, pen.colour);
    const sparse = lead.pieces.filter(({ rateHz }) => scale.pxPerSecond / rateHz >= DOTS_APART_PX);
    for (const line of traceLines(sparse, scale, yOf, surface.dotsPerPx)) {
      for (let at = 0; at < line.length; at += 2)
        surface.fill({ x: line[at] - 1.5, y: line[at + 1] - 1.5, width: 3, height: 3 }, pen.colour);
    }
  });

  const x = lane.x - MARGIN_PX;
  const roomPx = lane.height - CAPTIONS_PX;
  const stepMv = [1, 0.5, 0.2].find((mv) => mv * pxPerMv <= roomPx) ?? 0.1;
  const baselineY = middleY + (stepMv * pxPerMv - CAPTIONS_PX) / 2 + 2;
  surface.lines([calibrationPulse(x, baselineY, stepMv * pxPerMv)], {
    ...pen,
    colour: theme.muted,
  });
  const note = { colour: theme.muted, sizePx: TYPE_PX.note - 1, anchor: "middle" } as const;
  surface.text(`${stepMv} mV`, x + SQUARE_PX, baselineY + 11, note);
  const name = { colour: theme.text, sizePx: TYPE_PX.label, isBold: true };
  surface.text(lead.name, x + 4, baselineY + 24, name);
}

function drawTimes(surface: Surface, layout: StripLayout, strip: Strip, theme: Theme): void {
  const { paper, scale } = layout;
  const step = TICK_SPACING_PX / scale.pxPerSecond;
  const ticks = timeTicks(scale.startSeconds, scale.endSeconds, step, strip.startTime).filter(
    ({ seconds, label }) =>
      scale.xOf(seconds) + textWidthPx(label, TYPE_PX.note) / 2 <= paper.x + paper.width,
  );
  const y = paper.y + paper.height + PULSE_ROW_PX;
  const xs = ticks.map((tick) => scale.xOf(tick.seconds));
  surface.rules({ ...paper, y, height: 3 }, xs, [], { colour: theme.muted, widthPx: 0.7 });
  const style = { colour: theme.muted, sizePx: TYPE_PX.note, anchor: "middle" } as const;
  for (const [at, { label }] of ticks.entries())
    surface.text(label, xs[at], y + TIME_ROW_PX - 3, style);
}

export function drawStrip(surface: Surface, box: Box, strip: Strip, style: StripStyle): void {
  const { theme } = style;
  const layout = layOutStrip(box, strip.startSeconds, style.mmPerSecond);
  const { paper, scale } = layout;
  const row = (y: number, height: number) => ({
    surface,
    scale,
    theme,
    box: { ...paper, y, height },
  });
  drawPaper(surface, paper, scale, theme);
  drawEvents(row(box.y, EVENT_ROW_PX), paper, strip.events);

  surface.clipped({ ...paper, x: box.x, width: box.width }, () => {
    for (const [at, lead] of strip.leads.entries())
      drawLead(surface, lead, laneOf(paper, at, strip.leads.length), scale, style);
  });

  drawBeats(row(box.y + EVENT_ROW_PX, BEAT_ROW_PX), strip.beats);
  drawPulses(row(paper.y + paper.height, PULSE_ROW_PX), strip.pulses);
  drawTimes(surface, layout, strip, theme);
}

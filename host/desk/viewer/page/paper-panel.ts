// The viewer's main picture: the window's strip, with bookmarks, calipers and the selection on it.

import { SLOW_RATE_HZ } from "../../../../assembly/contract/signal.js";
import type { Span } from "../../../card/events.js";
import { CanvasSurface } from "../../drawing/canvas.js";
import { BEAT_LOOKS } from "../../drawing/legend.js";
import type { BeatMark } from "../../drawing/marks.js";
import { SQUARE_MM, squareSeconds } from "../../drawing/paper.js";
import { drawStrip, laneOf, layOutStrip } from "../../drawing/strip.js";
import { type Box, PX_PER_MM, type Surface } from "../../drawing/surface.js";
import { faint, PAPER } from "../../drawing/theme.js";
import { formatClock, formatDuration } from "../../drawing/time.js";
import type { TimeScale } from "../../drawing/time-scale.js";
import { setText } from "../../web/page/dom.js";
import { steadyLevelMv } from "../../web/page/level.js";
import { describePulse } from "../../web/page/words.js";
import { FILTER_LEVEL } from "../data/protocol.js";
import { describeCalipers, drawCalipers } from "./calipers.js";
import { Lane } from "./lane.js";
import { RateLane } from "./rate-lane.js";
import type { Signal, TileCache } from "./tile-cache.js";
import type { Viewer } from "./viewer.js";

/** From afar the signal is a solid band, which would be glaring in full black. */
const FAR_THEME = { ...PAPER, trace: "#7d8896" };
/** It is the sum of many beats and of the baseline's wander too, and needs a lower gain to fit. */
const FAR_GAIN = 1 / 2;
const RATE_LANE_SHARE = 0.36;
const POINTER_REACH_PX = 6;

/** A span's frame stands off it, so that it also goes around a single beat. */
const FRAME_PX = 9;

function drawSpan(
  surface: Surface,
  paper: Box,
  scale: TimeScale,
  span: Span,
  colour: string,
  tint: number,
): void {
  const [left, right] = [scale.xOf(span.startSeconds), scale.xOf(span.endSeconds)];
  const margin = tint > 0 && right > left ? 0 : FRAME_PX;
  const [x, end] = [
    Math.max(left - margin, 0),
    Math.min(right + margin, paper.x + paper.width + 2),
  ];
  const box = { ...paper, x, width: Math.max(end - x, 0) };
  surface.fill(box, faint(colour, tint));
  surface.rules(box, [x, end], [box.y, box.y + box.height - 1], {
    colour: faint(colour, 0.6),
    widthPx: 2,
  });
}

export class PaperPanel {
  /** As last drawn. */
  lanes: readonly Lane[] = [];
  private signal: Signal | undefined;
  private rates = new RateLane([], new Float32Array());
  /** From afar, these are the only beats that a strip marks. */
  private ectopics: readonly BeatMark[] = [];

  constructor(
    readonly canvas: HTMLCanvasElement,
    private readonly viewer: Viewer,
    private readonly tiles: TileCache,
  ) {}

  /** The beats have changed. */
  update(): void {
    const { beats, rrSeconds } = this.viewer;
    this.rates = new RateLane(beats, rrSeconds);
    this.ectopics = beats.filter(({ label }) => label === "S" || label === "V");
  }

  draw(): void {
    const { view, scale, facts, events, mmPerSecond, isFar } = this.viewer;
    const beats = isFar ? this.ectopics : this.viewer.beats;
    const surface = new CanvasSurface(this.canvas);
    const signal = this.tiles.signalOn(scale, view.filter);
    const ratePx = isFar ? Math.round(surface.box.height * RATE_LANE_SHARE) : 0;
    const box = { ...surface.box, y: ratePx, height: surface.box.height - ratePx };
    const { paper } = layOutStrip(box, scale.startSeconds, mmPerSecond);
    this.signal = signal;
    this.lanes = view.leads.map((lead, at) =>
      this.fitLane(lead, laneOf(paper, at, view.leads.length), signal),
    );

    const { startTime, leads: names } = facts.label;
    const leads = this.lanes.map(({ lead, levelMv }) => ({
      name: names[lead],
      pieces: signal.leads[lead],
      levelMv,
    }));
    drawStrip(
      surface,
      box,
      { startSeconds: scale.startSeconds, startTime, leads, beats, events, pulses: signal.pulses },
      { mmPerSecond, mmPerMv: this.mmPerMv, theme: isFar ? FAR_THEME : PAPER },
    );
    if (isFar)
      this.rates.draw({ surface, box: { ...paper, y: 0, height: ratePx }, scale, theme: PAPER });
    // The calipers' reading stands above the paper, where it hides no signal.
    surface.clipped({ ...paper, y: 0, height: paper.y + paper.height }, () => {
      const xs = view.bookmarks.map((seconds) => scale.xOf(seconds));
      surface.rules(paper, xs, [], { colour: faint(PAPER.accent, 0.5), widthPx: 1 });
      for (const x of xs) surface.fill({ x, y: paper.y, width: 9, height: 7 }, PAPER.accent);
      const { highlight, selection } = this.viewer;
      if (highlight) drawSpan(surface, paper, scale, highlight, PAPER.text, 0);
      if (selection) drawSpan(surface, paper, scale, selection, PAPER.accent, 0.14);
      const lane = this.lanes.find(({ lead }) => lead === view.calipers?.lead);
      if (lane && view.calipers) drawCalipers(surface, paper, lane, view.calipers);
    });

    const from = formatClock(scale.startSeconds, { startTime });
    this.canvas.ariaLabel = `ECG from ${from}, leads ${leads.map(({ name }) => name).join(", ")}`;
    this.canvas.ariaBusy = String(!signal.isWhole);
    setText("scale", this.describeScale(signal));
    setText("measure", view.calipers ? describeCalipers(view.calipers) : "");
  }

  /** The time at `x`, and the beat or pulse that is there. */
  describeAt(x: number): string {
    const { scale, beats, facts } = this.viewer;
    const nearby = <Mark extends { seconds: number }>(marks: readonly Mark[]): Mark | undefined =>
      marks
        .slice(...scale.indicesOf(marks))
        .find((mark) => Math.abs(scale.xOf(mark.seconds) - x) < POINTER_REACH_PX);
    const { startTime } = facts.label;
    if (this.viewer.isFar) return formatClock(scale.secondsAt(x), { startTime });
    const [beat, pulse] = [nearby(beats), nearby(this.signal?.pulses ?? [])];
    return [
      pulse && describePulse(pulse),
      beat && `${BEAT_LOOKS[beat.label].name} beat`,
      formatClock(scale.secondsAt(x), { startTime, decimals: 3 }),
    ]
      .filter(Boolean)
      .join(" · ");
  }

  private get mmPerMv(): number {
    return this.viewer.view.mmPerMv * (this.viewer.isFar ? FAR_GAIN : 1);
  }

  private fitLane(lead: number, box: Box, signal: Signal): Lane {
    const { scale } = this.viewer;
    const last = this.lanes.find((lane) => lane.lead === lead)?.levelMv;
    const level = steadyLevelMv(last, signal.leads[lead], scale, box.height, this.mmPerMv);
    return new Lane(lead, box, scale, level, this.mmPerMv * PX_PER_MM);
  }

  private describeScale({ level, leads }: Signal): string {
    const { scale, view, mmPerSecond, facts } = this.viewer;
    const square = squareSeconds(mmPerSecond);
    const hasCapture = leads[0].some(
      ({ rateHz, startSeconds, millivolts }) =>
        rateHz > SLOW_RATE_HZ &&
        startSeconds < scale.endSeconds &&
        startSeconds + millivolts.length / rateHz > scale.startSeconds,
    );
    const samples = hasCapture ? "capture at 1 kHz" : "record at 250 Hz";
    return [
      `${formatDuration(scale.endSeconds - scale.startSeconds)} shown`,
      square
        ? `a square is ${formatDuration(square)} by ${SQUARE_MM / view.mmPerMv} mV`
        : `gain lowered to ${this.mmPerMv} mm/mV`,
      level === 0 ? samples : "least and greatest values",
      level > FILTER_LEVEL && view.filter !== facts.filters[0].name && "no filter at this zoom",
    ]
      .filter(Boolean)
      .join(" · ");
  }
}

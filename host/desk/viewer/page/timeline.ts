// The whole record at a glance: its heart rate, what was found where, and the present window.

import type uPlot from "uplot";
import type { Span } from "../../../card/events.js";
import { CanvasSurface } from "../../drawing/canvas.js";
import { SEVERITIES, severityOf } from "../../drawing/legend.js";
import { drawEctopicTicks } from "../../drawing/marks.js";
import { TICK_SPACING_PX } from "../../drawing/strip.js";
import { faint, PAPER, TYPE_PX } from "../../drawing/theme.js";
import { timeTicks } from "../../drawing/time.js";
import { TimeScale } from "../../drawing/time-scale.js";
import { byId } from "../../web/page/dom.js";
import { axisOf, plotIn, valueAxis } from "../../web/page/plot.js";
import type { Viewer } from "./viewer.js";

const LEFT_PX = 52;
const ROW_PX = 12;
const ROW_NAMES = ["Events", "Ectopy", "Captures"];
const TIME_ROW_PX = 15;
const TREND_POINTS = 700;
/** A shorter step would often hold no beat, and the line would break. */
const LEAST_STEP_SECONDS = 5;
/** The band's rates are over this many beats, so that one early beat does not widen it. */
const BAND_BEATS = 6;
/** A press that moves less than this is a click. */
const CLICK_PX = 5;

/** Times, and for each the greatest, least and mean rate. */
function rateTrend({ beats, rrSeconds, facts }: Viewer): uPlot.AlignedData {
  const step = Math.max(facts.durationSeconds / TREND_POINTS, LEAST_STEP_SECONDS);
  const times = Array.from(
    { length: Math.floor(facts.durationSeconds / step) + 1 },
    (_, at) => (at + 0.5) * step,
  );
  const points = times.map(() => ({ count: 0, seconds: 0, least: Infinity, greatest: 0 }));
  for (let at = 0, run = 0; at < beats.length; at++) {
    run = Number.isNaN(rrSeconds[at]) ? 0 : run + 1;
    if (run === 0) continue;
    const point = points[Math.floor(beats[at].seconds / step)];
    point.count++;
    point.seconds += rrSeconds[at];
    if (Math.min(run, point.count) < BAND_BEATS) continue;
    const rate = (60 * BAND_BEATS) / (beats[at].seconds - beats[at - BAND_BEATS].seconds);
    point.least = Math.min(point.least, rate);
    point.greatest = Math.max(point.greatest, rate);
  }
  return [
    times,
    points.map(({ greatest }) => greatest || null),
    points.map(({ least, greatest }) => (greatest ? least : null)),
    points.map(({ count, seconds }) => (count ? (60 * count) / seconds : null)),
  ];
}

export class Timeline {
  private readonly host = byId("timeline");
  private readonly plot: uPlot;
  /** The span that is being dragged out. */
  private dragged: Span | undefined;

  constructor(private readonly viewer: Viewer) {
    const edge = { stroke: "transparent", points: { show: false } };
    this.plot = plotIn(this.host, {
      padding: [6, 0, ROW_NAMES.length * ROW_PX + TIME_ROW_PX + 6, 0],
      scales: {
        x: { time: false, range: [0, this.seconds] },
        y: {
          range: (_, least, greatest) => [
            Math.min(least ?? 60, 60) - 10,
            Math.max(greatest, 90) + 10,
          ],
        },
      },
      axes: [axisOf(PAPER, { show: false }), { ...valueAxis(PAPER), size: LEFT_PX, space: 14 }],
      series: [{}, edge, edge, { stroke: PAPER.text, width: 1, points: { show: false } }],
      bands: [{ series: [1, 2], fill: faint(PAPER.muted, 0.22) }],
    });
    new ResizeObserver(() => this.drawMarks()).observe(this.host);
    this.listen();
  }

  /** The beats and events have changed. */
  update(): void {
    this.plot.setData(rateTrend(this.viewer));
    this.drawMarks();
  }

  draw(): void {
    const { startSeconds, endSeconds } = this.dragged ?? this.viewer.scale;
    const { scale } = this;
    const [left, right] = [startSeconds, endSeconds].map((seconds) =>
      scale.xOf(this.viewer.onCard(seconds)),
    );
    Object.assign(byId("window").style, { left: `${left - 1}px`, width: `${right - left + 1}px` });
  }

  private get seconds(): number {
    return Math.max(this.viewer.facts.durationSeconds, 1);
  }

  private get scale(): TimeScale {
    const widthPx = this.host.clientWidth - LEFT_PX;
    return new TimeScale(0, widthPx / this.seconds, LEFT_PX, widthPx);
  }

  private drawMarks(): void {
    const { scale } = this;
    const { events, beats, facts } = this.viewer;
    const surface = new CanvasSurface(byId("timeline-marks"));
    const note = { colour: PAPER.muted, sizePx: TYPE_PX.note };
    const top = surface.box.height - TIME_ROW_PX - ROW_NAMES.length * ROW_PX;
    const [eventRow, ectopyRow, captureRow] = ROW_NAMES.map((name, at) => {
      const box = { x: LEFT_PX, y: top + at * ROW_PX, width: scale.widthPx, height: ROW_PX - 2 };
      surface.fill(box, PAPER.page);
      surface.text(name, LEFT_PX - 4, box.y + 9, { ...note, anchor: "end" });
      return box;
    });
    const mark = (row: typeof eventRow, spans: readonly Span[], colour: string): void => {
      for (const { startSeconds, endSeconds } of spans) {
        const x = Math.round(scale.xOf(startSeconds));
        surface.fill({ ...row, x, width: Math.max(scale.xOf(endSeconds) - x, 2) }, colour);
      }
    };
    for (const severity of SEVERITIES.toReversed())
      mark(
        eventRow,
        events.filter(({ type }) => severityOf(type) === severity),
        faint(PAPER[severity], severity === "alarm" ? 1 : 0.6),
      );
    drawEctopicTicks({ surface, box: ectopyRow, scale, theme: PAPER }, beats);
    mark(captureRow, facts.captures, faint(PAPER.accent, 0.55));

    const step = TICK_SPACING_PX / scale.pxPerSecond;
    const last = scale.secondsAt(surface.box.width - TICK_SPACING_PX / 3);
    for (const { seconds, label } of timeTicks(0, last, step, facts.label.startTime))
      surface.text(label, scale.xOf(seconds), surface.box.height - 4, {
        ...note,
        anchor: "middle",
      });
  }

  private listen(): void {
    const { host, viewer } = this;
    const xOf = (event: PointerEvent): number => event.clientX - host.getBoundingClientRect().left;
    let pressX: number | undefined;
    host.addEventListener("pointerdown", (event) => {
      if (event.button !== 0) return;
      host.setPointerCapture(event.pointerId);
      pressX = xOf(event);
    });
    host.addEventListener("pointermove", (event) => {
      if (pressX === undefined || Math.abs(xOf(event) - pressX) < CLICK_PX) return;
      const ends = [pressX, xOf(event)].map((x) => viewer.onCard(this.scale.secondsAt(x)));
      this.dragged = { startSeconds: Math.min(...ends), endSeconds: Math.max(...ends) };
      this.draw();
    });
    host.addEventListener("pointerup", () => {
      if (this.dragged) viewer.show(this.dragged);
      else if (pressX !== undefined) viewer.goTo(this.secondsClickedAt(pressX));
    });
    host.addEventListener("lostpointercapture", () => {
      [pressX, this.dragged] = [undefined, undefined];
      this.draw();
    });
  }

  /** A pixel of a week is ten minutes, so a click beside an event is taken to mean the event. */
  private secondsClickedAt(x: number): number {
    const { scale } = this;
    const distance = ({ startSeconds }: Span): number => Math.abs(scale.xOf(startSeconds) - x);
    const near = this.viewer.events.filter((event) => distance(event) < CLICK_PX / 2);
    return near.sort((a, b) => distance(a) - distance(b))[0]?.startSeconds ?? scale.secondsAt(x);
  }
}

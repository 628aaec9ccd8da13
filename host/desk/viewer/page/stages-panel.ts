// A detector's intermediate signals, each with its threshold, under the strip and in line with it.

import type uPlot from "uplot";
import { secondsOf } from "../../../card/notes.js";
import { eventTitle } from "../../drawing/legend.js";
import { faint, PAPER } from "../../drawing/theme.js";
import { byId, element, offer, setText, showProblem } from "../../web/page/dom.js";
import { axisOf, plotIn, valueAxis } from "../../web/page/plot.js";
import { MAX_STAGE_SECONDS, type Stages } from "../data/protocol.js";
import { ask } from "./api.js";
import type { Viewer } from "./viewer.js";

/** A request covers whole steps of this length, so that a small pan needs no new one. */
const STEP_SECONDS = 10;
const LONGEST_WINDOW_SECONDS = MAX_STAGE_SECONDS - 2 * STEP_SECONDS;

export class StagesPanel {
  private readonly select: HTMLSelectElement;
  private plots: uPlot[] = [];
  /** The request last made. */
  private asked = "";
  private isAsking = false;

  constructor(private readonly viewer: Viewer) {
    const { detectors, label } = viewer.facts;
    const choices = detectors.map(({ name, title }) => [name, title] as const);
    this.select = offer("detector", choices, (detector) => viewer.history.amend({ detector }));
    this.select.value = (
      detectors.find(({ name }) => name === label.detector) ?? detectors[0]
    ).name;
  }

  toggle(): void {
    this.viewer.history.amend({
      detector: this.viewer.view.detector ? undefined : this.select.value,
    });
  }

  draw(): void {
    const { view, scale, facts } = this.viewer;
    const detector = facts.detectors.find(({ name }) => name === view.detector);
    byId("stages").hidden = !detector;
    if (!detector) return;
    this.select.value = detector.name;
    if (scale.endSeconds - scale.startSeconds > LONGEST_WINDOW_SECONDS) {
      setText("stages-note", `Zoom in to ${LONGEST_WINDOW_SECONDS} s or less to see the stages.`);
      this.asked = "";
      this.show({ stages: [], beatSeconds: [] }, 0);
      return;
    }
    const lead = detector.isFirmware ? 0 : view.leads[0];
    const input = detector.isFirmware
      ? "firmware.wasm on the record"
      : `On lead ${facts.label.leads[lead]}`;
    setText(
      "stages-note",
      `${input}, started afresh before this window. Upright lines are its beats.`,
    );
    const start = Math.floor(scale.startSeconds / STEP_SECONDS) * STEP_SECONDS;
    const seconds = Math.ceil((scale.endSeconds - start) / STEP_SECONDS) * STEP_SECONDS;
    void this.fetch({ detector: detector.name, lead, start, seconds });
    for (const plot of this.plots)
      plot.setScale("x", { min: scale.startSeconds, max: scale.endSeconds });
  }

  private async fetch(request: Record<string, string | number> & { start: number }): Promise<void> {
    if (this.isAsking || this.asked === JSON.stringify(request)) return;
    this.asked = JSON.stringify(request);
    this.isAsking = true;
    await ask("stages", request).then((stages) => this.show(stages, request.start), showProblem);
    this.isAsking = false;
    this.viewer.redraw();
  }

  private show({ stages, beatSeconds }: Stages, startSeconds: number): void {
    for (const plot of this.plots) plot.destroy();
    const hosts = stages.map(({ name, threshold }) => {
      const note = threshold ? [element("span", {}, " and threshold")] : [];
      return element("div", { className: "frame" }, element("h3", {}, eventTitle(name), ...note));
    });
    byId("stage-plots").replaceChildren(...hosts);
    // The beats are the time axis's grid lines.
    const beatAxis = axisOf(PAPER, {
      size: 0,
      splits: (_plot, _axis, from, to) => beatSeconds.filter((at) => at >= from && at <= to),
      values: () => [],
      grid: { stroke: faint(PAPER.accent, 0.35), width: 1 },
    });
    const { scale } = this.viewer;
    this.plots = stages.map(({ values, threshold }, at) => {
      const line = { width: 1, points: { show: false } };
      const plot = plotIn(hosts[at], {
        padding: [5, 0, 5, 0],
        scales: { x: { time: false, min: scale.startSeconds, max: scale.endSeconds } },
        axes: [beatAxis, valueAxis(PAPER)],
        series: [{}, { ...line, stroke: PAPER.trace }, { ...line, stroke: PAPER.alarm }],
      });
      const times = values.map((_, period) => startSeconds + secondsOf(period));
      plot.setData([times, [...values], [...(threshold ?? values.map(() => null))]], false);
      return plot;
    });
  }
}

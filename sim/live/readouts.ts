// What stands under the monitor: the pulses at 8 kHz, the triggers that fired, and the card's state.

import type uPlot from "uplot";
import type { CardEvent } from "../../host/card/events.js";
import { MONITOR } from "../../host/desk/drawing/theme.js";
import { formatClock } from "../../host/desk/drawing/time.js";
import { byId, element, formatCount, setText } from "../../host/desk/web/page/dom.js";
import { axisOf, plotIn, valueAxis } from "../../host/desk/web/page/plot.js";
import { describePulse, eventCells } from "../../host/desk/web/page/words.js";
import { type PulseShot, SCOPE_MS } from "./converter-tap.js";
import type { Session } from "./session.js";

const LISTED_EVENTS = 50;
/** A capture counts as running while its blocks are no further than this behind the record's. */
const CAPTURE_LAG_SECONDS = 2;

class Scope {
  private readonly plot: uPlot;
  private shown: PulseShot | undefined;

  constructor(readonly chamber: "atrial" | "ventricular") {
    const dots = { show: true, size: 4, width: 0, fill: MONITOR.paced };
    this.plot = plotIn(byId(`${chamber}-scope`), {
      padding: [6, 6, 0, 0],
      scales: { x: { time: false, range: [SCOPE_MS.from, SCOPE_MS.to] } },
      axes: [axisOf(MONITOR, { size: 18, space: 36 }), { ...valueAxis(MONITOR), size: 30 }],
      series: [{}, { stroke: MONITOR.paced, width: 1, points: dots }],
    });
  }

  draw(shot: PulseShot | undefined): void {
    setText(
      `${this.chamber}-measure`,
      shot ? describePulse(shot.pulse) : `No ${this.chamber} pulse yet`,
    );
    if (shot !== this.shown) this.plot.setData([shot?.millis ?? [], shot?.millivolts ?? []]);
    this.shown = shot;
  }
}

export class Readouts {
  private readonly scopes = [new Scope("atrial"), new Scope("ventricular")];
  private listed: readonly CardEvent[] = [];

  draw({ shots, card, recording, seconds, isRecording }: Session): void {
    for (const scope of this.scopes) scope.draw(shots[scope.chamber]);
    const isCapturing =
      isRecording && card.recordSeconds - card.capturedSeconds < CAPTURE_LAG_SECONDS;
    setText("state", isCapturing ? "Capturing at 1 kHz" : isRecording ? "Recording" : "Stopped");
    byId("state").classList.toggle("capturing", isCapturing);
    setText("recorded", formatClock(seconds));
    setText("written", `${formatCount(Math.round(card.counts.bytes / 1000))} kB`);
    setText("beat-count", formatCount(card.counts.beats));
    setText("pulse-count", formatCount(card.counts.pulses));
    setText("capture-count", formatCount(card.counts.captures));
    setText("warnings", recording.warnings.join("\n"));

    if (this.listed === card.events) return;
    this.listed = card.events;
    const rows = card.events
      .slice(-LISTED_EVENTS)
      .map((event) => element("li", { className: "event" }, ...eventCells(event, recording)));
    byId("events").replaceChildren(...rows.reverse());
  }
}

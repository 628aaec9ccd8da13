// The sweeping traces, the rate and the alarm.

import { CanvasSurface } from "../../host/desk/drawing/canvas.js";
import { eventTitle, SEVERITIES, severityOf } from "../../host/desk/drawing/legend.js";
import {
  SQUARE_MM,
  STANDARD_MM_PER_MV,
  STANDARD_MM_PER_SECOND,
} from "../../host/desk/drawing/paper.js";
import { drawStrip, layOutStrip } from "../../host/desk/drawing/strip.js";
import { MONITOR } from "../../host/desk/drawing/theme.js";
import { byId, offer, setText } from "../../host/desk/web/page/dom.js";
import { steadyLevelMv } from "../../host/desk/web/page/level.js";
import type { LiveCard } from "./live-card.js";
import type { Session } from "./session.js";

const GAINS_MM_PER_MV = [2.5, 5, 10, 20];
/** The blank ahead of the pen. */
const GAP_PX = 22;
/** A narrower monitor sweeps at half speed, or a beat would be gone before its label came. */
const NARROW_PX = 600;
const RATE_BEATS = 6;
/** With no beat for this long there is no rate to show. */
const RATE_LASTS_SECONDS = 6;
/** An alarm stays this long after its event, part of which has passed when the card tells of it. */
const ALARM_LASTS_SECONDS = 6;

function rateOf({ beats, recordSeconds }: LiveCard): string {
  const times = beats.slice(-RATE_BEATS - 1).map((beat) => beat.seconds);
  const last = times[times.length - 1];
  if (times.length < 2 || recordSeconds - last > RATE_LASTS_SECONDS) return "–";
  return ((60 * (times.length - 1)) / (last - times[0])).toFixed(0);
}

/** The type of the gravest event that is going on or has just ended. */
function alarmOf({ events, recordSeconds }: LiveCard): string | undefined {
  const types = events
    .filter((event) => event.endSeconds > recordSeconds - ALARM_LASTS_SECONDS)
    .map((event) => event.type);
  return SEVERITIES.map((severity) => types.findLast((type) => severityOf(type) === severity)).find(
    Boolean,
  );
}

export class Monitor {
  private mmPerMv = STANDARD_MM_PER_MV;
  private readonly levelsMv: number[] = [];

  constructor(redraw: () => void) {
    const gains = GAINS_MM_PER_MV.map((gain) => [gain, `${gain} mm/mV`] as const);
    offer("gain", gains, (gain) => {
      this.mmPerMv = Number(gain);
      redraw();
    }).value = String(this.mmPerMv);
    new ResizeObserver(redraw).observe(byId("sweep"));
  }

  draw(session: Session): void {
    this.drawSweep(session);
    setText("rate", rateOf(session.card));
    const alarm = alarmOf(session.card);
    setText("alarm", alarm ? eventTitle(alarm) : "");
    byId("alarm").className = alarm ? severityOf(alarm) : "";
  }

  /** Two strips: this sweep up to the pen, and what is left of the last one beyond it. */
  private drawSweep({ seconds, tap, card, recording }: Session): void {
    const surface = new CanvasSurface(byId("sweep"));
    const { box } = surface;
    const mmPerSecond = STANDARD_MM_PER_SECOND / (box.width < NARROW_PX ? 2 : 1);
    setText("sweep-speed", `${mmPerSecond} mm/s`);
    const style = { mmPerSecond, mmPerMv: this.mmPerMv, theme: MONITOR };
    const { paper, scale } = layOutStrip(box, 0, style.mmPerSecond);
    // Whole squares, so that the grids of the two strips are one.
    const square = SQUARE_MM / mmPerSecond;
    const sweepSeconds = Math.max(Math.floor(scale.endSeconds / square), 1) * square;
    const shown = { startSeconds: seconds - sweepSeconds, endSeconds: seconds };
    const leads = recording.leads.map((name, lead) => {
      const pieces = [tap.pieceUntil(lead, seconds)];
      const lanePx = paper.height / recording.leads.length;
      this.levelsMv[lead] = steadyLevelMv(this.levelsMv[lead], pieces, shown, lanePx, this.mmPerMv);
      return { name, pieces, levelMv: this.levelsMv[lead] };
    });
    const events = card.events.map((event) => ({
      ...event,
      endSeconds: Math.min(event.endSeconds, seconds),
    }));
    const strip = {
      leads,
      events,
      beats: card.beats,
      pulses: card.pulses,
      startTime: recording.startTime,
    };

    const whole = { ...box, width: scale.xOf(sweepSeconds) };
    const startSeconds = seconds - (seconds % sweepSeconds);
    const x = startSeconds > 0 ? scale.xOf(seconds - startSeconds) + GAP_PX : whole.width;
    surface.clipped({ ...whole, width: x }, () =>
      drawStrip(surface, whole, { ...strip, startSeconds }, style),
    );
    if (x >= whole.width) return;
    const last = { ...strip, startSeconds: startSeconds - sweepSeconds };
    surface.clipped({ ...whole, x, width: whole.width - x }, () =>
      drawStrip(surface, whole, last, style),
    );
    // The times of the two sweeps must not run into one another.
    const seam = {
      x: x - GAP_PX,
      y: paper.y + paper.height + 1,
      width: GAP_PX,
      height: box.height,
    };
    surface.fill(seam, MONITOR.panel);
  }
}

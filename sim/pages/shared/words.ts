// What both pages say of beats, pulses and events.

import type { CardEvent } from "../../../host/card/events.js";
import type { CardLabel } from "../../../host/card/label.js";
import type { Pulse } from "../../../host/card/pulses.js";
import { BEAT_LOOKS, eventTitle, severityOf } from "../../../host/drawing/legend.js";
import { formatClock, formatDuration } from "../../../host/drawing/time.js";
import { element } from "./dom.js";

export function beatLegend(): HTMLElement[] {
  return Object.values(BEAT_LOOKS).map(({ letter, name, colour }) => {
    const mark = element("b", {}, letter);
    mark.style.color = `var(--${colour})`;
    return element("span", {}, mark, ` ${name}`);
  });
}

export function describePulse({ chamber, amplitudeMv, widthMs }: Pulse): string {
  const kind = chamber === "unknown" ? "Pulse" : eventTitle(`${chamber} pulse`);
  return `${kind}, ${amplitudeMv.toFixed(1)} mV, ${widthMs.toFixed(2)} ms`;
}

/** The cells of an event's row in a list. */
export function eventCells(
  event: CardEvent,
  { leads, startTime }: Pick<CardLabel, "leads" | "startTime">,
): HTMLElement[] {
  const { type, startSeconds, endSeconds, lead, capture } = event;
  const title = eventTitle(type) + (lead === undefined ? "" : ` ${leads[lead] ?? ""}`);
  const notes = [
    endSeconds === Infinity
      ? "going on"
      : endSeconds > startSeconds && formatDuration(endSeconds - startSeconds),
    capture && `capture ${capture}`,
  ];
  return [
    element("span", { className: `title ${severityOf(type)}` }, title),
    element("time", {}, formatClock(startSeconds, { startTime })),
    element("span", { className: "notes" }, notes.filter(Boolean).join(" · ")),
  ];
}

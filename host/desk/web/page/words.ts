// What both pages say of beats, pulses and events.

import type { CardEvent } from "../../../card/events.js";
import type { CardLabel } from "../../../card/label.js";
import type { Pulse } from "../../../card/pulses.js";
import { BEAT_LOOKS, eventTitle, severityOf } from "../../drawing/legend.js";
import { formatClock, formatDuration } from "../../drawing/time.js";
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

// Joins the notes that open and close events, and names the events.

import { EventField, EventType, STILL_OPEN } from "../../assembly/contract/events.js";
import { type Note, secondsOf } from "./notes.js";

export interface Span {
  readonly startSeconds: number;
  readonly endSeconds: number;
}

export interface CardEvent extends Span {
  /** In kebab-case, such as `pause` or `lead-off`. */
  readonly type: string;
  /** The number of the capture that shows it. */
  readonly capture?: number;
  /** For `lead-off` and `st-episode`, the lead, from 0. */
  readonly lead?: number;
  /** For a pacemaker's failure, the chamber that it struck. */
  readonly chamber?: "atrial" | "ventricular" | "left-ventricular";
  /** The degree of an `av-block`, the sign of an `st-episode`, or whether a `pause` has P waves. */
  readonly kind?: string;
  /** An `st-episode`'s greatest deviation from the patient's own level. */
  readonly peak?: { readonly mv: number; readonly seconds: number };
}

export function byStart(a: Span, b: Span): number {
  return a.startSeconds - b.startSeconds;
}

function nameOf(type: EventType, detail: number, ruleNames: readonly string[]): string {
  if (type === EventType.Rule) return ruleNames[detail] ?? `rule-${detail + 1}`;
  return (EventType[type] ?? `Event-${type}`).replace(/(?<=[a-z])(?=[A-Z])/g, "-").toLowerCase();
}

/** `breakAfter` gives the period at which the card next breaks off: an open event ends there. */
export function joinEvents(
  notes: readonly Note[],
  ruleNames: readonly string[],
  breakAfter: (period: number) => number,
): CardEvent[] {
  const latest = new Map<string, Note>();
  for (const note of notes) {
    const { [EventField.Type]: type, [EventField.Detail]: detail } = note.fields;
    if (note.fields.length > EventField.Periods)
      latest.set(`${type} ${detail} ${note.period}`, note);
  }
  return [...latest.values()].map(({ period, fields }) => {
    const { [EventField.Type]: type, [EventField.Detail]: detail } = fields;
    const periods = fields[EventField.Periods];
    const end = periods === STILL_OPEN ? breakAfter(period) : period + periods;
    return {
      type: nameOf(type, detail, ruleNames),
      startSeconds: secondsOf(period),
      endSeconds: secondsOf(Math.max(end, period)),
      capture: fields[EventField.Capture] || undefined,
      lead: type === EventType.LeadOff ? detail : undefined,
    };
  });
}

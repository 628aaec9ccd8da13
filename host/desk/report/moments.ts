// The moments that people chose: the patient's symptoms, and the strips that a reviewer wants.

import type { Analysis } from "../analysis/analyse.js";
import { parseClock } from "../drawing/time.js";

export interface Symptom {
  /** From the start. A diary may also speak of a time outside the record. */
  readonly seconds: number;
  /** Absent for a press of the button. */
  readonly entry?: { readonly time: string; readonly symptom: string };
}

/** A diary gives whole minutes, so one that the start falls in is the start. */
const DIARY_STEP_SECONDS = 60;

/** In order of time. */
export function symptomsOf({ card, events, review }: Analysis): Symptom[] {
  const presses = events.filter(({ type }) => type === "button");
  const entries = (review?.diary ?? []).map((entry) => {
    const seconds = parseClock(entry.time, card.label.startTime) ?? Infinity;
    return { entry, seconds: seconds > -DIARY_STEP_SECONDS ? Math.max(seconds, 0) : seconds };
  });
  return [...presses.map((press) => ({ seconds: press.startSeconds })), ...entries].sort(
    (a, b) => a.seconds - b.seconds,
  );
}

export function isRecorded({ card }: Analysis, { seconds }: Symptom): boolean {
  return seconds >= 0 && seconds <= card.durationSeconds;
}

export interface StripWishes {
  readonly pinned: readonly { readonly atSeconds: number; readonly caption?: string }[];
  readonly droppedSeconds: readonly number[];
}

/** Of a pin and a drop within `reachSeconds` of each other, the later holds. */
export function stripWishesOf({ card, review }: Analysis, reachSeconds: number): StripWishes {
  let pinned: StripWishes["pinned"] = [];
  const droppedSeconds: number[] = [];
  for (const edit of review?.edits ?? []) {
    if (edit.action === "pin-strip" && edit.atSeconds <= card.durationSeconds)
      pinned = [...pinned, edit];
    if (edit.action !== "drop-strip") continue;
    pinned = pinned.filter((pin) => Math.abs(pin.atSeconds - edit.atSeconds) > reachSeconds);
    droppedSeconds.push(edit.atSeconds);
  }
  return { pinned, droppedSeconds };
}

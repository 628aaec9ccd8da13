// Buttons that each have a key, and the labels as such buttons.

import type { BeatCode } from "../../../../card/beats.js";
import { BEAT_LOOKS } from "../../../drawing/legend.js";
import { element, formatCount, onKeys } from "../../../web/page/dom.js";

export interface Action {
  readonly key: string;
  readonly title: string;
  readonly colour?: string;
  run(): void;
}

/** A paced fusion's letter is a fusion's, so it has the next free key. */
const LABEL_KEYS: Record<BeatCode, string> = {
  N: "n",
  S: "s",
  V: "v",
  F: "f",
  Q: "q",
  "/": "p",
  f: "u",
};

export function labelActions(relabel: (label: BeatCode) => void): Action[] {
  return (Object.keys(LABEL_KEYS) as BeatCode[]).map((label) => ({
    key: LABEL_KEYS[label],
    title: BEAT_LOOKS[label].name,
    colour: BEAT_LOOKS[label].colour,
    run: () => relabel(label),
  }));
}

/** Their keys work while `isActive`. */
export function actionButtons(actions: readonly Action[], isActive: () => boolean): HTMLElement[] {
  // A key that is held down must not run through families or findings unseen.
  const once =
    ({ run }: Action) =>
    (event: KeyboardEvent) =>
      !event.repeat && run();
  onKeys(Object.fromEntries(actions.map((action) => [action.key, once(action)])), isActive);
  return actions.map(({ key, title, colour, run }) => {
    const cap = element("kbd", {}, key === "Delete" ? "Del" : key.toUpperCase());
    if (colour) cap.style.color = `var(--${colour})`;
    return element("button", { type: "button", className: "action", onclick: run }, cap, title);
  });
}

export function beatCount(count: number): string {
  return `${formatCount(count)} beat${count === 1 ? "" : "s"}`;
}

export function relabelWords(count: number, label: BeatCode): string {
  return `${beatCount(count)} labelled ${BEAT_LOOKS[label].name.toLowerCase()}`;
}

/** The review keeps times to the millisecond. */
export function stored(seconds: number): number {
  return Math.round(seconds * 1000) / 1000;
}

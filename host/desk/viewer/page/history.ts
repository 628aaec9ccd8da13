// Keeps the view in the address, so that the browser's own back and forward retrace the reading.

import type { CardFacts } from "../data/protocol.js";
import { hashOf, type View, viewOf } from "./view.js";

/** Moves that follow each other this closely are one gesture, and one step of the history. */
const GESTURE_MILLIS = 300;
/** Marks the entries that the page made, as opposed to an address that was typed or pasted. */
const OWN = "viewer";

export class ViewHistory {
  private current: View;
  private gesture: ReturnType<typeof setTimeout> | undefined;

  constructor(
    private readonly facts: CardFacts,
    private readonly onChange: () => void,
  ) {
    this.current = viewOf(location.hash, facts);
    this.write("replaceState");
    addEventListener("popstate", ({ state }) => {
      clearTimeout(this.gesture);
      this.gesture = undefined;
      const arrived = viewOf(location.hash, facts);
      // Going back to an earlier window must not lose the bookmarks that were made since.
      this.amend({ ...arrived, bookmarks: (state === OWN ? this.current : arrived).bookmarks });
    });
  }

  get view(): View {
    return this.current;
  }

  /** A step of its own in the history. */
  jump(change: Partial<View>): void {
    this.endGesture();
    this.apply(change);
    if (hashOf(this.current, this.facts) !== location.hash) this.write("pushState");
  }

  /** A part of a drag or a zoom. Browsers limit how often the address may change, so it waits. */
  move(change: Partial<View>): void {
    if (this.gesture === undefined) this.jump(change);
    else this.apply(change);
    clearTimeout(this.gesture);
    this.gesture = setTimeout(() => this.endGesture(), GESTURE_MILLIS);
  }

  /** A change that is no step to go back from. */
  amend(change: Partial<View>): void {
    this.apply(change);
    this.write("replaceState");
  }

  private endGesture(): void {
    if (this.gesture !== undefined) this.write("replaceState");
    clearTimeout(this.gesture);
    this.gesture = undefined;
  }

  private apply(change: Partial<View>): void {
    this.current = { ...this.current, ...change };
    this.onChange();
  }

  private write(how: "pushState" | "replaceState"): void {
    history[how](OWN, "", hashOf(this.current, this.facts));
  }
}

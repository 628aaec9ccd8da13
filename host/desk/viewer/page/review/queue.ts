// The queue of findings, the most serious first, each to be accepted or rejected with one key.

import { clamp } from "../../../../base/numbers.js";
import { episodeOf } from "../../../analysis/review/episodes.js";
import { lengthOf } from "../../../analysis/spans.js";
import { eventTitle } from "../../../drawing/legend.js";
import {
  byId,
  element,
  formatCount,
  offer,
  onKeys,
  reveal,
  setText,
} from "../../../web/page/dom.js";
import { eventCells } from "../../../web/page/words.js";
import type { ListedEvent } from "../../data/protocol.js";
import type { Viewer } from "../viewer.js";
import { actionButtons, stored } from "./actions.js";
import { EPISODE_CHOICES } from "./paper-editor.js";
import type { Session } from "./session.js";

/** The list has this many rows to either side of the present one. */
const REACH_ROWS = 50;
/** An episode that fills more of the window than this is shown from its start. */
const FITTING_SHARE = 0.85;

const keyOf = (event?: ListedEvent): string =>
  `${event?.type} ${event?.startSeconds} ${event?.lead}`;

function namedInEdit(event: ListedEvent): ReturnType<typeof episodeOf> {
  const { startSeconds, endSeconds } = event.row ?? event;
  return episodeOf({
    ...event,
    startSeconds: stored(startSeconds),
    endSeconds: stored(endSeconds),
  });
}

export class Queue {
  private events: readonly ListedEvent[] = [];
  private at = 0;
  /** The finding that the paper was last taken to. */
  private visited = "";
  private isStale = true;

  constructor(
    private readonly viewer: Viewer,
    private readonly session: Session,
  ) {
    const isActive = (): boolean => viewer.view.page === "findings";
    const actions = [
      {
        key: "a",
        title: "Accept",
        run: () => this.accept(this.events.slice(this.at, this.at + 1)),
      },
      { key: "r", title: "Reject", colour: "alarm", run: () => this.reject() },
    ];
    byId("verdicts").append(...actionButtons(actions, isActive));
    byId("accept-kind").onclick = () =>
      this.accept(this.events.filter(({ type }) => type === this.events[this.at]?.type));
    const select = offer("retype", [["", "Retype as…"], ...EPISODE_CHOICES], (type) => {
      select.value = "";
      this.retype(type);
    });
    const [next, previous] = [1, -1].map((step) => () => this.choose(this.at + step));
    onKeys({ n: next, p: previous, ArrowDown: next, ArrowUp: previous }, isActive);
  }

  /** The events have changed. The present finding stays so, or else the one that takes its place. */
  update(): void {
    const present = keyOf(this.events[this.at]);
    this.events = this.viewer.events
      .filter(({ rank }) => rank !== undefined)
      .sort((a, b) => (a.rank ?? 0) - (b.rank ?? 0));
    const at = this.events.findIndex((event) => keyOf(event) === present);
    this.at = at >= 0 ? at : this.nextOpen(this.at);
    this.isStale = true;
    const open = this.events.filter(({ isAccepted }) => !isAccepted).length;
    setText("queue-count", open > 0 ? formatCount(open) : "");
    setText(
      "queue-progress",
      `${formatCount(open)} of ${formatCount(this.events.length)} to judge`,
    );
  }

  draw(): void {
    const { viewer } = this;
    const event = viewer.view.page === "findings" ? this.events[this.at] : undefined;
    viewer.highlight = event;
    if (keyOf(event) !== this.visited && event) this.visit(event);
    this.visited = keyOf(event);
    if (viewer.view.page !== "findings" || !this.isStale) return;
    this.isStale = false;
    byId<HTMLFieldSetElement>("judging").disabled = !event;
    const first = Math.max(this.at - REACH_ROWS, 0);
    const rows = this.events
      .slice(first, this.at + REACH_ROWS)
      .map((one, row) => this.row(one, first + row));
    byId("queue").replaceChildren(...rows);
    reveal(byId("queue"), rows[this.at - first]);
  }

  private row(event: ListedEvent, at: number): HTMLElement {
    const [title, time, notes] = eventCells(event, this.viewer.facts.label);
    notes.textContent = [event.size, event.isAccepted && "✓ accepted"].filter(Boolean).join(" · ");
    const className = `event${event.isAccepted ? " accepted" : ""}`;
    const properties = {
      className,
      ariaCurrent: String(at === this.at),
      onclick: () => this.choose(at),
    };
    return element("li", {}, element("button", properties, title, time, notes));
  }

  private visit(event: ListedEvent): void {
    const { viewer } = this;
    viewer.goTo(event.startSeconds);
    const shown = FITTING_SHARE * lengthOf(viewer.scale);
    viewer.history.amend({ seconds: event.startSeconds + Math.min(lengthOf(event), shown) / 2 });
  }

  private choose(at: number): void {
    this.at = clamp(at, 0, Math.max(this.events.length - 1, 0));
    [this.visited, this.isStale] = ["", true];
    this.viewer.select(undefined);
  }

  /** The first from `from` on that waits for a verdict, or failing that the first of all. */
  private nextOpen(from: number): number {
    const found = [from, 0].map((start) =>
      this.events.findIndex(({ isAccepted }, at) => at >= start && !isAccepted),
    );
    return found.find((at) => at >= 0) ?? Math.max(Math.min(from, this.events.length - 1), 0);
  }

  private accept(events: readonly ListedEvent[]): void {
    const open = events.filter(({ isAccepted }) => !isAccepted);
    const count = open.length > 1 ? ` (${formatCount(open.length)})` : "";
    this.session.edit(
      open.map((event) => ({ action: "accept-episode", ...namedInEdit(event) })),
      `${eventTitle(open[0]?.type ?? "")} accepted${count}`,
    );
    this.choose(this.nextOpen(this.at));
  }

  private reject(): void {
    const event = this.events[this.at];
    if (event)
      this.session.edit(
        [{ action: "reject-episode", ...namedInEdit(event) }],
        `${eventTitle(event.type)} rejected`,
      );
  }

  private retype(newType: string): void {
    const event = this.events[this.at];
    if (!event || newType === "" || newType === event.type) return;
    this.session.edit(
      [{ action: "retype-episode", ...namedInEdit(event), newType }],
      `Retyped as ${eventTitle(newType).toLowerCase()}`,
    );
  }
}

// The list of events, and stepping from one to the next.

import { countEach } from "../../../base/lists.js";
import { firstIndex } from "../../../base/search.js";
import type { CardEvent } from "../../../card/events.js";
import { eventTitle, SEVERITIES, severityOf } from "../../drawing/legend.js";
import { byId, element, formatCount, offer, reveal } from "../../web/page/dom.js";
import { eventCells } from "../../web/page/words.js";
import type { Viewer } from "./viewer.js";

/** A week may hold tens of thousands of events, so the list has only this many rows at a time. */
const PAGE_ROWS = 100;
/** The address rounds times, so an event this near to the view's moment is at it. */
const SAME_SECONDS = 0.001;

export class EventList {
  /** The type that the list and the stepping keep to, or "" for all. */
  private type = "";
  private listed: readonly CardEvent[] = [];
  private firstRow = 0;
  private rows: HTMLElement[] = [];
  /** The event last stepped to, which tells apart those that start together. */
  private chosen = -1;
  private marked = "";

  constructor(private readonly viewer: Viewer) {
    byId("previous").onclick = () => this.step(-1);
    byId("next").onclick = () => this.step(1);
  }

  /** The events have changed. */
  update(): void {
    const { events } = this.viewer;
    const counts = countEach(events.map(({ type }) => type));
    const rank = (type: string): number => SEVERITIES.indexOf(severityOf(type));
    const types = [...counts]
      .sort(([a], [b]) => rank(a) - rank(b) || a.localeCompare(b))
      .map(([type, count]) => [type, `${eventTitle(type)} (${formatCount(count)})`] as const);
    const all = ["", `All events (${formatCount(events.length)})`] as const;
    const select = offer("event-type", [all, ...types], (type) => this.keepTo(type));
    this.keepTo(counts.has(this.type) ? this.type : "");
    select.value = this.type;
  }

  step(direction: 1 | -1): void {
    const at = this.neighbour(direction);
    if (this.listed[at]) this.choose(at);
  }

  draw(): void {
    byId<HTMLButtonElement>("previous").disabled = !this.listed[this.neighbour(-1)];
    byId<HTMLButtonElement>("next").disabled = !this.listed[this.neighbour(1)];
    const { current } = this;
    const near = current >= 0 ? current : Math.min(this.neighbour(1), this.listed.length - 1);
    // The list follows the view, but is left to the user's own scrolling while the view rests.
    if (near < 0 || this.marked === `${current} ${near}`) return;
    this.marked = `${current} ${near}`;
    if (!this.rows[near - this.firstRow]) this.fill(near - (near % PAGE_ROWS));
    for (const [at, row] of this.rows.entries())
      row.ariaCurrent = String(this.firstRow + at === current);
    reveal(byId("events"), this.rows[near - this.firstRow]);
  }

  private firstFrom(seconds: number): number {
    return firstIndex(this.listed.length, (at) => this.listed[at].startSeconds >= seconds);
  }

  /** The event that the view stands on, or −1. */
  private get current(): number {
    const { seconds } = this.viewer.view;
    const isHere = (at: number): boolean =>
      Math.abs(this.listed[at]?.startSeconds - seconds) < SAME_SECONDS;
    return [this.chosen, this.firstFrom(seconds - SAME_SECONDS)].find(isHere) ?? -1;
  }

  private neighbour(direction: 1 | -1): number {
    const { current } = this;
    if (current >= 0) return current + direction;
    return this.firstFrom(this.viewer.view.seconds) - (direction < 0 ? 1 : 0);
  }

  private choose(at: number): void {
    this.chosen = at;
    this.viewer.goTo(this.listed[at].startSeconds);
  }

  private keepTo(type: string): void {
    this.type = type;
    this.listed = this.viewer.events.filter((event) => type === "" || event.type === type);
    this.chosen = -1;
    this.marked = "";
    this.fill(0);
    this.viewer.redraw();
  }

  private fill(firstRow: number): void {
    this.firstRow = firstRow;
    this.rows = this.listed.slice(firstRow, firstRow + PAGE_ROWS).map((event, at) => {
      const onclick = (): void => this.choose(firstRow + at);
      return element(
        "button",
        { className: "event", onclick },
        ...eventCells(event, this.viewer.facts.label),
      );
    });
    const more = (count: number, word: string, row: number): HTMLElement[] => {
      const properties = { className: "more", onclick: () => this.fill(row) };
      return count > 0 ? [element("button", properties, `${formatCount(count)} ${word}`)] : [];
    };
    const buttons = [
      ...more(firstRow, "earlier", firstRow - PAGE_ROWS),
      ...this.rows,
      ...more(this.listed.length - firstRow - PAGE_ROWS, "later", firstRow + PAGE_ROWS),
    ];
    byId("events").replaceChildren(...buttons.map((button) => element("li", {}, button)));
    byId("events").scrollTop = 0;
  }
}

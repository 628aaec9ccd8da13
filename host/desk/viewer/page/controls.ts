// The toolbar, the bookmarks and the keys.

import { STANDARD_MM_PER_SECOND } from "../../drawing/paper.js";
import { formatClock, parseClock } from "../../drawing/time.js";
import { byId, element, offer, onKeys } from "../../web/page/dom.js";
import { toggleCalipers } from "./calipers.js";
import type { EventList } from "./event-list.js";
import type { PaperPanel } from "./paper-panel.js";
import type { StagesPanel } from "./stages-panel.js";
import { FASTEST_MM_PER_SECOND, GAINS_MM_PER_MV, type View } from "./view.js";
import type { Viewer } from "./viewer.js";

const SPEEDS_MM_PER_SECOND = [6.25, 12.5, 25, 50, 100, 400, FASTEST_MM_PER_SECOND];
/** The shares of the window that an arrow key moves it by: a little, and a page with overlap. */
const NUDGE = 0.1;
const PAGE = 0.9;

export interface Panels {
  readonly paper: PaperPanel;
  readonly events: EventList;
  readonly stages: StagesPanel;
}

export class Controls {
  private readonly time = byId<HTMLInputElement>("time");
  private readonly leads: HTMLButtonElement[];
  /** Stands in the list for a speed that was reached by zooming. */
  private readonly otherSpeed = element("option", { hidden: true, value: "other" });
  private bookmarks: View["bookmarks"] = [];

  constructor(
    private readonly viewer: Viewer,
    private readonly panels: Panels,
  ) {
    const { facts } = viewer;
    const speeds = SPEEDS_MM_PER_SECOND.map((speed) => [speed, `${speed} mm/s`] as const);
    offer("speed", [["whole", "Whole record"], ...speeds], (speed) =>
      speed === "whole" ? viewer.showWhole() : viewer.history.jump({ mmPerSecond: Number(speed) }),
    ).append(this.otherSpeed);
    const gains = GAINS_MM_PER_MV.map((gain) => [gain, `${gain} mm/mV`] as const);
    offer("gain", gains, (gain) => viewer.history.amend({ mmPerMv: Number(gain) }));
    const filters = facts.filters.map(({ name, title }) => [name, title] as const);
    offer("filter", filters, (filter) => viewer.history.amend({ filter }));
    this.leads = facts.label.leads.map((name, lead) =>
      element("button", { title: `Lead ${name}`, onclick: () => this.toggleLead(lead) }, name),
    );
    byId("leads").append(...this.leads);
    this.time.onkeydown = ({ key }) => {
      if (key === "Enter") this.goToTypedTime();
      if (key === "Escape") this.time.blur();
    };
    this.time.onblur = viewer.redraw;
    this.listen();
  }

  draw(): void {
    const { view, mmPerSecond, wholeMmPerSecond, bookmarkHere, facts } = this.viewer;
    const { startTime } = facts.label;
    if (document.activeElement !== this.time) {
      this.time.value = formatClock(view.seconds, { startTime, decimals: 1 });
      this.time.ariaInvalid = "false";
    }
    const isAt = (speed: number): boolean => Math.abs(mmPerSecond / speed - 1) < 1e-3;
    const speed = SPEEDS_MM_PER_SECOND.find(isAt) ?? (isAt(wholeMmPerSecond) ? "whole" : "other");
    this.otherSpeed.text = `${Number(mmPerSecond.toPrecision(2))} mm/s`;
    for (const [id, value] of Object.entries({ speed, gain: view.mmPerMv, filter: view.filter }))
      byId<HTMLSelectElement>(id).value = String(value);
    for (const [lead, button] of this.leads.entries())
      button.ariaPressed = String(view.leads.includes(lead));
    const toggles = {
      calipers: view.calipers,
      bookmark: bookmarkHere,
      "show-stages": view.detector,
    };
    for (const [id, state] of Object.entries(toggles))
      byId(id).ariaPressed = String(state !== undefined);
    byId("paper").classList.toggle("measuring", view.calipers !== undefined);

    if (this.bookmarks === view.bookmarks) return;
    this.bookmarks = view.bookmarks;
    byId("bookmarks-panel").hidden = view.bookmarks.length === 0;
    byId("bookmarks").replaceChildren(
      ...view.bookmarks.map((seconds) =>
        element(
          "button",
          { onclick: () => this.viewer.goTo(seconds) },
          formatClock(seconds, { startTime }),
        ),
      ),
    );
  }

  private toggleLead(lead: number): void {
    const shown = this.viewer.view.leads;
    const leads = shown.includes(lead)
      ? shown.filter((one) => one !== lead)
      : [...shown, lead].sort();
    if (leads.length > 0) this.viewer.history.amend({ leads });
  }

  private goToTypedTime(): void {
    const seconds = parseClock(this.time.value, this.viewer.facts.label.startTime);
    this.time.ariaInvalid = String(seconds === undefined);
    if (seconds === undefined) return;
    this.viewer.goTo(seconds);
    this.time.blur();
  }

  private listen(): void {
    const { viewer } = this;
    const { paper, events, stages } = this.panels;
    const clicks = {
      back: () => history.back(),
      forward: () => history.forward(),
      "zoom-in": () => viewer.zoomBy(2),
      "zoom-out": () => viewer.zoomBy(0.5),
      calipers: () => toggleCalipers(viewer, paper.lanes),
      bookmark: () => viewer.toggleBookmark(),
      "show-stages": () => stages.toggle(),
    };
    for (const [id, action] of Object.entries(clicks)) byId(id).onclick = action;
    const pan = (share: number): void => viewer.panBy(share * viewer.scale.widthPx);
    onKeys(
      {
        ArrowLeft: ({ shiftKey }) => pan(shiftKey ? -PAGE : -NUDGE),
        ArrowRight: ({ shiftKey }) => pan(shiftKey ? PAGE : NUDGE),
        PageUp: () => pan(-PAGE),
        PageDown: () => pan(PAGE),
        Home: () => viewer.goTo(0),
        End: () => viewer.goTo(Infinity),
        ArrowUp: () => viewer.stepGain(1),
        ArrowDown: () => viewer.stepGain(-1),
        "+": clicks["zoom-in"],
        "=": clicks["zoom-in"],
        "-": clicks["zoom-out"],
        0: () => viewer.history.jump({ mmPerSecond: STANDARD_MM_PER_SECOND }),
        w: () => viewer.showWhole(),
        n: () => events.step(1),
        p: () => events.step(-1),
        c: clicks.calipers,
        Escape: () => viewer.history.amend({ calipers: undefined }),
        b: clicks.bookmark,
        s: clicks["show-stages"],
        g: () => this.time.select(),
      },
      () => viewer.showsPaper,
    );
  }
}

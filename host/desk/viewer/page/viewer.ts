// The viewer's state, and the ways to move through a record. Panels read it and draw.

import { clamp } from "../../../base/numbers.js";
import type { CardEvent, Span } from "../../../card/events.js";
import { unusableSpans } from "../../analysis/spans.js";
import { tachogramOf } from "../../analysis/tachogram.js";
import type { BeatMark } from "../../drawing/marks.js";
import { STANDARD_MM_PER_SECOND, squareSeconds } from "../../drawing/paper.js";
import { MARGIN_PX } from "../../drawing/strip.js";
import { PX_PER_MM } from "../../drawing/surface.js";
import { TimeScale } from "../../drawing/time-scale.js";
import { beatsOf } from "../data/findings.js";
import type { CardFacts, Findings } from "../data/protocol.js";
import { ViewHistory } from "./history.js";
import { FASTEST_MM_PER_SECOND, GAINS_MM_PER_MV, type View } from "./view.js";

export class Viewer {
  readonly history: ViewHistory;
  beats: readonly BeatMark[] = [];
  /** The interval that ends at each beat; `NaN` where it cannot be trusted. */
  rrSeconds: Float32Array = new Float32Array();
  events: readonly CardEvent[] = [];

  constructor(
    readonly facts: CardFacts,
    private readonly paper: HTMLElement,
    readonly redraw: () => void,
  ) {
    this.history = new ViewHistory(facts, redraw);
  }

  get view(): View {
    return this.history.view;
  }

  /** The speed at which the whole record just fits. */
  get wholeMmPerSecond(): number {
    return this.widthPx / PX_PER_MM / Math.max(this.facts.durationSeconds, 1);
  }

  get mmPerSecond(): number {
    return this.allowedSpeed(this.view.mmPerSecond);
  }

  /** Too far out for paper, and for single beats to be read. */
  get isFar(): boolean {
    return squareSeconds(this.mmPerSecond) === undefined;
  }

  /** The window, which stops at the record's ends. */
  get scale(): TimeScale {
    const pxPerSecond = this.mmPerSecond * PX_PER_MM;
    const seconds = this.widthPx / pxPerSecond;
    const start = clamp(this.view.seconds - seconds / 2, 0, this.facts.durationSeconds - seconds);
    return new TimeScale(start, pxPerSecond, MARGIN_PX, this.widthPx);
  }

  get middleSeconds(): number {
    const { startSeconds, endSeconds } = this.scale;
    return this.onCard((startSeconds + endSeconds) / 2);
  }

  /** The bookmark that the window stands on. */
  get bookmarkHere(): number | undefined {
    const reach = 4 / this.scale.pxPerSecond;
    return this.view.bookmarks.find((seconds) => Math.abs(seconds - this.view.seconds) < reach);
  }

  take(findings: Findings): void {
    this.beats = beatsOf(findings);
    this.events = findings.events;
    const unusable = unusableSpans({ events: this.events, leads: this.facts.label.leads });
    this.rrSeconds = tachogramOf(this.beats, unusable).rrSeconds;
    this.redraw();
  }

  /** Shows a moment, closely enough to read it. */
  goTo(seconds: number): void {
    const mmPerSecond = this.isFar ? STANDARD_MM_PER_SECOND : this.mmPerSecond;
    this.history.jump({ seconds: this.onCard(seconds), mmPerSecond });
  }

  show({ startSeconds, endSeconds }: Span): void {
    this.history.jump({
      seconds: this.onCard((startSeconds + endSeconds) / 2),
      mmPerSecond: this.allowedSpeed(this.widthPx / PX_PER_MM / (endSeconds - startSeconds)),
    });
  }

  showWhole(): void {
    this.show({ startSeconds: 0, endSeconds: this.facts.durationSeconds });
  }

  panBy(px: number): void {
    this.history.move({ seconds: this.onCard(this.middleSeconds + px / this.scale.pxPerSecond) });
  }

  /** The moment at `x` stays there. Without `x`, the view's own moment stays in the middle. */
  zoomBy(factor: number, x?: number): void {
    const mmPerSecond = this.allowedSpeed(this.mmPerSecond * factor);
    const { scale } = this;
    const middleX = scale.leftPx + scale.widthPx / 2;
    const seconds =
      x === undefined
        ? this.view.seconds
        : scale.secondsAt(x) + (middleX - x) / (mmPerSecond * PX_PER_MM);
    this.history.move({ seconds: this.onCard(seconds), mmPerSecond });
  }

  stepGain(steps: number): void {
    const mmPerMv = GAINS_MM_PER_MV[GAINS_MM_PER_MV.indexOf(this.view.mmPerMv) + steps];
    if (mmPerMv) this.history.amend({ mmPerMv });
  }

  toggleBookmark(): void {
    const { bookmarks, seconds } = this.view;
    const here = this.bookmarkHere;
    this.history.amend({
      bookmarks:
        here === undefined
          ? [...bookmarks, seconds].sort((a, b) => a - b)
          : bookmarks.filter((one) => one !== here),
    });
  }

  onCard(seconds: number): number {
    return clamp(seconds, 0, this.facts.durationSeconds);
  }

  private get widthPx(): number {
    return Math.max(this.paper.clientWidth - MARGIN_PX, 1);
  }

  /** A record too short to fill the window can still be shown at the standard speed. */
  private allowedSpeed(mmPerSecond: number): number {
    const slowest = Math.min(this.wholeMmPerSecond, STANDARD_MM_PER_SECOND);
    return clamp(mmPerSecond, slowest, FASTEST_MM_PER_SECOND);
  }
}

// The viewer's state, and the ways to move through a record. Panels read it and draw.

import { clamp } from "../../../base/numbers.js";
import { firstIndex, indexFrom } from "../../../base/search.js";
import type { Span } from "../../../card/events.js";
import { REACH_SECONDS } from "../../analysis/review/beat-list.js";
import { beatlessSpans, instant } from "../../analysis/spans.js";
import { tachogramOf } from "../../analysis/tachogram.js";
import { STANDARD_MM_PER_SECOND, squareSeconds } from "../../drawing/paper.js";
import { MARGIN_PX } from "../../drawing/strip.js";
import { PX_PER_MM } from "../../drawing/surface.js";
import { TimeScale } from "../../drawing/time-scale.js";
import type { ListedBeat } from "../data/findings.js";
import type { CardFacts, ListedEvent } from "../data/protocol.js";
import { ViewHistory } from "./history.js";
import { FASTEST_MM_PER_SECOND, GAINS_MM_PER_MV, type View } from "./view.js";

export class Viewer {
  readonly history: ViewHistory;
  beats: readonly ListedBeat[] = [];
  /** The interval that ends at each beat; `NaN` where it cannot be trusted. */
  rrSeconds: Float32Array = new Float32Array();
  events: readonly ListedEvent[] = [];
  /** What the next edit on the paper acts on: a span, or as an instant a beat or a place for one. */
  selection: Span | undefined;
  /** Whether a drag selects a span, rather than pans. */
  isMarking = false;
  /** The finding that waits for a verdict. */
  highlight: Span | undefined;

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

  get showsPaper(): boolean {
    return this.view.page === "signal" || this.view.page === "findings";
  }

  get selectedBeats(): readonly ListedBeat[] {
    const { beats, selection } = this;
    if (!selection) return [];
    const to = firstIndex(beats.length, (at) => beats[at].seconds > selection.endSeconds);
    return beats.slice(indexFrom(beats, selection.startSeconds), to);
  }

  take(beats: readonly ListedBeat[], events: readonly ListedEvent[]): void {
    [this.beats, this.events] = [beats, events];
    const beatless = beatlessSpans({ events, leads: this.facts.label.leads });
    this.rrSeconds = tachogramOf(beats, beatless).rrSeconds;
    this.redraw();
  }

  select(selection: Span | undefined): void {
    this.selection = selection;
    this.redraw();
  }

  /** Selects the beat that a time means, or else the time; a second click lets go. */
  selectAt(seconds: number): void {
    const next = indexFrom(this.beats, seconds);
    const distance = (beat: ListedBeat): number => Math.abs(beat.seconds - seconds);
    const [beat] = this.beats
      .slice(Math.max(next - 1, 0), next + 1)
      .filter((one) => distance(one) <= REACH_SECONDS)
      .sort((a, b) => distance(a) - distance(b));
    const at = beat?.seconds ?? this.onCard(seconds);
    this.select(this.isFar || this.selection?.startSeconds === at ? undefined : instant(at));
  }

  /** Shows a moment, closely enough to read it. */
  goTo(seconds: number, page = this.view.page): void {
    const mmPerSecond = this.isFar ? STANDARD_MM_PER_SECOND : this.mmPerSecond;
    this.history.jump({ seconds: this.onCard(seconds), mmPerSecond, page });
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

// Editing on the paper: the bar under it, and what its keys do to the selection.

import type { BeatCode } from "../../../../card/beats.js";
import type { Span } from "../../../../card/events.js";
import { lengthOf } from "../../../analysis/spans.js";
import { BEAT_LOOKS, eventTitle } from "../../../drawing/legend.js";
import { formatDuration } from "../../../drawing/time.js";
import { byId, offer, onKeys, setText } from "../../../web/page/dom.js";
import type { Viewer } from "../viewer.js";
import { actionButtons, beatCount, labelActions, relabelWords, stored } from "./actions.js";
import type { Session } from "./session.js";

/** The types that a reader may give to a span or to a finding. */
export const EPISODE_CHOICES = [
  ...["ventricular-fibrillation", "ventricular-run", "supraventricular-run", "atrial-fibrillation"],
  ...["atrial-flutter", "av-block", "pause", "st-episode", "bradycardia", "tachycardia"],
  ...["failure-to-capture", "failure-to-sense", "failure-to-pace", "noise"],
].map((type) => [type, eventTitle(type)] as const);

export class PaperEditor {
  constructor(
    private readonly viewer: Viewer,
    private readonly session: Session,
  ) {
    const isOnPaper = (): boolean => viewer.showsPaper && session.canEdit;
    const hasSelection = (): boolean => isOnPaper() && viewer.selection !== undefined;
    const remove = { key: "Delete", title: "Delete", run: () => this.delete() };
    byId("label-actions").append(
      ...actionButtons([...labelActions((label) => this.relabel(label)), remove], hasSelection),
    );
    const noise = { key: "x", title: "Noise", run: () => this.addEpisode("noise") };
    byId("span-actions").prepend(...actionButtons([noise], () => hasSelection() && this.isSpan));
    const select = offer("add-episode", [["", "Episode…"], ...EPISODE_CHOICES], (type) => {
      select.value = "";
      this.addEpisode(type);
    });
    onKeys({ Escape: () => viewer.select(undefined), Backspace: remove.run }, hasSelection);
    const mark = { key: "m", title: "Mark a span", run: () => this.toggleMarking() };
    const pin = { key: "k", title: "Pin this strip", run: () => this.pin() };
    byId("paper-actions").append(...actionButtons([mark, pin], isOnPaper));
    onKeys({ Escape: mark.run }, () => viewer.isMarking);
  }

  draw(): void {
    const { viewer } = this;
    const { selection, scale } = viewer;
    // A key must never change what is out of sight.
    const isSeen =
      selection &&
      selection.endSeconds >= scale.startSeconds &&
      selection.startSeconds <= scale.endSeconds;
    if (!isSeen) viewer.selection = undefined;
    byId("edit-bar").hidden = !this.session.canEdit;
    byId("label-actions").hidden = !isSeen;
    byId("span-actions").hidden = !isSeen || !this.isSpan;
    byId("paper-actions").hidden = Boolean(isSeen);
    (byId("paper-actions").firstChild as HTMLElement).ariaPressed = String(viewer.isMarking);
    byId("paper").classList.toggle("marking", viewer.isMarking);
    setText("selected", this.describe(viewer.selection));
  }

  private describe(selection: Span | undefined): string {
    if (!selection)
      return this.viewer.isMarking
        ? "Drag over the span to mark."
        : "Click a beat to relabel or delete it, or between beats to add one.";
    const beats = this.viewer.selectedBeats;
    if (this.isSpan) return `${formatDuration(lengthOf(selection))}, ${beatCount(beats.length)}`;
    return beats.length > 0 ? `${BEAT_LOOKS[beats[0].label].name} beat` : "Add a beat";
  }

  private get isSpan(): boolean {
    const { selection } = this.viewer;
    return selection !== undefined && lengthOf(selection) > 0;
  }

  private toggleMarking(): void {
    this.viewer.isMarking = !this.viewer.isMarking;
    this.viewer.select(undefined);
  }

  private relabel(label: BeatCode): void {
    const { selection, selectedBeats } = this.viewer;
    if (selection && !this.isSpan && selectedBeats.length === 0) {
      const atSeconds = stored(selection.startSeconds);
      this.session.edit([{ action: "add-beat", atSeconds, label }], "1 beat added");
    } else {
      const changed = selectedBeats.filter((beat) => beat.label !== label);
      this.session.edit(
        changed.map(({ seconds }) => ({ action: "relabel-beat", atSeconds: seconds, label })),
        relabelWords(changed.length, label),
      );
    }
    this.viewer.select(undefined);
  }

  private delete(): void {
    const beats = this.viewer.selectedBeats;
    this.session.edit(
      beats.map(({ seconds }) => ({ action: "delete-beat", atSeconds: seconds })),
      `${beatCount(beats.length)} deleted`,
    );
    this.viewer.select(undefined);
  }

  private addEpisode(type: string): void {
    const { selection } = this.viewer;
    if (!selection || type === "") return;
    const span = {
      startSeconds: stored(selection.startSeconds),
      endSeconds: stored(selection.endSeconds),
    };
    this.session.edit(
      [
        type === "noise"
          ? { action: "mark-noise", ...span }
          : { action: "add-episode", type, ...span },
      ],
      `${eventTitle(type)} marked`,
    );
    this.viewer.select(undefined);
  }

  private pin(): void {
    const { selection, middleSeconds } = this.viewer;
    const atSeconds = stored(selection?.startSeconds ?? middleSeconds);
    this.session.edit([{ action: "pin-strip", atSeconds }], "Strip pinned to the report");
  }
}

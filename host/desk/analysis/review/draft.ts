// What each edit does to a record's beats and spans. The viewer's page runs this too, so that an
// edit shows before the figures follow.

import type { Beat, BeatCode } from "../../../card/beats.js";
import type { CardEvent, Span } from "../../../card/events.js";
import { PAUSE_SECONDS } from "../rhythm/pauses.js";
import { lengthOf, SpanSet } from "../spans.js";
import { BeatList, REACH_SECONDS } from "./beat-list.js";
import { type Episode, eventOf, outside, without } from "./episodes.js";
import type { Edit } from "./format.js";
import { ATRIAL, BEATLESS, isFact, ROWS } from "./kinds.js";

export interface Editable {
  readonly beats: readonly Beat[];
  readonly events: readonly CardEvent[];
  /** Each beat's family, from 1, or 0 for none. */
  readonly families: ArrayLike<number>;
  readonly durationSeconds: number;
}

/** An edit that can only be applied to the account's finished list of events. */
export interface Verdict {
  readonly kind: "accept" | "reject" | "add";
  readonly episode: Episode;
  /** The edit's place in the review. */
  readonly index: number;
}

const NO_BEAT = `there is no beat within ${1000 * REACH_SECONDS} ms`;
export const NO_EPISODE = "there is no such episode";

export class Draft {
  readonly list: BeatList;
  events: CardEvent[];
  readonly verdicts: Verdict[] = [];
  /** The spans that the reviewer cleared of beats. They are cleared last, as they may be rejected. */
  private cleared: CardEvent[] = [];
  private index = -1;

  constructor(private readonly record: Editable) {
    this.list = new BeatList(record.beats);
    this.events = [...record.events];
  }

  /** Applies the review's next edit, or says why it does not apply. */
  apply(edit: Edit): string | undefined {
    this.index++;
    const { durationSeconds } = this.record;
    if (("atSeconds" in edit ? edit.atSeconds : edit.startSeconds) > durationSeconds)
      return `the record ends at ${durationSeconds} s`;
    if ("type" in edit && edit.action !== "accept-episode") {
      const fact = [edit.type, "newType" in edit ? edit.newType : ""].find(isFact);
      if (fact) return `only the recorder can say where there is a ${fact} event`;
    }
    switch (edit.action) {
      case "add-beat":
      case "relabel-beat":
      case "delete-beat":
        return this.editBeat(edit);
      case "relabel-family":
      case "delete-family":
        return this.editFamily(edit);
      case "mark-noise":
        return this.add({ ...edit, type: "noise" });
      case "add-episode":
        return this.add(edit);
      case "reject-episode":
        return this.reject(edit);
      case "retype-episode": {
        const episode = { ...edit, type: edit.newType };
        return this.cannotAdd(episode) ?? this.reject(edit, true) ?? this.add(episode);
      }
      case "accept-episode":
        return this.defer("accept", edit);
      default:
        return undefined;
    }
  }

  /** Ends the edits, and gives the spans that were cleared. */
  finish(): SpanSet {
    const cleared = new SpanSet(this.cleared);
    this.list.delete(cleared.spans.flatMap((span) => this.list.within(span, 0)));
    this.events = this.events.flatMap((event) =>
      isFact(event.type) ? event : outside(event, cleared),
    );
    this.events.push(...this.cleared);
    return cleared;
  }

  private editBeat(edit: Extract<Edit, { action: `${string}-beat` }>): string | undefined {
    const { list } = this;
    const at = list.nearest(edit.atSeconds);
    if (at === undefined && edit.action !== "add-beat") return NO_BEAT;
    if (edit.action === "delete-beat") list.delete([at as number]);
    else if (at === undefined) list.add(edit.atSeconds, edit.label ?? "N");
    // A better analysis may have found the added beat by itself.
    else if (edit.label) list.relabel([at], edit.label);
    return undefined;
  }

  private editFamily(edit: Extract<Edit, { action: `${string}-family` }>): string | undefined {
    const { list } = this;
    const members = edit.members?.flatMap((seconds) => list.nearest(seconds) ?? []);
    const found = members ?? this.familyAt(edit.atSeconds);
    if (edit.action === "delete-family") list.delete(found);
    else list.relabel(found, edit.label);
    const missing = (edit.members?.length ?? 0) - found.length;
    if (found.length === 0) return NO_BEAT;
    return missing > 0 ? `for ${missing} of its members ${NO_BEAT}; the rest are done` : undefined;
  }

  /** The beats that share a beat's family and its label. */
  private familyAt(seconds: number): number[] {
    const { beats, sources } = this.list;
    const named = this.list.nearest(seconds);
    if (named === undefined) return [];
    const familyOf = (at: number): number => this.record.families[sources[at]] ?? 0;
    if (familyOf(named) === 0) return [named];
    return [...beats.keys()].filter(
      (at) => familyOf(at) === familyOf(named) && beats[at].label === beats[named].label,
    );
  }

  private cannotAdd(episode: Episode): string | undefined {
    const least = ROWS.get(episode.type)?.beats ?? 0;
    return this.list.within(episode).length < least
      ? `a ${episode.type} needs ${least} beats; add them first`
      : undefined;
  }

  private add(wanted: Episode): string | undefined {
    const endSeconds = Math.min(wanted.endSeconds, this.record.durationSeconds);
    const episode = { ...wanted, endSeconds };
    const { list } = this;
    const { type } = episode;
    const row = ROWS.get(type);
    const problem = this.cannotAdd(episode);
    if (problem) return problem;
    this.defer("accept", episode);
    if (row) list.relabel(list.within(episode), row.label);
    else if (type === "pause") list.delete(list.within(episode, -REACH_SECONDS));
    else if (BEATLESS.includes(type)) {
      const span = new SpanSet([episode]);
      this.cleared = [...this.cleared.flatMap((event) => outside(event, span)), eventOf(episode)];
    } else if (ATRIAL.includes(type)) {
      const span = new SpanSet([episode]);
      const others = this.events.flatMap((one) =>
        ATRIAL.includes(one.type) && one.type !== type ? outside(one, span) : one,
      );
      const joined = new SpanSet([episode, ...others.filter((one) => one.type === type)]);
      this.events = [
        ...others.filter((one) => one.type !== type),
        ...joined.spans.map((part) => ({ type, ...part })),
      ];
      list.relabel(this.labelled("S", episode), "N");
    } else this.defer("add", episode);
    return undefined;
  }

  private reject(episode: Episode, isRetyped = false): string | undefined {
    const { type } = episode;
    const row = ROWS.get(type);
    if (!row && type !== "pause" && !BEATLESS.includes(type) && !ATRIAL.includes(type))
      return this.defer("reject", episode);
    // A user's own rule may have the name of a run or a pause, so those are looked for here too.
    const [events, cleared] = [this.events, this.cleared].map((list) => without(list, episode));
    [this.events, this.cleared] = [events ?? this.events, cleared ?? this.cleared];
    const members = row ? this.labelled(row.label, episode) : [];
    const isSilent =
      type === "pause" &&
      lengthOf(episode) >= PAUSE_SECONDS - REACH_SECONDS &&
      this.list.within(episode, -REACH_SECONDS).length === 0;
    if (!events && !cleared && members.length < 2 && !isSilent) return NO_EPISODE;
    if (row) this.list.relabel(members, isRetyped ? "N" : row.rejected);
    // Where the heart neither stood still nor fibrillated, its beats could not be read.
    if (!isRetyped && (isSilent || type === "ventricular-fibrillation"))
      this.add({ type: "noise", ...this.between(episode) });
    return undefined;
  }

  /** A span without the beats at its ends. */
  private between({ startSeconds, endSeconds }: Span): Span {
    const clear = (seconds: number, side: number): number =>
      this.list.nearest(seconds) === undefined ? seconds : seconds + side * REACH_SECONDS;
    return { startSeconds: clear(startSeconds, 1), endSeconds: clear(endSeconds, -1) };
  }

  private labelled(label: BeatCode, span: Span): number[] {
    return this.list.within(span).filter((at) => this.list.beats[at].label === label);
  }

  private defer(kind: Verdict["kind"], episode: Episode): undefined {
    this.verdicts.push({ kind, episode, index: this.index });
  }
}

// Keeps the truth about rhythms that last: each kind of episode is either under way or not.

import type { HeartSettings } from "./scenario.js";
import type { TrueEpisode, Truth } from "./truth.js";

type Type = TrueEpisode["type"];

const BLOCK_KINDS: Record<HeartSettings["block"], string | undefined> = {
  none: undefined,
  wenckebach: "second-degree",
  "mobitz-2": "second-degree",
  "two-to-one": "two-to-one",
  complete: "complete",
};

export class Episodes {
  private readonly open = new Map<Type, TrueEpisode>();

  constructor(private readonly body: { readonly truth: Truth }) {}

  /** From `seconds` on, an episode of `type` is of this `kind`; without a kind there is none. */
  note(type: Type, seconds: number, kind?: string): void {
    const last = this.open.get(type);
    if (last?.kind === kind) return;
    if (last) last.endSeconds = seconds;
    this.open.delete(type);
    if (kind === undefined) return;
    const episode = { type, kind, startSeconds: seconds, endSeconds: Infinity };
    this.open.set(type, episode);
    this.body.truth.episodes.push(episode);
  }

  /** The recording ends, and with it whatever is under way. */
  finish(seconds: number): void {
    for (const type of [...this.open.keys()]) this.note(type, seconds);
  }

  /** A pacemaker's feature is at work from `seconds` on, or is not. */
  noteFeature(type: Type, seconds: number, isAtWork: boolean): void {
    this.note(type, seconds, isAtWork ? "pacemaker" : undefined);
  }

  /** One that acts at a moment. */
  markFeature(type: Type, seconds: number): void {
    for (const isAtWork of [true, false]) this.noteFeature(type, seconds, isAtWork);
  }

  /** Those that the settings alone decide. */
  follow({ rhythm, block }: HeartSettings, seconds: number): void {
    const name = rhythm.replace(/^ventricular-/, "");
    const isChaotic = name === "fibrillation" || name === "flutter";
    this.note("ventricular-fibrillation", seconds, isChaotic ? name : undefined);
    this.note("ventricular-tachycardia", seconds, name === "tachycardia" ? "sustained" : undefined);
    this.note("av-block", seconds, rhythm === "sinus" ? BLOCK_KINDS[block] : undefined);
  }
}

// A record's beats while they are being edited.

import { NO_SHAPE } from "../../../../assembly/contract/beats.js";
import { indexFrom } from "../../../base/search.js";
import type { Beat, BeatCode, Pacing } from "../../../card/beats.js";
import type { Span } from "../../../card/events.js";

/** An edit means the nearest beat within this time, the window of ANSI/AAMI EC57. */
export const REACH_SECONDS = 0.15;
/** So that a beat at just that distance is not lost to rounding. */
const ROUNDING_SECONDS = 1e-6;

const UNMEASURED = { template: 0, onsetMs: 0, widthMs: 0, shape: NO_SHAPE };

export function newBeat(seconds: number, label: BeatCode): Beat {
  return relabelled({ seconds, label: "N", pacing: "intrinsic", ...UNMEASURED }, label);
}

/** A label says whether the ventricles were paced; what the atria did stays as it was. */
function relabelled(beat: Beat, label: BeatCode): Beat {
  const isAtrial = beat.pacing === "atrial-paced" || beat.pacing === "dual-paced";
  let pacing: Pacing = isAtrial && label !== "V" && label !== "S" ? "atrial-paced" : "intrinsic";
  if (label === "/") pacing = isAtrial ? "dual-paced" : "ventricular-paced";
  if (label === "f") pacing = "fusion";
  return label === beat.label ? beat : { ...beat, label, pacing };
}

export class BeatList {
  beats: Beat[];
  /** For each beat, its index in the list that was given, or −1 if it was added. */
  sources: number[];

  constructor(beats: readonly Beat[]) {
    this.beats = [...beats];
    this.sources = beats.map((_, at) => at);
  }

  /** The index of the beat that a time means, if there is one. */
  nearest(seconds: number): number | undefined {
    const next = indexFrom(this.beats, seconds);
    const distance = (at: number): number =>
      Math.abs((this.beats[at]?.seconds ?? Infinity) - seconds);
    const at = distance(next - 1) <= distance(next) ? next - 1 : next;
    return distance(at) <= REACH_SECONDS + ROUNDING_SECONDS ? at : undefined;
  }

  /** The indices of the beats in a span, and of those within `reachSeconds` of its ends. */
  within({ startSeconds, endSeconds }: Span, reachSeconds = REACH_SECONDS): number[] {
    const from = indexFrom(this.beats, startSeconds - reachSeconds);
    const to = indexFrom(this.beats, endSeconds + reachSeconds);
    return Array.from({ length: Math.max(to - from, 0) }, (_, step) => from + step);
  }

  relabel(indices: readonly number[], label: BeatCode): void {
    for (const at of indices) this.beats[at] = relabelled(this.beats[at], label);
  }

  add(seconds: number, label: BeatCode): void {
    const at = indexFrom(this.beats, seconds);
    this.beats.splice(at, 0, newBeat(seconds, label));
    this.sources.splice(at, 0, -1);
  }

  delete(indices: readonly number[]): void {
    if (indices.length === 1) {
      this.beats.splice(indices[0], 1);
      this.sources.splice(indices[0], 1);
    } else if (indices.length > 1) {
      const gone = new Set(indices);
      this.beats = this.beats.filter((_, at) => !gone.has(at));
      this.sources = this.sources.filter((_, at) => !gone.has(at));
    }
  }
}

// The stretch of a recording that the converters are working on.

import type { Chunk } from "../../host/base/recording.js";

interface FrameRange {
  start: number;
  end: number;
}

/** No sample before this index is missing. Testing sums of eight is several times quicker. */
function firstSuspect(samples: Float32Array): number {
  let at = 0;
  for (const end = samples.length - 7; at < end; at += 8) {
    const first = samples[at] + samples[at + 1] + (samples[at + 2] + samples[at + 3]);
    const second = samples[at + 4] + samples[at + 5] + (samples[at + 6] + samples[at + 7]);
    if (!Number.isFinite(first + second)) break;
  }
  return at;
}

/** Holds frames by their number in the recording. Missing samples are held over and remembered. */
export class InputWindow {
  /** Frames received so far. */
  end = 0;
  private start = 0;
  private leads: Float32Array[];
  /** Where frame `start` lies in the arrays. */
  private head = 0;
  private readonly lastValues: number[];
  private readonly missingRuns: FrameRange[][];

  constructor(leadCount: number) {
    this.leads = Array.from({ length: leadCount }, () => new Float32Array(0));
    this.lastValues = this.leads.map(() => Number.NaN);
    this.missingRuns = this.leads.map(() => []);
  }

  append(chunk: Chunk): void {
    const held = this.end - this.start;
    const added = chunk.leads[0].length;
    if (this.head + held + added > this.leads[0].length) {
      const capacity = 4 * (held + added);
      this.leads = this.leads.map((old) => {
        const samples = old.length >= capacity / 2 ? old : new Float32Array(capacity);
        samples.set(old.subarray(this.head, this.head + held));
        return samples;
      });
      this.head = 0;
    }
    for (const [lead, samples] of this.leads.entries()) {
      const fresh = samples.subarray(this.head + held, this.head + held + added);
      fresh.set(chunk.leads[lead]);
      this.holdOverMissing(lead, fresh);
    }
    this.end += added;
  }

  private holdOverMissing(lead: number, samples: Float32Array): void {
    const runs = this.missingRuns[lead];
    for (let at = firstSuspect(samples); at < samples.length; at++) {
      if (Number.isFinite(samples[at])) continue;
      samples[at] = (at > 0 ? samples[at - 1] : this.lastValues[lead]) || 0;
      const last = runs.at(-1);
      if (last?.end === this.end + at) last.end++;
      else runs.push({ start: this.end + at, end: this.end + at + 1 });
    }
    this.lastValues[lead] = samples.at(-1) ?? this.lastValues[lead];
  }

  /** Moves on by frames that are all missing, as all that the window holds must be. */
  skip(frames: number): void {
    this.start += frames;
    this.end += frames;
    for (const runs of this.missingRuns) runs[runs.length - 1].end += frames;
  }

  /** Fills `out` from frame `first` on. Past either end of the recording, the end's value holds. */
  copy(lead: number, first: number, out: Float32Array): void {
    const from = Math.min(Math.max(first, this.start), this.end - 1);
    const to = Math.max(Math.min(first + out.length, this.end), from + 1);
    const samples = this.leads[lead].subarray(
      this.head + from - this.start,
      this.head + to - this.start,
    );
    const offset = Math.max(from - first, 0);
    out.fill(samples[0], 0, offset);
    out.set(samples, offset);
    out.fill(samples[samples.length - 1], offset + samples.length);
  }

  /** The runs of missing frames that are still in the window. */
  missing(lead: number): readonly Readonly<FrameRange>[] {
    return this.missingRuns[lead];
  }

  /** Lets go of the frames before `frame`, all but the last one. */
  release(frame: number): void {
    const start = Math.max(this.start, Math.min(frame, this.end - 1));
    this.head += start - this.start;
    this.start = start;
    for (const runs of this.missingRuns) {
      const kept = runs.findIndex((run) => run.end > start);
      runs.splice(0, kept < 0 ? runs.length : kept);
    }
  }
}

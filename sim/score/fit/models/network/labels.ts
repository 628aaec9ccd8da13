// What is known of each of the network's outputs, at each time of a record. Most is known of none.

import type { Span } from "../../../../../host/card/events.js";
import type { Rhythm, Wave } from "../../../../../host/desk/analysis/network/layers.js";
import { around, SpanSet } from "../../../../../host/desk/analysis/spans.js";

export type Output = Wave | Rhythm;
/** `somewhere` holds at some moment of the span, as an alarm's cause does. Later ones prevail. */
export const VERDICTS = ["no", "somewhere", "unknown", "yes"] as const;
export type Verdict = (typeof VERDICTS)[number];

export const ALWAYS: Span = { startSeconds: -1, endSeconds: Infinity };
/** The outputs for a beat and for a spike are high this far to either side of it. */
export const REACH_SECONDS = { beat: 0.04, spike: 0.016 };

export function between(startSeconds: number, endSeconds: number): Span {
  return { startSeconds, endSeconds };
}

/** A beat, and its waves' edges in seconds from its R peak. An edge is `NaN` where it is not known. */
export interface KnownBeat {
  readonly seconds: number;
  /** Absent where only its place is known. */
  readonly kind?: "N" | "S" | "V" | "/";
  /** No other beat lies between it and the one before it in the list. */
  readonly followsOn: boolean;
  readonly edges?: Readonly<Record<"pOnset" | "pEnd" | "qrsOnset" | "qrsEnd" | "tEnd", number>>;
  /** Its cycle has no P wave but the one in `edges`, if there is one. */
  readonly hasAllP?: boolean;
}

export class Labels {
  private readonly spans = new Map<string, Span[]>();
  private readonly sets = new Map<string, SpanSet>();

  mark(output: Output, verdict: Verdict, ...spans: readonly Span[]): void {
    const key = `${output} ${verdict}`;
    const known = this.spans.get(key) ?? [];
    for (const span of spans) if (span.endSeconds > span.startSeconds) known.push(span);
    this.spans.set(key, known);
    this.sets.delete(key);
  }

  deny(span: Span, ...outputs: readonly Output[]): void {
    for (const output of outputs) this.mark(output, "no", span);
  }

  get(output: Output, verdict: Verdict): SpanSet {
    const key = `${output} ${verdict}`;
    const set = this.sets.get(key) ?? new SpanSet(this.spans.get(key) ?? []);
    this.sets.set(key, set);
    this.spans.set(key, set.spans as Span[]);
    return set;
  }

  markBeats(beats: readonly KnownBeat[]): void {
    for (const [at, { seconds, kind, followsOn, edges, hasAllP }] of beats.entries()) {
      const peak = around(seconds, REACH_SECONDS.beat);
      this.mark("beat", "yes", peak);
      if (kind) {
        this.mark("ventricular", kind === "V" ? "yes" : "no", peak);
        this.mark("supraventricular", kind === "S" ? "yes" : "no", peak);
        this.mark("paced", kind === "/" ? "yes" : "no", peak);
      }
      if (edges) {
        this.mark("p", "yes", between(seconds + edges.pOnset, seconds + edges.pEnd));
        this.mark("qrs", "yes", between(seconds + edges.qrsOnset, seconds + edges.qrsEnd));
        this.mark("t", "yes", between(seconds + edges.qrsEnd, seconds + edges.tEnd));
      }
      const before = beats[at - 1];
      if (!followsOn || !before) continue;
      const cycle = between(before.seconds, seconds);
      this.deny(cycle, "beat", "unreadable");
      if (hasAllP) this.deny(cycle, "p");
      if (!edges || !before.edges) continue;
      if (edges.qrsOnset < 0 && before.edges.qrsEnd > 0) this.deny(cycle, "qrs");
      if (before.edges.tEnd > before.edges.qrsEnd) this.deny(cycle, "t");
    }
  }

  /** Three ventricular beats in a row are a tachycardia above 100 a minute, and none below 75. */
  markRuns(beats: readonly KnownBeat[]): void {
    for (let first = 0, end = 0; first < beats.length; first = end = Math.max(end, first + 1)) {
      while (beats[end]?.kind === "V" && (end === first || beats[end].followsOn)) end++;
      if (end - first < 3) continue;
      const [from, to] = [beats[first].seconds, beats[end - 1].seconds];
      const rr = (to - from) / (end - first - 1);
      if (rr <= 0.6) this.mark("tachycardia", "yes", between(from - 0.1, to + 0.1));
      if (rr <= 0.8) this.mark("tachycardia", "unknown", between(from - 0.4, to + 0.5));
    }
  }

  /** Where one of them is present, the atria have no P waves to mark. */
  markAtria(rhythm: "fibrillation" | "flutter", ...spans: readonly Span[]): void {
    this.mark("atrial", "yes", ...spans);
    this.mark("flutter", rhythm === "flutter" ? "yes" : "no", ...spans);
    this.mark("p", rhythm === "flutter" ? "unknown" : "no", ...spans);
  }

  markFibrillation(...spans: readonly Span[]): void {
    this.mark("fibrillation", "yes", ...spans);
    this.mark("tachycardia", "yes", ...spans);
    this.mark("unreadable", "no", ...spans);
    this.mark("beat", "unknown", ...spans);
  }
}

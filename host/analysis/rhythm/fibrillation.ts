// Atrial fibrillation: intervals without pattern, and no wave that keeps its place before the QRS.

import type { Beat } from "../../card/beats.js";
import type { Span } from "../../card/events.js";
import { lengthOf, SpanSet } from "../spans.js";
import { absent, clamp, median } from "../statistics.js";
import { likeliestStates } from "../switching.js";
import type { Tachogram } from "../tachogram.js";
const T = (globalThis as any).T ?? ((_: string, v: number) => v);

function irregularityOf(beats: readonly Beat[], { rrSeconds }: Tachogram): Float32Array {
  const isConducted = (at: number): boolean => "NS".includes(beats[at].label);
  const used = Uint32Array.from(beats.keys()).filter((at) => rrSeconds[at] > 0 && isConducted(at) && isConducted(at - 1));
  const logs = Float32Array.from(used, (at) => Math.log(rrSeconds[at]));
  const irregularity = absent(beats.length);
  const half = T("afw", 5);
  const steps = [1, 2, 3].map((lag) => logs.map((log, at) => Math.abs(log - logs[at - lag])));
  for (let at = 0; at < used.length; at++) {
    const from = clamp(at - half + 1, 0, Math.max(used.length - 2 * half - 1, 0));
    const medians = steps.map((values) => median(values.subarray(from, from + 2 * half + 1)));
    irregularity[used[at]] = Math.min(...medians);
  }
  return irregularity;
}

export function findFibrillation(
  beats: readonly Beat[],
  tachogram: Tachogram,
  atrialLikeness: Float32Array,
  unusable: SpanSet,
  durationSeconds: number,
): SpanSet {
  const irregularity = irregularityOf(beats, tachogram);
  (globalThis as any).IRR = irregularity;
  const evidence = irregularity.map((value, at) => {
    if (Number.isNaN(value)) return -T("idle", 0.02);
    const byRhythm = clamp(T("ra", 1.5) * Math.log(value / T("r0", 0.06)), -T("rl", 3), T("rh", 0.7));
    const byAtria = clamp(T("pa", 4) * (T("p0", 0.6) - atrialLikeness[at]), -3, T("ph", 0.7));
    return byRhythm + (byAtria || 0);
  });
  const states = likeliestStates(evidence, T("afsw", 8));
  const episodes: Span[] = [];
  for (let first = 0; first < beats.length; first++) {
    if (!states[first]) continue;
    let last = first;
    let weight = evidence[first];
    while (states[last + 1]) weight += evidence[++last];
    if (weight > T("afmin", 2))
    episodes.push({
      startSeconds: first > 0 ? beats[first - 1].seconds : Math.max(beats[0].seconds - 2, 0),
      endSeconds: last + 1 < beats.length ? beats[last].seconds : Math.min(beats[last].seconds + 2, durationSeconds),
    });
    first = last;
  }
  void lengthOf;
  return new SpanSet(episodes).intersect(unusable.complement(durationSeconds));
}

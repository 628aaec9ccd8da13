// The faults that show only in the shapes of waves. They share one pass over the samples, which is
// made only where there are cycles that could show them.

import { indexFrom } from "../../../../base/search.js";
import type { Beat } from "../../../../card/beats.js";
import type { Card } from "../../../../card/card.js";
import type { CardEvent } from "../../../../card/events.js";
import { SpanSet } from "../../spans.js";
import { hasAtrial, hasVentricular, type PacedCycle } from "../paced-cycles.js";
import { AtrialCapture } from "./atrial-capture.js";
import { IgnoredPWaves } from "./ignored-p.js";
import { LeftCapture } from "./left-capture.js";
import { Trace } from "./trace.js";
import { UnsensedBeats } from "./unsensed-beats.js";

/** Long enough for an average, and short enough for the posture to stay the same. */
const BLOCK_SECONDS = 240;
const MARGIN_SECONDS = 2;

export function shapeFaults(
  card: Card,
  cycles: readonly PacedCycle[],
  beats: readonly Beat[],
): { readonly faults: CardEvent[]; readonly unsensed: Beat[] } {
  const isDual = cycles.some(hasAtrial) && cycles.some(hasVentricular);
  const trace = new Trace(card);
  const atrial = new AtrialCapture(trace, cycles);
  const ignored = new IgnoredPWaves(trace);
  const beatsMissed = new UnsensedBeats(trace);
  const left = new LeftCapture(trace);
  for (let first = 0, end = 0; first < cycles.length; first = end) {
    end = indexFrom(cycles, cycles[first].seconds + BLOCK_SECONDS);
    const block = cycles.slice(first, end);
    if (!block.some((cycle) => isDual || hasVentricular(cycle))) continue;
    const [from, to] = [block[0].seconds, cycles[end - 1].seconds];
    trace.load(from - MARGIN_SECONDS, to + MARGIN_SECONDS);
    left.compare(block);
    const own = beats.slice(indexFrom(beats, from), indexFrom(beats, to));
    beatsMissed.search(block, own);
    if (!isDual) continue;
    atrial.weigh(block);
    ignored.search(block, own);
  }
  // The beat of one ventricle has a T wave of its own, whose end may pass for a P wave.
  const leftLost = left.findings();
  const changed = new SpanSet(leftLost);
  // A pulse just after an ignored P wave cannot capture, and is a failure to sense alone.
  const ignoredWaves = ignored
    .findings()
    .filter(({ startSeconds }) => !changed.touches(startSeconds - 1, startSeconds));
  const spans = new SpanSet(ignoredWaves);
  const lost = atrial.findings().filter((one) => !spans.touches(one.startSeconds, one.endSeconds));
  return { faults: [...lost, ...ignoredWaves, ...leftLost], unsensed: beatsMissed.beats() };
}

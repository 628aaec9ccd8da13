import { NO_SHAPE } from "../../../../../assembly/contract/beats.js";
import { SLOW_RATE_HZ } from "../../../../../assembly/contract/signal.js";
import type { Beat } from "../../../../card/beats.js";

/** The recorder has measured nothing of such a beat, so it gets a broad one's usual times. */
const BROAD_MS = { onset: 68, width: 148 };

/** An ectopic ventricular beat that the desk found and the recorder did not. */
export function foundBeat(seconds: number): Beat {
  return {
    seconds: Math.round(seconds * SLOW_RATE_HZ) / SLOW_RATE_HZ,
    label: "V",
    pacing: "intrinsic",
    template: 0,
    onsetMs: BROAD_MS.onset,
    widthMs: BROAD_MS.width,
    shape: NO_SHAPE,
  };
}

// A pacemaker's search for the weakest ventricular pulse that captures.

import type { Organs } from "../organs.js";
import type { Change } from "../scenario.js";

type Style = NonNullable<Change["thresholdTest"]>;

/** What a test does with one ventricular pulse. */
export interface TestPulse {
  /** Of the programmed height. */
  readonly share: number;
  readonly isTooWeak: boolean;
  /** A backup pulse follows after this long, if at all. */
  readonly backupMs?: number;
}

/** Pulses below this share of the programmed height are lost: a safety margin of about two. */
const THRESHOLD_SHARE = 0.45;
/** Down to two losses, and up again to two captures. */
const SHARES = [0.9, 0.8, 0.7, 0.6, 0.5, 0.4, 0.4, 0.5, 0.5];
/**
 * Abbott and Biotronik test every pulse, behind a very short AV delay, and back up those that are
 * lost. Medtronic tests every fourth, above the heart's rate, and backs each one up.
 */
const STYLES = {
  "every-beat": { support: 0, backupMs: 90, avMs: 50, sensedAvMs: 25, extraBpm: 0 },
  "every-fourth": { support: 3, backupMs: 110, avMs: 90, sensedAvMs: 60, extraBpm: 15 },
} as const satisfies Record<Style, object>;

export class ThresholdTest {
  /** The timing of the test that is under way. */
  timing: (typeof STYLES)[Style] | undefined;
  private cycle = 0;

  constructor(private readonly body: Organs) {}

  start(style: Style, seconds: number): void {
    this.timing = STYLES[style];
    this.cycle = 0;
    this.body.episodes.noteFeature("threshold-test", seconds, true);
  }

  /** Counts a ventricular pulse, and says how it is changed, if it is. */
  next(seconds: number): TestPulse | undefined {
    if (!this.timing) return undefined;
    const { support, backupMs } = this.timing;
    const step = ++this.cycle / (support + 1);
    if (!Number.isInteger(step)) return undefined;
    if (step === SHARES.length) {
      this.timing = undefined;
      this.body.episodes.noteFeature("threshold-test", seconds, false);
    }
    const share = SHARES[step - 1];
    const isTooWeak = share < THRESHOLD_SHARE;
    return { share, isTooWeak, backupMs: isTooWeak || support > 0 ? backupMs : undefined };
  }
}

// How a device ends tachycardias: the heart's own with a burst, and one of its own making by
// ignoring a P wave.

import type { Organs } from "../organs.js";
import type { PacemakerSettings } from "../scenario.js";
import type { Timer } from "../timers.js";

/** Nominal settings: 16 intervals under 400 ms, and then pulses at 88% of the last. */
const BURST = { intervals: 16, belowSeconds: 0.4, share: 0.88 };
/** Medtronic: after eight P waves within 400 ms of their paced beats, a PVARP of that long, once. */
const LOOP = { cycles: 8, withinSeconds: 0.4 };

export class Burst {
  private fastIntervals = 0;
  private intervalSeconds = 0;
  private pulsesLeft = 0;
  private readonly due: Timer;

  constructor(body: Organs, pace: (seconds: number) => void) {
    this.due = body.timers.add((seconds) => {
      body.endTachycardia(seconds);
      pace(seconds);
      if (--this.pulsesLeft > 0) this.due.seconds = seconds + this.intervalSeconds;
      body.episodes.noteFeature("anti-tachycardia-pacing", seconds, this.pulsesLeft > 0);
    });
  }

  noteSensed({ burstPulses }: PacemakerSettings, seconds: number, intervalSeconds: number): void {
    this.fastIntervals = intervalSeconds < BURST.belowSeconds ? this.fastIntervals + 1 : 0;
    if (burstPulses === null || this.fastIntervals < BURST.intervals) return;
    this.fastIntervals = 0;
    this.pulsesLeft = burstPulses;
    this.intervalSeconds = BURST.share * intervalSeconds;
    this.due.seconds = seconds + this.intervalSeconds;
  }
}

export class LoopWatch {
  private cycles = 0;
  private startSeconds = 0;
  private lastSeconds = 0;

  constructor(private readonly body: Organs) {}

  /** Whether to ignore a P wave that comes `sinceSeconds` after a ventricular pulse. */
  ignores({ endsLoops }: PacemakerSettings, seconds: number, sinceSeconds: number): boolean {
    if (!endsLoops || sinceSeconds >= LOOP.withinSeconds) this.reset();
    else if (this.cycles++ === 0) this.startSeconds = seconds - sinceSeconds;
    this.lastSeconds = seconds;
    if (this.cycles <= LOOP.cycles) return false;
    this.reset();
    return true;
  }

  /** A loop is over. It counts as one if it came within a cycle of being ended by the device. */
  reset(): void {
    if (this.cycles >= LOOP.cycles - 1) {
      const { episodes } = this.body;
      episodes.noteFeature("pacemaker-mediated-tachycardia", this.startSeconds, true);
      episodes.noteFeature("pacemaker-mediated-tachycardia", this.lastSeconds, false);
    }
    this.cycles = 0;
  }
}

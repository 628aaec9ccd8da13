// Reads any stretch of a card's three signals, in true time.

import { CAPTURE_SAMPLES_PER_PERIOD } from "../../assembly/contract/signal.js";
import type { ByteSource } from "../base/bytes.js";
import { Clock } from "./clock.js";
import { REACH, resampleCapture, resamplePace, resampleRecord } from "./resample.js";
import type { Scan } from "./scan.js";
import { StoredSamples } from "./stored-samples.js";

export { MISSING_IN_CAPTURE } from "./stored-samples.js";

export class CardSamples {
  readonly clock: Clock;
  private readonly stored: StoredSamples;

  constructor(
    source: ByteSource,
    protected readonly scan: Scan,
    leadCount: number,
  ) {
    this.stored = new StoredSamples(source, scan, leadCount);
    this.clock = new Clock(scan.clockNotes);
  }

  /** Whether it has any block of samples there. A pass over the card skips the rest: a gap may last weeks. */
  holds(firstPeriod: number, periods: number): boolean {
    const [start, end] = [firstPeriod, firstPeriod + periods].map((period) =>
      Math.round(this.clock.positions(period, 1)[0]),
    );
    return !this.scan.timeline.within(start, end).next().done;
  }

  /** The 250 Hz record in counts, an array a lead, with `MISSING` where the card has no sample. */
  readRecord(firstPeriod: number, periods: number): Int16Array[] {
    if (!this.clock.isCorrected) return this.stored.readRecord(firstPeriod, periods);
    const { range, positions } = this.locate(firstPeriod, periods);
    return this.stored.readRecord(...range).map((lead) => resampleRecord(lead, positions));
  }

  /** The pace channel in its counts, with −1 where the card has none. */
  readPace(firstPeriod: number, periods: number): Int32Array {
    if (!this.clock.isCorrected) return this.stored.readPace(firstPeriod, periods);
    const { range, positions } = this.locate(firstPeriod - 1, periods + 1);
    return resamplePace(this.stored.readPace(...range), positions);
  }

  /** The 1 kHz signal in counts, four samples a period, with `MISSING_IN_CAPTURE` where it is not kept. */
  readKilohertz(firstPeriod: number, periods: number): Int32Array[] {
    if (!this.clock.isCorrected) return this.stored.readKilohertz(firstPeriod, periods);
    const { range, positions } = this.locate(firstPeriod, periods, CAPTURE_SAMPLES_PER_PERIOD);
    return this.stored.readKilohertz(...range).map((lead) => resampleCapture(lead, positions));
  }

  /** The stored periods that a stretch needs, and where its samples lie among theirs. */
  private locate(firstPeriod: number, periods: number, perPeriod = 1) {
    const positions = this.clock.positions(firstPeriod * perPeriod, periods * perPeriod, perPeriod);
    const start = Math.floor((positions[0] ?? 0) / perPeriod) - REACH;
    const end = Math.ceil((positions.at(-1) ?? 0) / perPeriod) + REACH + 1;
    for (let at = 0; at < positions.length; at++) positions[at] -= start * perPeriod;
    return { range: [start, end - start] as const, positions };
  }
}

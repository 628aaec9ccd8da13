import { describe, expect, it } from "vitest";
import { MISSING } from "../../assembly/contract/signal";
import { preservePulses } from "../../host/desk/filters/pulse-preserving";
import { record } from "../../sim/player/record";
import { recordWith } from "../support/frames";
import { ecgOf, every, flatPulse, recordingOf } from "../support/signals";

const beats = every(0.8, 0.5, 30);
const ecg = ecgOf(beats);
const isGap = (t) => (t >= 20 && t < 20.02) || (t >= 22 && t < 27);
const recording = recordingOf(
  (t) => (isGap(t) ? Number.NaN : ecg(t) + 0.3 * Math.sin(100 * Math.PI * t)),
  {
    seconds: 30,
    leads: 2,
    transients: [5.25, 9.25].flatMap((at) => flatPulse(at, [100, -30], 0.5, 4)),
    buttonSeconds: [16],
  },
);
const raw = await record(recording);
const filtered = await record(recording, { filterRecord: true });

describe("the record filter", () => {
  it("is off by default, and the card says when it is on", () => {
    expect([raw.isFiltered, filtered.isFiltered]).toEqual([false, true]);
  });

  it("is within 2 counts of its floating-point model, but for the fades beside a pulse", () => {
    const model = preservePulses(
      Float32Array.from(raw.readRecord(0, 4900)[0], (count) => count / 200),
      250,
    );
    const errors = Array.from(filtered.readRecord(0, 4900)[0], (count, at) =>
      Math.abs(count - 200 * model[at]),
    );
    const isBesidePulse = (at) =>
      [5.25, 9.25].some((seconds) => Math.abs(at / 250 - seconds) < 0.12);
    expect(
      Math.max(...errors.filter((_, at) => at > 100 && at < 4800 && !isBesidePulse(at))),
    ).toBeLessThan(2);
  });

  it("takes out the mains and leaves a pulse raw", () => {
    const [lead] = filtered.readRecord(0, 7500);
    expect(Math.max(...lead.subarray(436, 448).map(Math.abs))).toBeLessThan(10);
    expect(lead.subarray(1305, 1320)).toEqual(raw.readRecord(1305, 15)[0]);
  });

  it("changes no time, beat, gap or capture", () => {
    const isMissing = (card) => card.readRecord(0, 7500)[1].map((count) => count === MISSING);
    expect(isMissing(filtered)).toEqual(isMissing(raw));
    for (const key of ["periods", "beats", "pulses", "events", "captures"])
      expect(filtered[key]).toEqual(raw[key]);
    expect(filtered.readKilohertz(2000, 3500)).toEqual(raw.readKilohertz(2000, 3500));
  });

  it("overflows nothing at full scale", async () => {
    const slow = Int16Array.from({ length: 1000 }, (_, at) => (at % 200 < 100 ? 32767 : -32767));
    const feed = (recorder) => recorder.feed(slow, new Int32Array());
    const [lead] = (await recordWith(1, feed, { fastPath: false, filterRecord: true }))
      .read()
      .readRecord(0, 1000);
    expect(lead).toEqual(slow);
  });
});

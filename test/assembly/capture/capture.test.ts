import { describe, expect, it } from "vitest";
import { Random } from "../../../host/base/random";
import { compileProgram } from "../../../host/program/compile";
import { record } from "../../../sim/player/record";
import { convert, kilohertzOf } from "../../support/frames";
import { ecgOf, every, firstDifference, flatPulse, recordingOf } from "../../support/signals";

const QUIET = compileProgram("event long-pause\n  when pause > 20 s", "quiet");
const spans = (card) => card.captures.map((capture) => [capture.startSeconds, capture.endSeconds]);
const steady = (seconds, options) =>
  recordingOf(ecgOf(every(0.8, 0.3, seconds)), { seconds, ...options });

describe("a capture", () => {
  it("keeps 8 s on either side of its trigger, exactly and in under a third of raw size", async () => {
    const recording = steady(40, { leads: 3, buttonSeconds: [20] });
    const card = await record(recording);
    expect(spans(card)).toEqual([[12, 28]]);
    const { fast } = await convert(recording);
    for (const [lead, samples] of card.readKilohertz(3000, 4000).entries()) {
      expect(firstDifference(samples, kilohertzOf(fast, lead, 3).subarray(12_000, 28_000))).toBe(
        -1,
      );
    }
    const without = await record(steady(40, { leads: 3 }));
    expect(card.size.bytes - without.size.bytes).toBeLessThan((16_000 * 3 * 2) / 3);
  });

  it("is extended by a trigger that overlaps it, and not by one that does not", async () => {
    const card = await record(steady(80, { buttonSeconds: [10, 14, 29, 60] }));
    expect(spans(card)).toEqual([
      [2, 37],
      [52, 68],
    ]);
    expect(card.events.map((event) => event.capture)).toEqual([1, 1, 1, 2]);
  });

  it("begins late under very heavy noise, and the reader says so", async () => {
    const random = new Random(1);
    const options = { seconds: 40, rateHz: 1000, leads: 3, buttonSeconds: [20] };
    const card = await record(
      recordingOf(() => 0.15 * random.normal(), options),
      { detector: "beliaev", program: QUIET },
    );
    expect(spans(card)).toEqual([[expect.toSatisfy((start) => start > 12 && start < 18), 28]]);
    expect(card.warnings).toEqual([expect.stringContaining("less than 8 s before")]);
  });

  it("is cut to the recording's ends", async () => {
    expect(spans(await record(steady(10, { buttonSeconds: [4] })))).toEqual([[0, 10]]);
  });

  it("is refused past the quota, which spares the event and the patient's button", async () => {
    const beats = every(0.8, 0.3, 200).filter((at) => at % 20 < 10 || at % 20 > 14);
    const recording = recordingOf(ecgOf(beats), { seconds: 200, buttonSeconds: [180] });
    const card = await record(recording, { captureSecondsPerHour: 50 });
    const pauses = card.events.filter((event) => event.type === "pause");
    expect(pauses).toHaveLength(10);
    expect(pauses.filter((event) => event.capture).length).toBeLessThanOrEqual(4);
    expect(pauses[0].capture).toBe(1);
    expect(card.events.find((event) => event.type === "button").capture).toBe(card.captures.length);
  });
});

describe("a capture is triggered by", () => {
  const normal = every(0.8, 0.3, 20);
  const paced = every(0.8, 0.3, 50);
  it.each([
    ["pause", [...normal, ...every(0.8, 24, 50)], []],
    ["bradycardia", [...normal, ...every(1.8, 21.2, 50)], []],
    ["tachycardia", [...normal, ...every(0.35, 20, 50)], []],
    [
      "failure-to-capture",
      paced.toSpliced(25, 1),
      paced.flatMap((at) => flatPulse(at - 0.06, [10], 0.5)),
    ],
  ])("%s", async (type, beats, transients) => {
    const card = await record(recordingOf(ecgOf(beats), { seconds: 50, transients }));
    const events = card.events.filter((event) => event.type === type);
    expect(events).toHaveLength(1);
    expect(Math.abs(events[0].startSeconds - 20)).toBeLessThan(5);
    const capture = card.captures[events[0].capture - 1];
    expect(capture.endSeconds - capture.startSeconds).toBeGreaterThanOrEqual(16);
  });
});

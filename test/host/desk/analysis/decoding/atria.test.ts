import { describe, expect, it } from "vitest";
import { Random } from "../../../../../host/base/random";
import { analyse } from "../../../../../host/desk/analysis/analyse";
import { summarise } from "../../../../../host/desk/results/summary";
import { virtualPatient } from "../../../../../sim/patient/patient";
import { record } from "../../../../../sim/player/record";
import { fibrillating } from "../../../../support/arrest";
import { beatsOf, readingOf, SHAPES, signalOf } from "../../../../support/hearts";
import { gaussian } from "../../../../support/signals";

describe("the atria", () => {
  const read = async (scenario) =>
    analyse(await record(virtualPatient({ seconds: 90, ...scenario }), { fastPath: false }));

  it("fibrillate for a quarter of a minute, with both edges within 5 s", async () => {
    const { rhythm } = await read({
      changes: [
        { atSeconds: 40, heart: { rhythm: "atrial-fibrillation", rateBpm: 110 } },
        { atSeconds: 55, heart: { rhythm: "sinus", rateBpm: 70 } },
      ],
    });
    expect(rhythm.fibrillation.episodes).toHaveLength(1);
    expect(Math.abs(rhythm.fibrillation.longest.startSeconds - 40)).toBeLessThan(5);
    expect(Math.abs(rhythm.fibrillation.longest.endSeconds - 55)).toBeLessThan(5);
  });

  it.each([
    ["slow", 1.4, 0.2],
    ["nearly regular", 0.8, 0.06],
  ])("fibrillate with clear waves, though the rhythm is %s", async (_, rr, spread) => {
    const random = new Random(4);
    const pattern = Array.from({ length: 99 }, () => [
      "N",
      rr * Math.exp(spread * random.normal()),
    ]);
    const N = (t) => SHAPES.N(t) - 0.12 * gaussian(t + 0.16, 0.02);
    const waves = (seconds) => fibrillating(0.05)(1.3 * seconds);
    const mv = signalOf(beatsOf(pattern, 60), 60, { N }).map((own, at) => own + waves(at / 250));
    expect((await readingOf(mv)).rhythm.fibrillation.burdenPercent).toBeGreaterThan(90);
  });

  it("are not judged on seven beats", async () => {
    const { beats, rhythm } = await read({
      seconds: 6,
      heart: { rhythm: "atrial-fibrillation", rateBpm: 75 },
    });
    expect(beats.length).toBeLessThanOrEqual(8);
    expect(rhythm.fibrillation.seconds).toBe(0);
  });

  it("flutter, which is reported apart from fibrillation", async () => {
    const summary = summarise(await read({ heart: { rhythm: "atrial-flutter", rateBpm: 75 } }));
    expect(summary.atrialFlutter.burdenPercent).toBeGreaterThan(90);
    expect(summary.eventCounts["atrial-flutter"]).toBe(1);
    expect(summary.atrialFibrillation.count).toBe(0);
  });

  it("do not flutter because the patient trembles", async () => {
    const mv = signalOf(beatsOf([["N", 0.93]], 60), 60).map(
      (value, at) => value + 0.15 * Math.sin((2 * Math.PI * 4.8 * at) / 250),
    );
    expect((await readingOf(mv)).rhythm.flutter.seconds).toBe(0);
  });
});

import { describe, expect, it } from "vitest";
import { SCENARIOS } from "../../../sim/patient/built-in";
import { virtualPatient } from "../../../sim/patient/patient";
import { truthAnnotations } from "../../../sim/patient/truth-files";

const QUIET = { whiteMv: 0, driftMv: 0 };
const truthOf = (scenario) => virtualPatient(scenario).truth();
const between = (items, from, to) => items.filter(({ seconds }) => seconds > from && seconds < to);
const listed = ({ episodes }) =>
  episodes.map((it) => [it.kind, Math.round(it.startSeconds), Math.round(it.endSeconds)]);

async function leadII(scenario) {
  const samples = [];
  for await (const { leads } of virtualPatient({ ...scenario, noise: QUIET }).chunks())
    samples.push(...leads[0]);
  return samples;
}

describe("dangerous rhythms", () => {
  it("has no beat and no capture in flutter and fibrillation, and recovers", () => {
    const truth = truthOf({ ...SCENARIOS["cardiac-arrest"], pacemaker: { mode: "VOO" } });
    expect(listed(truth)).toEqual([
      ["sustained", 40, 60],
      ["flutter", 60, 70],
      ["fibrillation", 70, 110],
    ]);
    expect(between(truth.beats, 60.2, 110)).toEqual([]);
    expect(between(truth.beats, 110, 150).length).toBeGreaterThan(40);
    const marks = truthAnnotations(truth).filter(({ symbol }) => symbol === "+");
    expect(marks.map(({ text }) => text)).toEqual(["(VT", "(VFL", "(VF", "(N"]);
  });

  it.each([
    ["ventricular-flutter", 4.4, 4.7],
    ["ventricular-fibrillation", 4.5, 7],
  ])("draws %s at its rate", async (rhythm, leastHz, mostHz) => {
    const samples = await leadII({ seconds: 20, heart: { rhythm } });
    const hz = samples.filter((mv, at) => mv > 0 && samples[at - 1] <= 0).length / 20;
    expect(hz).toBeGreaterThan(leastHz);
    expect(hz).toBeLessThan(mostHz);
  });

  it("keeps a tachycardia up from the first second, and through changes of shape", () => {
    const first = truthOf({ heart: { rhythm: "ventricular-tachycardia", tachycardiaBpm: 240 } });
    expect(first.beats.length).toBeCloseTo(240, -1);
    const { beats } = truthOf(SCENARIOS["ventricular-tachycardia"]);
    const labels = beats.map(({ label }) => label).join("");
    expect(labels).toMatch(/^N+V{430,440}N+$/);
  });

  it("drops beats with a fixed PR in Mobitz II, and all of them in a standstill", () => {
    const { beats, pWaves } = truthOf(SCENARIOS["av-block"]);
    const mobitz = between(beats, 111, 150);
    expect(mobitz.length / between(pWaves, 111, 150).length).toBeCloseTo(0.8, 1);
    for (const { onsetSeconds } of mobitz)
      expect(between(pWaves, onsetSeconds - 0.11, onsetSeconds - 0.09)).toHaveLength(1);
    expect(between(beats, 380.3, 386)).toEqual([]);
    expect(between(pWaves, 380, 386).length).toBeGreaterThan(6);
  });

  it("shifts the ST segment by what is asked, and lists the episode", async () => {
    const scenario = { seconds: 30, changes: [{ atSeconds: 5, heart: { stMv: -0.2 } }] };
    const [plain, shifted] = [await leadII({ seconds: 30 }), await leadII(scenario)];
    const truth = truthOf(scenario);
    const at = Math.round(500 * (truth.beats.at(-2).endSeconds + 0.06));
    expect(shifted[at] - plain[at]).toBeCloseTo(-0.2, 2);
    expect(listed(truth)).toEqual([["depression", expect.closeTo(10, -0.5), 30]]);
  });
});

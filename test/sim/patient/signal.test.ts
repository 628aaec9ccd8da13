import { describe, expect, it } from "vitest";
import { SCENARIOS } from "../../../sim/patient/built-in";
import { materialsOf } from "../../../sim/patient/materials";
import { overlayPulses } from "../../../sim/patient/overlay";
import { virtualPatient } from "../../../sim/patient/patient";
import { pulseShape, pulseTransients } from "../../../sim/patient/pulse";
import { chainAt, fitPieces, piecesOfTriplets } from "../../../sim/patient/sydykov";
import { ecgOf, every, recordingOf, samplesOf } from "../../support/signals";

const QUIET = { whiteMv: 0, driftMv: 0 };
const STILL = { gain: 0 };
const rms = (samples) => Math.sqrt(samples.reduce((sum, x) => sum + x * x, 0) / samples.length);

async function chunksOf(recording) {
  const chunks = [];
  for await (const chunk of recording.chunks()) chunks.push(chunk);
  return chunks;
}

describe("the patient's signal", () => {
  it("and its truth do not depend on the length of a chunk", async () => {
    const noise = { mainsMv: 0.1, muscleMv: 0.1, popsPerMinute: 10, ventilationMv: 1 };
    const scenario = { ...SCENARIOS.paced, seconds: 55, noise };
    const [long, short] = [7, 0.03].map((chunkSeconds) =>
      virtualPatient(scenario, { chunkSeconds }),
    );
    const [a, b] = [await samplesOf(long), await samplesOf(short)];
    expect(rms(a[1].map((sample, at) => sample - b[1][at]))).toBeLessThan(1e-6);
    const chunks = await chunksOf(short);
    for (const [key, items] of Object.entries(long.truth()))
      expect(chunks.flatMap((chunk) => chunk.truth[key])).toEqual(items);
  });

  it("has its largest deflections where the truth has its beats", async () => {
    const patient = virtualPatient({ ...SCENARIOS.voo, seconds: 30, noise: QUIET });
    const [lead] = await samplesOf(patient);
    for (const { seconds } of patient.truth().beats)
      expect(Math.abs(lead[Math.round(seconds * 500)])).toBeGreaterThan(0.3);
  });

  it.each([
    ["whiteMv", 1],
    ["driftMv", 1],
    ["mainsMv", Math.SQRT1_2],
    ["muscleMv", 1],
  ])("has as much %s as was asked for", async (key, share) => {
    const noise = { ...QUIET, [key]: 1 };
    const [lead] = await samplesOf(virtualPatient({ seconds: 600, heart: STILL, noise }));
    expect(rms(lead) / share).toBeCloseTo(1, 0.5);
  });

  it("plays a noise record without its offset, at any gain", async () => {
    const scenario = { heart: STILL, noise: { ...QUIET, recordGain: 2 }, noiseRecords: ["hum"] };
    const hum = recordingOf((t) => 5 + Math.sin(20 * Math.PI * t), { seconds: 7, rateHz: 360 });
    const materials = await materialsOf("test", scenario, async () => hum);
    for (const lead of await samplesOf(virtualPatient(scenario, materials)))
      expect(rms(lead)).toBeCloseTo(Math.SQRT2, 1);
  });

  it("has twenty ventilation pulses a second, each of two phases", async () => {
    const chunks = await chunksOf(virtualPatient({ seconds: 10, noise: { ventilationMv: 1 } }));
    expect(chunks.flatMap((chunk) => chunk.transients)).toHaveLength(400);
  });

  it("can be steered without end", async () => {
    const heart = { block: "complete" };
    const patient = virtualPatient({ seconds: Infinity, heart }, { chunkSeconds: 0.1 });
    const seen = { pulses: [], buttons: [] };
    let count = 0;
    for await (const { truth, buttonSeconds } of patient.chunks()) {
      seen.pulses.push(...truth.pulses.map((pulse) => pulse.seconds));
      seen.buttons.push(...buttonSeconds);
      if (++count === 50) patient.steer({ pacemaker: { mode: "VOO" }, button: true });
      if (count === 100) patient.steer({ pacemaker: null });
      if (count === 150) break;
    }
    expect(seen.buttons).toEqual([5]);
    expect(seen.pulses.map(Math.floor)).toEqual([5, 6, 7, 8, 9]);
  });
});

describe("a pulse", () => {
  const shape = pulseShape({
    millivolts: 100,
    widthMs: 1,
    droop: 0.2,
    riseMicros: 100,
    tailMs: 20,
  });
  const levelAt = (ms) =>
    pulseTransients(0, shape, [1]).reduce((sum, part) => {
      const since = ms / 1000 - part.startSeconds;
      const isOn = since >= 0 && since < part.lengthSeconds;
      return sum + (isOn ? part.millivolts[0] * Math.exp(-since / part.decaySeconds) : 0);
    }, 0);

  it("rises, droops, and returns its charge", () => {
    expect(levelAt(0)).toBeCloseTo(0);
    expect(levelAt(0.105)).toBeCloseTo(88, -0.3);
    expect(levelAt(0.999)).toBeCloseTo(80, 0);
    expect(levelAt(22) / levelAt(2)).toBeCloseTo(Math.exp(-1), 3);
    const area = every(0.005, 0.0025, 200).reduce((sum, ms) => sum + 0.005 * levelAt(ms), 0);
    expect(Math.abs(area)).toBeLessThan(1);
  });

  it("is laid ahead of each paced beat of a real recording", async () => {
    const overlay = overlayPulses(recordingOf(ecgOf([1, 2]), { seconds: 3 }), [1, 2]);
    const transients = (await chunksOf(overlay)).flatMap((chunk) => chunk.transients);
    expect(overlay.pulseSeconds.map((seconds) => seconds.toFixed(1))).toEqual(["1.0", "2.0"]);
    for (const [at, seconds] of overlay.pulseSeconds.entries()) {
      expect(at + 1 - seconds).toBeCloseTo(0.035, 2.5);
      expect(transients.some((part) => part.startSeconds === seconds)).toBe(true);
    }
  });
});

describe("Sydykov's beats", () => {
  it("pass through each triplet's end and reach its extremum", () => {
    const triplets = [
      [2, 4.5, 0],
      [-2, 8, -0.5],
      [0, 13, 0],
    ];
    const pieces = piecesOfTriplets(triplets, 1, 1);
    const levels = every(0.001, 0, 13).map((x) => chainAt(pieces, x));
    expect(Math.max(...levels)).toBeCloseTo(2, 4);
    expect(Math.min(...levels)).toBeCloseTo(-2, 4);
    expect([4.5, 8, 10.5].map((x) => chainAt(pieces, x))).toEqual([0, -0.5, -0.25]);
  });

  it("are recovered exactly from their own samples", () => {
    const pieces = piecesOfTriplets(SCENARIOS.triplets.triplets.values, 0.001, 1);
    const samples = every(1, 0, 271).map((at) => chainAt(pieces, at / 500));
    const fitted = fitPieces(samples, 500, 10);
    expect(rms(samples.map((sample, at) => sample - chainAt(fitted, at / 500)))).toBeLessThan(
      0.002,
    );
  });

  it("replay a real beat at another rate", async () => {
    const real = ecgOf([1], 1.5);
    const scenario = { seconds: 10, noise: QUIET, fittedBeat: { record: "real", atSeconds: 1 } };
    const materials = await materialsOf("test", scenario, async () =>
      recordingOf(real, { seconds: 2 }),
    );
    const patient = virtualPatient(scenario, materials);
    const [lead] = await samplesOf(patient);
    const { seconds } = patient.truth().beats[3];
    const errors = every(0.002, -0.03, 0.4).map(
      (t) => lead[Math.round((seconds + t) * 500)] - real(1 + t),
    );
    expect(rms(errors)).toBeLessThan(0.05);
  });
});

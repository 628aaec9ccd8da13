import { describe, expect, it } from "vitest";
import { Random } from "../../../host/base/random";
import { parseShape, shapeText } from "../../../host/program/shape-code.js";
import {
  beatsAt,
  conducted,
  expectBeats,
  labelsOf,
  listen,
  signalOf,
  ventricular,
} from "../../support/heart";
import { every, flatPulse, gaussian } from "../../support/signals";

const sinus = conducted();
const SHAPES = {
  N: sinus,
  S: conducted({ p: -0.08 }),
  V: ventricular,
  F: (at) => sinus(at) + 0.7 * gaussian(at + 0.02, 0.03),
};

/** Beats by their labels at 75 a minute. Ectopic ones come early, and a pause follows a V. */
function rhythmOf(labels, coupling = 0.65) {
  let seconds = -0.3;
  return [...labels].map((label, at) => {
    const late = labels[at - 1] === "V" ? 2 - coupling : 1;
    seconds += 0.8 * ("SV".includes(label) ? coupling : late);
    return { seconds, label, shape: SHAPES[label] };
  });
}

const hear = (beats, options) => listen(signalOf(beats), beats.at(-1).seconds + 0.5, options);

describe("labels", () => {
  it.each([
    ["single ventricular beats", "NNNNVNNNNNVNNN", 0.65],
    ["late ventricular beats", "NNNNVNNNNNVNNN", 0.9],
    ["couplets and a run", "NNNNNVVNNNNVVVVVNNN", 0.55],
    ["bigeminy from the start", "NVNVNVNVNVNVNVNVNVN", 0.65],
    ["single atrial beats", "NNNNNSNNNNNSNNN", 0.75],
    ["atrial bigeminy", "NNNNNSNSNSNSNSNSNSN", 0.7],
    ["an atrial run", "NNNNNNNSSSSSSSSSSNNNN", 0.55],
    ["fusion", "NNNNNNNNNNVNNNFNNNVNNFNN", 0.65],
  ])("%s", async (_, labels, coupling) => {
    const beats = rhythmOf(labels, coupling);
    const card = await hear(beats);
    expectBeats(card, beats, { withinMs: 16 });
    expect(labelsOf(card.beats)).toBe(labels);
  });

  it("atrial fibrillation has few S beats, and its ventricular beats stand out", async () => {
    const random = new Random(3);
    let seconds = 0;
    const beats = every(1, 0, 300).map((at) => {
      seconds += Math.max(0.7 * Math.exp(0.22 * random.normal()), 0.4);
      return at % 50 === 25
        ? { seconds, label: "V", shape: ventricular }
        : { seconds, label: "N", shape: conducted({ p: 0, squeeze: 0.8 }) };
    });
    const labels = labelsOf((await hear(beats)).beats);
    expect(labels.replaceAll("S", "N")).toBe(labelsOf(beats));
    expect(labels.replaceAll(/[^S]/g, "").length).toBeLessThan(6);
  });

  it("neither breathing nor dropped beats make sinus beats early", async () => {
    const breathing = every(0.9, 0.5, 40).map((at) => at + 0.12 * Math.sin(1.3 * at));
    const blocked = every(0.8, 0.5, 40).filter((_, at) => at < 10 || at % 4 !== 3);
    for (const times of [breathing, blocked]) {
      expect(labelsOf((await hear(beatsAt(times))).beats)).toBe("N".repeat(times.length));
    }
  });

  it("beats between gaps are not early", async () => {
    const ecg = signalOf(beatsAt(every(0.8, 0.4, 40), conducted({ p: 0 })));
    const card = await listen((t) => (t > 8 && t < 32 && t % 4.8 < 1.6 ? Number.NaN : ecg(t)), 40);
    expect(labelsOf(card.beats)).toMatch(/^N{38,}$/);
  });

  it("paced beats are never the normal ones, however many they are", async () => {
    const paced = (at) => 1.2 * gaussian(at, 0.035) - 0.4 * gaussian(at - 0.28, 0.06);
    const times = every(1, 0.5, 40);
    const own = [
      { seconds: 15.1, label: "V", shape: ventricular },
      { seconds: 25.2, label: "N", shape: sinus },
      { seconds: 35.1, label: "V", shape: ventricular },
    ];
    const pacedTimes = times.filter(
      (at) => !own.some(({ seconds }) => Math.abs(at - seconds) < 0.45),
    );
    const beats = [...beatsAt(pacedTimes, paced, "/"), ...own].sort(
      (a, b) => a.seconds - b.seconds,
    );
    const transients = pacedTimes.flatMap((at) => flatPulse(at - 0.08, [20], 0.5));
    const card = await hear(beats, { fastPath: true, transients });
    expect(labelsOf(card.beats)).toBe(labelsOf(beats));
  });
});

describe("a beat's measures", async () => {
  const card = await hear(rhythmOf("NNNNVNNNVNNN"));
  const of = (label) => card.beats.filter((beat) => beat.label === label);

  it("give each shape its template and its width", () => {
    expect(new Set(of("N").map((beat) => beat.template)).size).toBe(1);
    expect(of("V")[0].template).not.toBe(of("N")[0].template);
    for (const { widthMs, onsetMs } of of("N")) {
      expect(widthMs).toBeGreaterThan(50);
      expect(widthMs).toBeLessThan(110);
      expect(onsetMs).toBeGreaterThan(20);
      expect(onsetMs).toBeLessThan(48);
    }
    for (const { widthMs } of of("V")) expect(widthMs).toBeGreaterThanOrEqual(120);
  });

  it("give it a shape code that survives being written down", () => {
    for (const { shape } of card.beats) {
      expect(shapeText(shape)).toMatch(/^H[1-9A-V]{6}$/);
      expect(parseShape(shapeText(shape).toLowerCase())).toBe(shape);
    }
    for (const text of ["", "H", "HUFBFI", "HUFBFIGG", "HUFBFIW", "H0FBFIG", "UFBFIG"]) {
      expect(parseShape(text)).toBeUndefined();
    }
  });
});

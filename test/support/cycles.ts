// Paced cycles written out as a script and read by the desk, with no firmware and no patient between.

import { marksOf } from "../../host/desk/analysis/network/marks";
import { analysePacing } from "../../host/desk/analysis/pacing/pacing";
import { parseProgramming } from "../../host/desk/analysis/pacing/programming";
import { readPulses } from "../../host/desk/analysis/pacing/pulses/reading";

const beat = (seconds, label, pacing) => ({ seconds, label, pacing, onsetMs: 40 });
const pulse = (seconds, chamber) => ({ seconds, chamber, amplitudeMv: 8, widthMs: 0.4, lead: 0 });

/** What each letter puts on the card, from its own time. */
const CYCLES = {
  V: (at) => [pulse(at, "ventricular"), beat(at + 0.08, "/", "ventricular-paced")],
  D: (at) => [
    pulse(at - 0.18, "atrial"),
    pulse(at, "ventricular"),
    beat(at + 0.08, "/", "dual-paced"),
  ],
  A: (at) => [pulse(at, "atrial"), beat(at + 0.24, "N", "atrial-paced")],
  F: (at) => [pulse(at, "ventricular"), beat(at + 0.01, "f", "fusion")],
  N: (at) => [{ kind: "P", seconds: at - 0.12 }, beat(at + 0.03, "N", "intrinsic")],
  B: (at) => [
    pulse(at, "ventricular"),
    { ...pulse(at + 0.02, "ventricular"), isSecondOfPair: true },
    beat(at + 0.1, "/", "ventricular-paced"),
  ],
  b: (at) => [
    pulse(at, "ventricular"),
    { ...pulse(at + 0.02, "ventricular"), isSecondOfPair: true },
  ],
  q: (at) => [beat(at, "/", "ventricular-paced")],
  W: (at) => [
    { ...pulse(at, "ventricular"), amplitudeMv: 15 },
    beat(at + 0.08, "/", "ventricular-paced"),
  ],
  E: (at) => [beat(at + 0.05, "V", "intrinsic")],
  /** A beat that the network doubts, and a peak that it did not quite take for one. */
  e: (at) => [{ ...beat(at + 0.05, "V", "intrinsic"), odds: 1 }],
  h: (at) => [{ seconds: at + 0.05, odds: -1 }],
  v: (at) => [pulse(at, "ventricular")],
  a: (at) => [pulse(at, "atrial")],
  L: (at) => [{ ...pulse(at, "ventricular"), widthMs: 1 }],
  l: (at) => [{ ...pulse(at, "atrial"), widthMs: 1 }],
  p: (at) => [{ kind: "P", seconds: at }],
  s: (at) => [{ ...pulse(at, "ventricular"), amplitudeMv: 90, widthMs: 0.1 }],
};

/** `script` has words such as `V1000*5`: a letter, the milliseconds since the last, and repeats. */
export function read(script, { pacemaker, events = [], sourceRateHz = 8000 } = {}) {
  const items = [];
  let seconds = 0;
  for (const word of script.split(" ")) {
    const [millis, times = 1] = word.slice(1).split("*").map(Number);
    for (let time = 0; time < times; time++) {
      seconds += millis / 1000;
      items.push(...CYCLES[word[0]](seconds));
    }
  }
  const card = {
    leads: ["II"],
    label: { sourceRateHz },
    hasPaceChannel: true,
    holds: () => true,
    readPace: (_, periods) => new Int32Array(periods).fill(-1),
    readRecord: (_, periods) => [new Int16Array(periods)],
    durationSeconds: seconds + 1,
    periods: Math.ceil(250 * (seconds + 1)),
    beats: items.filter((item) => item.label),
    pulses: items.filter((item) => item.chamber),
    events,
  };
  const peaks = {
    beats: marksOf(
      ["odds", "paced", "ventricular", "qrsOnset", "qrsEnd"],
      items.filter((item) => item.odds),
    ),
    pWaves: marksOf(
      ["odds"],
      items.filter((item) => item.kind).map((item) => ({ ...item, odds: 5 })),
    ),
    spikes: marksOf(["odds"], []),
  };
  const options = { pacemaker: pacemaker && parseProgramming(pacemaker) };
  const { beats, ...reading } = readPulses(card, peaks, card, options);
  const waves = {
    family: new Uint8Array(beats.length),
    familyDistance: new Float32Array(beats.length),
  };
  const record = { card, beats, waves, events, pacemaker: reading };
  const paced = analysePacing(record, { P: peaks.pWaves.seconds, T: new Float64Array() }, options);
  return { ...paced, beats, pulses: reading.pulses };
}

export const typesOf = (...args) => read(...args).events.map((event) => event.type);
export const amid = (cycle, middle) => `${cycle}*10 ${middle} ${cycle}*10`;
export const SINUS = "V810 V850 V790 V830 V870 V800 V840 V780 V820 V860";

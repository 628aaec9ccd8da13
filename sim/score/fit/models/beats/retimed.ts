// A patient's own waves, laid out again in a made-up rhythm.

import {
  MISSING,
  SLOW_COUNTS_PER_MV,
  SLOW_RATE_HZ,
} from "../../../../../assembly/contract/signal.js";
import { clamp } from "../../../../../host/base/numbers.js";
import type { Random } from "../../../../../host/base/random.js";
import type { Mark } from "../../../../../host/formats/labels/mark.js";
import { classOf } from "../../../ec57/beats.js";
import { labellingOfMarks } from "../../../ec57/labelling.js";
import { type Case, cardOfSignal } from "./cases.js";
import { addNoise } from "./excerpts.js";
import { rhythmOf, THEMES } from "./rhythms.js";

const SECONDS = 200;
/** From a beat's label, in seconds. The T wave's end is that at an interval of 1 s. */
const WAVES = { pOnset: -0.3, qrsOnset: -0.08, qrsEnd: 0.06, tEnd: 0.46 };
/** A beat is taken if its waves have this much room, and its intervals are this steady. */
const DONOR = { rrSeconds: 0.62, step: 0.06, least: 20, most: 80 };

const NOISE_MV = { least: 0.004, most: 0.04 };
const SYMBOLS = { sinus: "N", atrial: "S", ventricular: "V" };

interface Donor {
  readonly seconds: number;
  readonly tEnd: number;
}

function donorsOf({ marks = [], card }: Case): Record<"sinus" | "ventricular", Donor[]> {
  const { atrialFibrillation, atrialFlutter } = labellingOfMarks(marks, card.durationSeconds);
  const beats = marks.filter(({ symbol }) => classOf(symbol));
  const donors: Record<"sinus" | "ventricular", Donor[]> = { sinus: [], ventricular: [] };
  for (let at = 3; at < beats.length - 3; at++) {
    const { seconds, symbol } = beats[at];
    const rrs = [-1, 0, 1].map((away) => beats[at + away].seconds - beats[at + away - 1].seconds);
    if (rrs[2] < DONOR.rrSeconds) continue;
    const donor = { seconds, tEnd: WAVES.tEnd * Math.sqrt(Math.min(rrs[2], 1.1)) };
    if (symbol === "V") donors.ventricular.push(donor);
    const isSinus = !atrialFibrillation.touches(seconds) && !atrialFlutter.touches(seconds);
    const isSteady = rrs.every((rr) => Math.abs(rr / rrs[2] - 1) < DONOR.step);
    if (classOf(symbol) === "N" && isSinus && isSteady) donors.sinus.push(donor);
  }
  return donors;
}

/** Adds the part of `counts` from `from` to `to`, in seconds about `source`, with its ends at zero. */
function paste(
  mv: Float32Array,
  counts: Int16Array,
  [source, from, to]: readonly number[],
  target: number,
  gain: number,
  squeeze = 1,
): void {
  const valueAt = (seconds: number): number =>
    counts[Math.round((source + seconds) * SLOW_RATE_HZ)];
  const [first, last] = [valueAt(from), valueAt(to)];
  for (let at = Math.ceil((target + from) * SLOW_RATE_HZ); at < mv.length; at++) {
    const since = at / SLOW_RATE_HZ - target;
    const time = since > WAVES.qrsEnd ? WAVES.qrsEnd + (since - WAVES.qrsEnd) / squeeze : since;
    if (time > to || valueAt(time) === MISSING) break;
    const line = first + ((last - first) * (time - from)) / (to - from);
    mv[at] += (gain * (valueAt(time) - line)) / SLOW_COUNTS_PER_MV;
  }
}

/** `undefined` if the patient has too few beats of the kinds that the rhythm needs. */
export async function retimed(
  source: Case,
  theme: keyof typeof THEMES,
  noises: readonly Int16Array[],
  random: Random,
): Promise<Case | undefined> {
  const donors = donorsOf(source);
  if (donors.sinus.length < DONOR.least) return undefined;
  if (theme === "ventricular" && donors.ventricular.length === 0) return undefined;
  const first = Math.floor(random.uniform(0, Math.max(donors.sinus.length - DONOR.most, 0)));
  const sinus = donors.sinus.slice(first, first + DONOR.most);
  const all = source.card.readRecord(0, source.card.periods);

  const leads = random.pick([all, all, all.slice(0, 1), all.slice(1)]).map((counts) => ({
    counts,
    mv: new Float32Array(SECONDS * SLOW_RATE_HZ),
    ectopicGain: random.uniform(-1, 1),
  }));
  const ectopicShift = random.uniform(-0.02, 0.05);
  const marks: Mark[] = [];
  let [time, focus] = [0.4, 0];
  for (const [index, { rr, origin }] of rhythmOf(THEMES[theme], SECONDS, random).entries()) {
    time = Math.round((time + rr) * SLOW_RATE_HZ) / SLOW_RATE_HZ;
    if (time > SECONDS - 0.3) break;
    if (origin !== "ventricular") focus = random.uniform(0, donors.ventricular.length);
    const { seconds, tEnd } =
      origin === "ventricular"
        ? donors.ventricular[Math.floor(focus)]
        : sinus[index % sinus.length];
    const squeeze = clamp((WAVES.tEnd * Math.sqrt(rr + 0.15)) / tEnd, 0.7, 1);
    for (const { counts, mv, ectopicGain } of leads) {
      const p = [seconds, WAVES.pOnset, WAVES.qrsOnset];
      if (origin === "sinus" || origin === "blocked") paste(mv, counts, p, time, 1);
      if (origin === "atrial") paste(mv, counts, p, time + ectopicShift, ectopicGain);
      const onset = origin === "ventricular" ? 1.5 * WAVES.qrsOnset : WAVES.qrsOnset;
      if (origin !== "blocked") paste(mv, counts, [seconds, onset, tEnd], time, 1, squeeze);
    }
    if (origin !== "blocked") marks.push({ seconds: time, symbol: SYMBOLS[origin] });
  }
  for (const { mv } of leads)
    addNoise(
      mv,
      random.pick(noises),
      random.logUniform(NOISE_MV.least, NOISE_MV.most),
      random,
      Infinity,
    );
  const card = await cardOfSignal(
    source.record,
    leads.map(({ mv }) => mv),
  );
  return { ...source, form: "retimed", marks, card };
}

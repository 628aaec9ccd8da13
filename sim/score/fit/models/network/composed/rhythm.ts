// Made-up rhythms, of the kinds that few labelled patients have. The atria and the ventricles each
// change their ways up to twice, on their own, so that any rhythm may meet any other.

import type { Random } from "../../../../../../host/base/random.js";
import type { Span } from "../../../../../../host/card/events.js";
import { between } from "../labels.js";

const ATRIA = {
  sinus: 52,
  still: 6,
  fibrillation: 16,
  flutter: 14,
  tachycardia: 7,
  paced: 13,
};
const VENTRICLES = {
  conducted: 56,
  wenckebach: 3,
  blocked: 4,
  standstill: 6,
  escape: 6,
  tachycardia: 15,
  fibrillation: 3,
  paced: 14,
};
const DUAL_SHARE = 90;
/** The ventricles take no atrial beat this soon after their own, or after an ectopic one. */
const REFRACTORY_SECONDS = { conducted: 0.21, ectopic: 0.52 };
const ATRIAL_REFRACTORY_SECONDS = 0.24;

export interface Phase<Kind> extends Span {
  readonly kind: Kind;
}

export interface AtrialBeat {
  /** Its onset. */
  readonly seconds: number;
  readonly origin: "sinus" | "ectopic" | "paced" | "hidden";
  readonly isEarly?: boolean;
}

export interface VentricularBeat {
  readonly seconds: number;
  readonly kind: "N" | "S" | "V" | "/";
}

export interface Rhythm {
  readonly atria: readonly Phase<keyof typeof ATRIA>[];
  readonly ventricles: readonly Phase<keyof typeof VENTRICLES>[];
  /** `hidden` ones are those of fibrillation and flutter that reach the ventricles. */
  readonly atrialBeats: readonly AtrialBeat[];
  readonly beats: readonly VentricularBeat[];
  /** The ventricular pulses that captured nothing. */
  readonly lostPulses: readonly number[];
  /** And the atrial ones. */
  readonly lostAtrialPulses: readonly number[];
  readonly flutterSeconds: number;
}

export function drawn<Name extends string>(shares: Record<Name, number>, random: Random): Name {
  const entries = Object.entries<number>(shares);
  let left = random.uniform(
    0,
    entries.reduce((sum, [, share]) => sum + share, 0),
  );
  for (const [name, share] of entries) {
    left -= share;
    if (left < 0) return name as Name;
  }
  return entries[0][0] as Name;
}

function phasesOf<Kind extends string>(
  shares: Record<Kind, number>,
  steadyShare: number,
  { startSeconds, endSeconds }: Span,
  random: Random,
): Phase<Kind>[] {
  const usual = drawn(shares, random);
  if (random.uniform() < steadyShare) return [{ kind: usual, startSeconds, endSeconds }];
  const from = random.uniform(startSeconds + 2, endSeconds - 2);
  const to = Math.min(from + random.logUniform(1.1, 10), endSeconds);
  return [
    { kind: usual, ...between(startSeconds, from) },
    { kind: drawn(shares, random), ...between(from, to) },
    { kind: random.pick([usual, usual, drawn(shares, random)]), ...between(to, endSeconds) },
  ];
}

function atrialBeatsOf(atria: Rhythm["atria"], flutter: number, random: Random): AtrialBeat[] {
  const resting = random.pick([1, 1, 1, 0])
    ? random.logUniform(0.55, 1.5)
    : random.uniform(0.33, 0.6);
  const breath = { share: random.logUniform(0.005, 0.2) * resting, turn: random.uniform(0.8, 2) };
  const drift = random.uniform(-0.015, 0.015);
  const early = { chance: random.pick([0, 0, 0.15, 0.5]), share: random.uniform(0.5, 0.82) };
  const beats: AtrialBeat[] = [];
  let seconds = atria[0].startSeconds;
  for (const { kind, startSeconds, endSeconds } of atria) {
    const mean = random.logUniform(0.36, 1.5);
    const spread = random.uniform(0.07, 0.27);
    const fast = Math.max(resting * random.uniform(0.35, 0.7), random.uniform(0.27, 0.36));
    const ratios = random.pick([
      [2],
      [2],
      [2],
      [4],
      [4],
      [3],
      [2, 4],
      [2, 3, 4],
      [3, 4, 5],
      [2, 2, 3],
    ]);
    const next = (): [number, Omit<AtrialBeat, "seconds">] => {
      const jitter = (share: number): number => Math.exp(share * random.normal());
      if (kind === "fibrillation")
        return [Math.max(mean * jitter(spread), 0.27), { origin: "hidden" }];
      if (kind === "flutter") {
        const wave = Math.round(seconds / flutter) + random.pick(ratios);
        const delay = ratios.length > 1 ? random.uniform(-0.04, 0.04) : 0;
        return [wave * flutter + delay - seconds, { origin: "hidden" }];
      }
      if (kind === "tachycardia")
        return [fast * jitter(0.02), { origin: "ectopic", isEarly: true }];
      if (kind === "paced") return [Math.max(resting, 0.6), { origin: "paced" }];
      const rr =
        resting * Math.exp(breath.share * Math.sin(breath.turn * seconds) + drift * seconds);
      if (resting > 0.55 && random.uniform() < early.chance)
        return [rr * early.share * jitter(0.05), { origin: "ectopic", isEarly: true }];
      return [rr * jitter(0.01) * (beats.at(-1)?.isEarly ? 1.12 : 1), { origin: "sinus" }];
    };
    while (kind !== "still") {
      const [rr, beat] = next();
      if (seconds + rr >= endSeconds) break;
      seconds = Math.max(seconds + rr, startSeconds);
      beats.push({ seconds, ...beat });
    }
  }
  return beats;
}

/** Some atrial pulses capture nothing, and some come after a P wave that the pacemaker did not sense. */
function withFaults(beats: readonly AtrialBeat[], random: Random): [AtrialBeat[], number[]] {
  const [lostShare, ignoredShare] = random.pick([
    [0, 0],
    [0, 0],
    [random.uniform(0.2, 1.2), 0],
    [0, random.uniform(0.2, 0.8)],
  ]);
  const lost: number[] = [];
  const kept = beats.flatMap((beat, at): AtrialBeat[] => {
    if (beat.origin !== "paced") return [beat];
    const early = random.uniform(0.05, 0.45) * (beat.seconds - beats[at - 1]?.seconds || 0);
    const isIgnored = early > 0 && random.uniform() < ignoredShare;
    const isLost = random.uniform() < lostShare || (isIgnored && early < ATRIAL_REFRACTORY_SECONDS);
    if (isLost) lost.push(beat.seconds);
    const own: AtrialBeat[] = isIgnored ? [{ seconds: beat.seconds - early, origin: "sinus" }] : [];
    return isLost ? own : [...own, beat];
  });
  return [kept, lost];
}

export function randomRhythm(span: Span, random: Random): Rhythm {
  const atria = phasesOf(ATRIA, 0.6, span, random);
  // Whoever has a lead in the atrium mostly has one in the ventricle.
  const paced = atria[0].kind === "paced" ? DUAL_SHARE : VENTRICLES.paced;
  const ventricles = phasesOf({ ...VENTRICLES, paced }, 0.45, span, random);
  const flutterSeconds = random.uniform(0.175, 0.28);
  const timed = atrialBeatsOf(atria, flutterSeconds, random);
  const [atrialBeats, lostAtrialPulses] = withFaults(timed, random);
  const pq = random.pick([1, 1, 1, 0]) ? random.uniform(0.15, 0.24) : random.uniform(0.13, 0.4);
  const ectopy = { chance: random.pick([0, 0, 0, 0.1, 0.6]), seconds: random.uniform(0.36, 0.6) };
  const beats: VentricularBeat[] = [];
  const lostPulses: number[] = [];
  const sinceLast = (seconds: number): number => seconds - (beats.at(-1)?.seconds ?? -Infinity);
  const add = (seconds: number, kind: VentricularBeat["kind"]): void => {
    const isAfterEctopic = kind !== "V" && beats.at(-1)?.kind === "V";
    if (sinceLast(seconds) > REFRACTORY_SECONDS[isAfterEctopic ? "ectopic" : "conducted"])
      beats.push({ seconds, kind });
  };

  for (const { kind, startSeconds, endSeconds } of ventricles) {
    const own = (kind === "paced" ? timed : atrialBeats).filter(
      ({ seconds }) => seconds + pq >= startSeconds && seconds + pq < endSeconds,
    );
    const tick = (rr: number, spread: number, each: (seconds: number) => void): void => {
      const first = Math.max((beats.at(-1)?.seconds ?? -Infinity) + rr, startSeconds);
      for (let at = first; at < endSeconds; at += rr * Math.exp(spread * random.normal())) each(at);
    };
    if (kind === "escape") {
      const origin = random.pick(["N", "V"] as const);
      tick(random.uniform(1, 2.4), 0.01, (seconds) => add(seconds, origin));
    } else if (kind === "tachycardia") {
      tick(random.logUniform(0.24, 0.58), random.logUniform(0.005, 0.1), (at) => add(at, "V"));
    } else if (kind === "paced") {
      const lost = random.pick([0, 0, 0.3, 0.9]);
      const pace = (seconds: number): void => {
        if (random.uniform() < lost) lostPulses.push(seconds);
        else if (sinceLast(seconds) > 0.4) add(seconds, "/");
      };
      const isDual = own.some(({ origin }) => origin === "paced");
      const isTracking =
        (isDual || random.uniform() < 0.6) && own.every(({ origin }) => origin !== "hidden");
      if (isTracking) for (const { seconds } of own) pace(seconds + pq + 0.05);
      else tick(random.uniform(0.6, 1.2), 0, pace);
    } else if (kind !== "standstill" && kind !== "fibrillation") {
      const cycle = kind === "conducted" ? Infinity : random.pick([2, 2, 3, 4, 5]);
      for (const [at, { seconds, origin, isEarly }] of own.entries()) {
        const turn = origin === "hidden" ? 0 : at % cycle;
        if (turn === cycle - 1) continue;
        const peak = seconds + pq + (kind === "wenckebach" ? 0.07 * Math.sqrt(turn) : 0);
        add(peak, isEarly ? "S" : "N");
        const hasRoom = own[at + 1]?.seconds + pq - peak > 1.15 * ectopy.seconds;
        if (hasRoom && random.uniform() < ectopy.chance) add(peak + ectopy.seconds, "V");
      }
    }
  }
  return { atria, ventricles, atrialBeats, beats, lostPulses, lostAtrialPulses, flutterSeconds };
}

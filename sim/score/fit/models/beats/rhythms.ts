// Made-up rhythms, of the kinds that few labelled patients have, each beside its harmless likeness.

import type { Random } from "../../../../../host/base/random.js";

export interface Cycle {
  /** The interval that ends at the beat, in seconds. */
  readonly rr: number;
  /** A `blocked` P wave has no beat. */
  readonly origin: "sinus" | "atrial" | "ventricular" | "blocked";
}

/** Given the sinus interval, what interrupts the sinus rhythm once. */
type Interruption = (sinusRr: number) => Cycle[];

interface Theme {
  /** The range of the sinus interval, and of the sinus beats between two interruptions. */
  readonly rr: readonly [number, number];
  readonly between: readonly [number, number];
  interruption(random: Random): Interruption;
}

function runOf(
  origin: Cycle["origin"],
  beats: number,
  rr: number,
  spread: number,
  random: Random,
): Cycle[] {
  return Array.from({ length: Math.round(beats) }, () => ({
    origin,
    rr: Math.max(rr * Math.exp(spread * random.normal()), 0.3),
  }));
}

/** A focus fires at its own share of the sinus interval, and the sinus node takes a while to recover. */
function focus(origin: Cycle["origin"], beats: [number, number], coupling: [number, number]) {
  return (random: Random): Interruption => {
    const share = random.uniform(...coupling);
    const spread = random.logUniform(0.01, 0.07);
    const recovery = random.uniform(1, 1.3);
    return (sinusRr) => [
      ...runOf(origin, random.logUniform(...beats), share * sinusRr, spread, random),
      { origin: "sinus", rr: recovery * sinusRr },
    ];
  };
}

export const THEMES = {
  singles: {
    rr: [0.6, 1.2],
    between: [0.3, 12],
    interruption: focus("atrial", [1, 1.7], [0.55, 0.87]),
  },
  runs: { rr: [0.7, 1.3], between: [1, 30], interruption: focus("atrial", [2, 15], [0.45, 0.75]) },
  sickSinus: {
    rr: [1.2, 2.2],
    between: [0.2, 3],
    interruption: focus("atrial", [1, 12], [0.3, 0.6]),
  },
  tachycardia: {
    rr: [0.6, 1],
    between: [10, 90],
    interruption: focus("atrial", [20, 400], [0.42, 0.72]),
  },
  ventricular: {
    rr: [0.65, 1.1],
    between: [15, 80],
    interruption: focus("ventricular", [3, 40], [0.45, 1.05]),
  },
  pauses: {
    rr: [0.6, 1.1],
    between: [1, 30],
    interruption: (random) =>
      random.pick<Interruption>([
        (rr) => [{ origin: "blocked", rr }],
        (rr) => [{ origin: "sinus", rr: random.uniform(1.4, 2.6) * rr }],
        () => [],
      ]),
  },
} satisfies Record<string, Theme>;

/** The sinus node breathes, and speeds up and slows down again without a break. */
export function rhythmOf(theme: Theme, seconds: number, random: Random): Cycle[] {
  const restingRr = random.logUniform(...theme.rr);
  const breath = {
    share: random.logUniform(0.005, theme === THEMES.pauses ? 0.2 : 0.06),
    seconds: random.uniform(3, 8),
  };
  const effort = {
    share: random.logUniform(0.03, 0.5),
    at: random.uniform(0, seconds),
    seconds: random.uniform(15, 60),
  };
  const usual = random.logUniform(...theme.between);
  const interrupt = theme.interruption(random);
  const cycles: Cycle[] = [];
  for (let time = 0, left = 2 * usual; time < seconds; left--) {
    const faster = effort.share * Math.exp(-(((time - effort.at) / effort.seconds) ** 2));
    const swing = breath.share * Math.sin((2 * Math.PI * time) / breath.seconds);
    const rr = restingRr * Math.exp(swing - faster + (0.008 + breath.share / 4) * random.normal());
    const next: Cycle[] = left < 0.5 ? interrupt(rr) : [{ origin: "sinus", rr }];
    if (left < 0.5) left = 1 + usual * random.uniform(0.3, 1.7);
    for (const cycle of next) time += cycle.rr;
    cycles.push(...next);
  }
  return cycles;
}

// The beats by family and label, and the orders in which a family's beats can be looked through.

import { median } from "../../../../base/statistics.js";
import type { BeatCode } from "../../../../card/beats.js";
import type { ListedBeat } from "../../data/findings.js";

export interface Member {
  readonly seconds: number;
  readonly typicality: number;
  /** Its interval as a share of those around it, or `NaN`. */
  readonly coupling: number;
}

/** The beats of one family that have one label. */
export interface Family {
  readonly key: string;
  readonly label: BeatCode;
  /** From 1, or 0 for the beats that were given to none. */
  readonly number: number;
  /** In order of time. */
  readonly members: Member[];
}

/** What is most often wrong, and matters most, comes first. */
export const LABEL_ORDER: readonly BeatCode[] = ["V", "F", "Q", "S", "f", "/", "N"];
/** A beat's interval is set against the mean of this many to either side. */
const AROUND_INTERVALS = 8;

export function familiesOf(beats: readonly ListedBeat[], rrSeconds: Float32Array): Family[] {
  const families = new Map<number, Family>();
  for (const [at, { seconds, label, family: number = 0, typicality = 0 }] of beats.entries()) {
    const place = number * LABEL_ORDER.length + LABEL_ORDER.indexOf(label);
    const family = families.get(place) ?? { key: `${label}${number}`, label, number, members: [] };
    const [from, to] = [
      Math.max(at - AROUND_INTERVALS, 0),
      Math.min(at + AROUND_INTERVALS, beats.length - 1),
    ];
    const coupling = (rrSeconds[at] * (to - from)) / (beats[to].seconds - beats[from].seconds);
    if (family.members.push({ seconds, typicality, coupling }) === 1) families.set(place, family);
  }
  return [...families.values()].sort(
    (a, b) =>
      LABEL_ORDER.indexOf(a.label) - LABEL_ORDER.indexOf(b.label) ||
      b.members.length - a.members.length ||
      a.number - b.number,
  );
}

export function usualCoupling({ members }: Family): number {
  return median(members.map(({ coupling }) => coupling));
}

interface Order {
  readonly title: string;
  /** The least comes first. */
  keyOf(member: Member): number;
}

export const ORDERS = {
  typicality: { title: "Least typical first", keyOf: (member) => member.typicality },
  coupling: {
    title: "Most premature first",
    keyOf: (member) => member.coupling || Number.MAX_VALUE,
  },
  time: { title: "In order of time", keyOf: (member) => member.seconds },
} satisfies Record<string, Order>;

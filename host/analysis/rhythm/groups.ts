// Beats grouped by their shape, and by their sequence of waves as Le does.

import type { Beat, BeatCode } from "../../card/beats.js";
import { percent } from "../statistics.js";
import type { Waveform, Waves } from "../waves/waves.js";

interface Group {
  readonly beats: number;
  /** Of the beats that were measured. */
  readonly percent: number;
  /** The R peak of a member. */
  readonly exampleSeconds: number;
}

export interface ShapeGroup extends Group {
  /** From 1, as in `Waves.shape`. */
  readonly number: number;
  /** The label that most of its beats have. */
  readonly label: BeatCode;
  readonly waveform: Waveform;
}

export interface SequenceGroup extends Group {
  /** Such as `P-QRS-T`. `P+` is several P waves, and `A` and `V` are pacing pulses. */
  readonly sequence: string;
}

/** Each list has its largest group first. */
export interface BeatGroups {
  readonly byShape: readonly ShapeGroup[];
  readonly bySequence: readonly SequenceGroup[];
}

export function sequenceOf({ pacing }: Beat, waves: Waves, at: number): string {
  const atrial = pacing === "atrial-paced" || pacing === "dual-paced" ? "A-" : "";
  const p = ["", "P-", "P+-"][Math.min(waves.pCount[at], 2)];
  const ventricular = pacing === "intrinsic" || pacing === "atrial-paced" ? "" : "V-";
  return `${atrial}${p}${ventricular}QRS${Number.isNaN(waves.marks.tPeak[at]) ? "" : "-T"}`;
}

function groupBy<Key>(members: Iterable<number>, keyOf: (at: number) => Key): [Key, number[]][] {
  const groups = new Map<Key, number[]>();
  for (const at of members) {
    const key = keyOf(at);
    if (!groups.get(key)?.push(at)) groups.set(key, [at]);
  }
  return [...groups].sort((a, b) => b[1].length - a[1].length);
}

/** `waveforms` are those of the shapes, from shape 1 on. */
export function groupsOf(
  beats: readonly Beat[],
  waves: Waves,
  waveforms: readonly Waveform[],
): BeatGroups {
  const measured = Uint32Array.from(beats.keys()).filter((at) => waves.shape[at] > 0);
  const describe = (members: readonly number[]): Group => ({
    beats: members.length,
    percent: percent(members.length, measured.length),
    exampleSeconds: beats[members[members.length >> 1]].seconds,
  });
  return {
    byShape: groupBy(measured, (at) => waves.shape[at]).map(([number, members]) => ({
      number,
      label: groupBy(members, (at) => beats[at].label)[0][0],
      ...describe(members),
      waveform: waveforms[number - 1],
    })),
    bySequence: groupBy(measured, (at) => sequenceOf(beats[at], waves, at)).map(
      ([sequence, members]) => ({ sequence, ...describe(members) }),
    ),
  };
}

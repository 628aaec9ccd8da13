// Beats grouped by their shape, and by their sequence of waves as Le does.

import { percent } from "../../../base/statistics.js";
import type { Beat, BeatCode } from "../../../card/beats.js";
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

const LARGEST_POWER_OF_THREE = 3 ** 18;

interface Tally {
  beats: number;
  exampleSeconds: number;
  readonly labels: Map<BeatCode, number>;
}

/** Counts the measured beats by key, the largest group first. */
function tallyBy<Key>(
  beats: readonly Beat[],
  waves: Waves,
  keyOf: (at: number) => Key,
): [Key, Tally][] {
  const tallies = new Map<Key, Tally>();
  for (let at = 0; at < beats.length; at++) {
    if (waves.shape[at] === 0) continue;
    const { seconds, label } = beats[at];
    const key = keyOf(at);
    const tally = tallies.get(key) ?? { beats: 0, exampleSeconds: seconds, labels: new Map() };
    if (tally.beats++ === 0) tallies.set(key, tally);
    // The member at each power of three in turn, so that the example is from the group's midst.
    if (LARGEST_POWER_OF_THREE % tally.beats === 0) tally.exampleSeconds = seconds;
    tally.labels.set(label, (tally.labels.get(label) ?? 0) + 1);
  }
  return [...tallies].sort((a, b) => b[1].beats - a[1].beats);
}

/** `waveforms` are those of the shapes, from shape 1 on. */
export function groupsOf(
  beats: readonly Beat[],
  waves: Waves,
  waveforms: readonly Waveform[],
): BeatGroups {
  const measured = waves.shape.reduce((sum, shape) => sum + Math.sign(shape), 0);
  const describe = (tally: Tally): Group => ({
    beats: tally.beats,
    percent: percent(tally.beats, measured),
    exampleSeconds: tally.exampleSeconds,
  });
  return {
    byShape: tallyBy(beats, waves, (at) => waves.shape[at]).map(([number, tally]) => ({
      number,
      label: [...tally.labels].sort((a, b) => b[1] - a[1])[0][0],
      ...describe(tally),
      waveform: waveforms[number - 1],
    })),
    bySequence: tallyBy(beats, waves, (at) => sequenceOf(beats[at], waves, at)).map(
      ([sequence, tally]) => ({ sequence, ...describe(tally) }),
    ),
  };
}

// From a file's numbers to millivolts: by its unit where that is credible, else by their size.

import { type Measure, typical } from "./preview.js";
import type { Channel, Warn } from "./signal-file.js";
import { MILLIVOLTS_PER, millivoltsPer, type VoltageUnit } from "./units.js";

/** Millivolts are `(sample - offset) * scale`. */
export interface Calibration {
  readonly offset: number;
  readonly scale: number;
}

/** From peak to peak. A file's own unit is believed far beyond what is usual. */
const USUAL_SWING_MV = { least: 0.05, greatest: 20 };
const CREDIBLE_SWING_MV = { least: 0.01, greatest: 60 };
/** Pacing pulses swing hundreds of mV, but leave the middle half of the samples closer than this. */
const CREDIBLE_SPREAD_MV = 4;
/** Read as µV, a smaller swing would more likely be the counts of a converter of 8 to 12 bits. */
const LEAST_MICROVOLT_SWING = 400;
/** A third of the slow converter's range, which leaves the rest for drift. */
const MAX_OFFSET_MV = 50;

function isCredible({ swing, spread }: Measure, scale: number): boolean {
  const isHuge = swing * scale > CREDIBLE_SWING_MV.greatest && spread * scale > CREDIBLE_SPREAD_MV;
  return !isHuge && swing * scale >= CREDIBLE_SWING_MV.least;
}

function brief(value: number): number {
  return Number(value.toPrecision(3));
}

/** The unit that makes an ECG of the samples or, if none does, a scale that makes them 1 mV. */
function guess(size: Measure | undefined): { scale: number; words: string } {
  if (!size) return { scale: 1, words: "mV" };
  const { swing, spread } = size;
  const isCounts = swing < LEAST_MICROVOLT_SWING;
  const isUsual = (scale: number): boolean =>
    swing * scale >= USUAL_SWING_MV.least && swing * scale <= USUAL_SWING_MV.greatest;
  const isPaced = swing > USUAL_SWING_MV.greatest && spread < CREDIBLE_SPREAD_MV / 4;
  const unit = isPaced
    ? "mV"
    : (["mV", "V", "uV"] as const).find((name) => isUsual(MILLIVOLTS_PER[name]));
  if (unit && !(unit === "uV" && isCounts)) return { scale: MILLIVOLTS_PER[unit], words: unit };
  return { scale: 1 / brief(swing), words: `raw counts, ${brief(swing)} to the mV` };
}

/** `size` is typical of all the leads in one unit, so that they keep their proportions. */
function scaleOf(
  { names, unit, size }: { names: string; unit: string; size: Measure | undefined },
  given: VoltageUnit | undefined,
  warn: Warn,
): number {
  const stated = millivoltsPer(unit);
  const scale = given ? MILLIVOLTS_PER[given] : stated;
  if (scale !== undefined && stated !== undefined && stated !== scale) {
    // One --unit may be given for a batch, and is meant for those of its files that need it.
    if (size && isCredible(size, stated) && !isCredible(size, scale)) {
      warn(`${names}: kept the file's ${unit}, as --unit ${given} would give no ECG's amplitudes`);
      return stated;
    }
    warn(`${names}: read in ${given}, as --unit says, though the file says ${unit}`);
  }
  if (scale !== undefined && (!size || isCredible(size, scale))) return scale;
  const swing = `a swing of ${brief(size?.swing ?? 0)} ${given ?? unit} is no ECG's`;
  if (given) {
    warn(`${names}: ${swing}; check --unit`);
    return MILLIVOLTS_PER[given];
  }
  const guessed = guess(size);
  const unknown = unit === "" ? "the file states no unit" : `"${unit}" is not a unit of voltage`;
  const cause = stated === undefined ? unknown : swing;
  warn(`${names}: ${cause}; assumed ${guessed.words} (set it with --unit)`);
  return guessed.scale;
}

/** `measures` are each channel's preview. */
export function calibrate(
  measures: readonly Measure[][],
  channels: readonly Channel[],
  given: VoltageUnit | undefined,
  warn: Warn,
): Calibration[] {
  return channels.map(({ name, unit }, lead) => {
    const isAlike = (_: unknown, other: number): boolean => channels[other].unit === unit;
    const names = channels.filter(isAlike).map((channel) => channel.name);
    const size = typical(measures.filter(isAlike).flat());
    const scale = scaleOf({ names: names.join(", "), unit, size }, given, warn);
    const { level = 0, swing = 0 } = typical(measures[lead]) ?? {};
    // An unsigned converter's mid-scale is no voltage on the skin, however small.
    const isUnsigned = !given && millivoltsPer(unit) === undefined && Math.abs(level) > swing;
    const isHuge = Math.abs(level * scale) > MAX_OFFSET_MV;
    if (isHuge && !isUnsigned)
      warn(`${name}: took out an offset of ${brief(level * scale)} mV (if wrong, check --unit)`);
    return { scale, offset: isHuge || isUnsigned ? level : 0 };
  });
}

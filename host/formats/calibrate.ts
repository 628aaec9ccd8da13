// From a file's numbers to millivolts: by its unit where that is credible, else by their size.

import { quantile, quantileOf } from "../base/statistics.js";
import type { Channel, Selection, Warn } from "./signal-file.js";
import { MILLIVOLTS_PER, millivoltsPer, type VoltageUnit } from "./units.js";

/** Millivolts are `(sample - offset) * scale`. */
export interface Calibration {
  readonly offset: number;
  readonly scale: number;
}

/** A window holds a beat at any rate over 30 a minute. */
const WINDOW_SECONDS = 2;
/** So many windows with a signal in them decide, and so many frames are searched for them. */
const ENOUGH_WINDOWS = 60;
const MAX_FRAMES = 1 << 21;
const POINTS_PER_WINDOW = 64;
/** A window with fewer levels among its points is a flat line, or a converter's last bit. */
const MIN_LEVELS = 4;

/** From peak to peak. A file's own unit is believed far beyond what is usual. */
const USUAL_SWING_MV = { least: 0.05, greatest: 20 };
const CREDIBLE_SWING_MV = { least: 0.01, greatest: 60 };
/** Pacing pulses swing hundreds of mV, but leave the middle half of the samples closer than this. */
const CREDIBLE_SPREAD_MV = 4;
/** Read as µV, a smaller swing would more likely be the counts of a converter of 8 to 12 bits. */
const LEAST_MICROVOLT_SWING = 400;
/** A third of the slow converter's range, which leaves the rest for drift. */
const MAX_OFFSET_MV = 50;

interface Measure {
  readonly swing: number;
  /** The interquartile range. */
  readonly spread: number;
  readonly level: number;
}

function measure(samples: Float32Array): Measure | undefined {
  let least = Infinity;
  let greatest = -Infinity;
  for (let at = 0; at < samples.length; at++) {
    if (samples[at] < least) least = samples[at];
    if (samples[at] > greatest) greatest = samples[at];
  }
  if (!(greatest > least && Number.isFinite(greatest - least))) return undefined;
  const points = new Float32Array(POINTS_PER_WINDOW)
    .map((_, at) => samples[Math.floor((at * samples.length) / POINTS_PER_WINDOW)])
    .filter(Number.isFinite)
    .sort();
  if (new Set(points).size < MIN_LEVELS) return undefined;
  const quartile = (which: number): number => quantile(points, which / 4);
  return { swing: greatest - least, spread: quartile(3) - quartile(1), level: quartile(2) };
}

/** Windows from the start of each lead. */
async function preview(selection: Selection, leads: number, rateHz: number): Promise<Measure[][]> {
  const measures = Array.from({ length: leads }, (): Measure[] => []);
  const windows = measures.map(() => new Float32Array(Math.ceil(WINDOW_SECONDS * rateHz)));
  let filled = 0;
  let frames = 0;
  const close = (): void => {
    for (const [lead, window] of windows.entries()) {
      const found = measure(window.subarray(0, filled));
      if (found) measures[lead].push(found);
    }
    filled = 0;
  };
  for await (const block of selection.blocks()) {
    for (let at = 0; at < block[0].length; ) {
      const count = Math.min(block[0].length - at, windows[0].length - filled);
      for (const [lead, window] of windows.entries())
        window.set(block[lead].subarray(at, at + count), filled);
      at += count;
      filled += count;
      frames += count;
      if (filled === windows[0].length) close();
      if (frames > MAX_FRAMES || measures.some(({ length }) => length >= ENOUGH_WINDOWS))
        return measures;
    }
  }
  close();
  return measures;
}

function typical(measures: readonly Measure[]): Measure | undefined {
  const middle = (key: keyof Measure): number =>
    quantileOf(
      measures.map((found) => found[key]),
      0.5,
    );
  if (measures.length === 0) return undefined;
  return { swing: middle("swing"), spread: middle("spread"), level: middle("level") };
}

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

export async function calibrate(
  selection: Selection,
  channels: readonly Channel[],
  { rateHz, unit: given }: { rateHz: number; unit?: VoltageUnit },
  warn: Warn,
): Promise<Calibration[]> {
  const measures = await preview(selection, channels.length, rateHz);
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

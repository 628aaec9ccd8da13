// The recorder's settings: their defaults, their ranges, and their present values.

import { Detector, SETTING_COUNT, Setting, Status } from "./contract/abi";
import { MAX_LEADS, MAX_PERIODS } from "./contract/signal";
import { Ints } from "./dsp/arrays";
import { clamp } from "./dsp/math";

/** Room for two copies of each attachment, one block of signal and the closing block. */
const MIN_CAPACITY_BLOCKS = 8;

// biome-ignore format: a table, in the order of `Setting`
const LIMITS = changetype<Ints>(memory.data<i32>([
  // default        least                 greatest
  1,                1,                    MAX_LEADS,
  Detector.Default, 0,                    Detector.Beliaev,
  1,                0,                    1,
  1,                0,                    1,
  600,              0,                    3600,
  i32.MAX_VALUE,    MIN_CAPACITY_BLOCKS,  i32.MAX_VALUE,
  0,                0,                    i32.MAX_VALUE,
  0,                0,                    MAX_PERIODS,
  1,                1,                    1 << 30,
  0,                0,                    1,
  2,                1,                    2,
  0,                0,                    1,
]));

const values = changetype<Ints>(memory.data(SETTING_COUNT * 4, 4));

// The settings that every sample asks for are kept at hand.
export let leads = 1;
export let hasFastPath = true;
export let hasOneConverter = false;

export function get(setting: Setting): i32 {
  return values.get(setting);
}

export function set(setting: i32, value: i32): Status {
  if (<u32>setting >= <u32>SETTING_COUNT) return Status.UnknownSetting;
  const limits = LIMITS.from(setting * 3);
  if (value !== clamp(value, limits.get(1), limits.get(2))) return Status.OutOfRange;
  values.set(setting, value);
  if (setting === Setting.Leads) leads = value;
  if (setting === Setting.FastPath) hasFastPath = value !== 0;
  if (setting === Setting.Converters) hasOneConverter = value === 1;
  return Status.Ok;
}

export function reset(): void {
  for (let setting = 0; setting < SETTING_COUNT; setting++) set(setting, LIMITS.get(setting * 3));
}

reset();

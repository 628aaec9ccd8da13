// The network's shape: a U-Net over time (Ronneberger, Fischer and Brox). The kernel and PyTorch
// both build it from this table. Signals are rows of channels, a row for each step of time.

/** The network takes the record in frames of this many periods, and gives its waves frame by frame. */
export const FRAME_PERIODS = 4;
/** Its rhythms come once in this many frames. */
export const STEP_FRAMES = 16;
/** Four samples and the size of each of three leads, and whether a pulse was erased. */
export const INPUT_CHANNELS = 16;

/** Signals and log odds are integers with 8 bits of fraction, and weights with 12. */
export const FRACTION_BITS = { signal: 8, weight: 12 };

/**
 * `beat` is high within 40 ms of an R peak, and the next three give that beat's class. `t` covers the
 * ST segment too. `spike` is a pacing spike that was not erased.
 */
export const WAVES = [
  "beat",
  "ventricular",
  "supraventricular",
  "paced",
  "p",
  "qrs",
  "t",
  "spike",
] as const;
/**
 * `atrial` is fibrillation or flutter of the atria, and `flutter` which of the two. `tachycardia` is
 * any fast ventricular rhythm, and `fibrillation` that of the ventricles, with their flutter.
 */
export const RHYTHMS = ["atrial", "flutter", "tachycardia", "fibrillation", "unreadable"] as const;

export type Wave = (typeof WAVES)[number];
export type Rhythm = (typeof RHYTHMS)[number];

/** A convolution, padded with zeros. */
export interface Layer {
  readonly name: string;
  /** An earlier layer, or `input`. */
  readonly from: string;
  readonly channels: number;
  readonly taps: number;
  readonly stride: number;
  readonly dilation: number;
  /** With 2, each step gives two rows, and so doubles the rate. */
  readonly rows: number;
  /** An earlier layer of this one's size, which is added to it. */
  readonly plus?: string;
  /** It has no ReLU. */
  readonly isOutput?: boolean;
}

/** The kernel makes this many channels at once, so every layer has a multiple. */
export const CHANNEL_GROUP = 8;
/** At 62.5, 31, 16, 8 and 4 Hz. */
const LEVELS = [32, 48, 64, 64, 96];
const DILATIONS = [1, 2, 4, 8, 1];

function layersOf(): Layer[] {
  const layers: Layer[] = [];
  const last = (): string => layers.at(-1)?.name ?? "input";
  const add = (name: string, channels: number, more: Partial<Layer> = {}): void => {
    layers.push({
      name,
      from: last(),
      channels,
      taps: 3,
      stride: 1,
      dilation: 1,
      rows: 1,
      ...more,
    });
  };
  const bottom = LEVELS.length - 1;
  for (const [level, channels] of LEVELS.entries()) {
    add(`down${level}`, channels, level === 0 ? {} : { taps: 4, stride: 2 });
    if (level < bottom) add(`skip${level}`, channels, { plus: last() });
  }
  for (const [at, dilation] of DILATIONS.entries())
    add(`context${at}`, LEVELS[bottom], { dilation, plus: last() });
  const context = last();
  for (let level = bottom - 1; level >= 0; level--) {
    add(`up${level}`, LEVELS[level], { taps: 1, rows: 2, plus: `skip${level}` });
    add(`merge${level}`, LEVELS[level], { plus: last() });
  }
  add("waves", CHANNEL_GROUP, { taps: 1, isOutput: true });
  add("rhythms", CHANNEL_GROUP, { from: context, taps: 1, isOutput: true });
  return layers;
}

export const LAYERS: readonly Layer[] = layersOf();

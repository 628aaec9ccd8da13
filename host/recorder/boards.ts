// The converter boards that have a name, and which of a converter's channels each lead comes from.

/** A channel for each lead, from 1. A negative one has its electrodes the other way round. */
export type ChannelMap = readonly number[];

export const MAX_CHANNELS = 8;

export interface BoardPreset {
  readonly description: string;
  /** It has no more leads than these. */
  readonly channels: ChannelMap;
}

export const BOARDS = {
  protocentral: {
    description: "ProtoCentral's ADS1292R breakout or shield: one lead, on channel 2, inverted",
    channels: [-2],
  },
  ads1292: { description: "an ADS1292 with electrodes on both channels", channels: [1, 2] },
  ads1298: {
    description: "an ADS1294, ADS1296 or ADS1298 with electrodes on channels 1 to 3",
    channels: [1, 2, 3],
  },
} as const satisfies Record<string, BoardPreset>;

export type BoardName = keyof typeof BOARDS;

// How the converters differ: the ADS1292 by its data sheet SBAS502, and the rest by SBAS459.

export interface AdsPart {
  readonly id: number;
  readonly channels: number;
  readonly clockHz: number;
  /** From power to the first reset or command, in its clocks. */
  readonly powerUpClocks: number;
  readonly resetClocks: number;
  /** The registers after a reset, from CONFIG1 on. */
  readonly defaults: readonly number[];
  readonly firstChannelRegister: number;
  isAt8Khz(registers: Uint8Array): boolean;
  /** 0 while the reference is off. */
  referenceMv(registers: Uint8Array): number;
  /** RMS at 8 kHz, by gain. */
  readonly noiseMv: Readonly<Record<number, number>>;
  /** The square wave's frequency, or 0 while it is off. */
  testSignalHz(registers: Uint8Array): number;
  /** A bit for each channel both of whose inputs drive the right leg. */
  rightLegChannels(registers: Uint8Array): number;
  /** What a channel whose electrodes are off adds to the status word. */
  leadOffBits(registers: Uint8Array, channel: number): number;
}

const ADS1292: AdsPart = {
  id: 0x53,
  channels: 2,
  clockHz: 512_000,
  powerUpClocks: 2 ** 14,
  resetClocks: 36,
  defaults: [0x02, 0x80, 0x10, 0, 0, 0, 0, 0, 0, 0x02, 0x0c],
  firstChannelRegister: 4,
  isAt8Khz: (registers) => registers[1] === 0x06,
  referenceMv: ([, , config2]) => (config2 & 0x20 ? (config2 & 0x10 ? 4033 : 2420) : 0),
  noiseMv: { 2: 0.144, 6: 0.043 },
  testSignalHz: ([, , config2]) => ((config2 & 3) === 3 ? 1 : 0),
  rightLegChannels: (registers) =>
    Number((registers[6] & 3) === 3) | (Number((registers[6] & 12) === 12) << 1),
  leadOffBits: (registers, channel) =>
    registers[2] & 0x40 && !(registers[3] & 1) ? (registers[7] & (3 << (2 * channel))) << 15 : 0,
};

const largerPart = (id: number, channels: number): AdsPart => ({
  id,
  channels,
  clockHz: 2_048_000,
  powerUpClocks: 2 ** 18,
  resetClocks: 18,
  defaults: [0x06, 0x40, 0x40, ...new Array<number>(22).fill(0)],
  firstChannelRegister: 5,
  isAt8Khz: (registers) => [0x82, 0x01].includes(registers[1] & 0x87),
  referenceMv: ([, , , config3]) => (config3 & 0x80 ? (config3 & 0x20 ? 4000 : 2400) : 0),
  noiseMv: { 2: 0.0065 },
  testSignalHz: ([, , config2]) => ((config2 & 0x17) === 0x10 ? 2_048_000 / 2 ** 21 : 0),
  rightLegChannels: (registers) => registers[0x0d] & registers[0x0e],
  leadOffBits(registers, channel) {
    const [positive, negative] = [0x0f, 0x10].map((sense) => registers[sense] & (1 << channel));
    const isWatching = registers[0x17] & 0x02 && (registers[4] & 3) === 3;
    return isWatching ? (positive << 12) | (negative << 4) : 0;
  },
});

export const ADS_PARTS = {
  ADS1292,
  ADS1292R: { ...ADS1292, id: 0x73 },
  ADS1294: largerPart(0x90, 4),
  ADS1296: largerPart(0x91, 6),
  ADS1298: largerPart(0x92, 8),
};

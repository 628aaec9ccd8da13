// The check of each lead that a board makes as it starts, and what a bad one means.

import { SelfTestField } from "../../assembly/contract/card.js";
import type { Clock } from "./clock.js";
import { type Note, secondsOf } from "./notes.js";

export interface SelfTest {
  /** The start at which it was made. */
  readonly seconds: number;
  /** From 0. */
  readonly lead: number;
  /** Absent for a converter that has no name here. */
  readonly chip?: string;
  /** From 1. */
  readonly channel: number;
  /** The test signal as it was measured, over its true size. */
  readonly gain: number;
  /** RMS at 8 kHz with the inputs shorted, and what the data sheet gives. */
  readonly noiseMicrovolts: number;
  readonly usualNoiseMicrovolts: number;
}

const CHIPS: Readonly<Record<number, string>> = {
  83: "ADS1292",
  115: "ADS1292R",
  144: "ADS1294",
  145: "ADS1296",
  146: "ADS1298",
  208: "ADS1294R",
  209: "ADS1296R",
  210: "ADS1298R",
};

/** Well over the error of the test signal itself, and half a millimetre on a wave of 1 mV. */
const GAIN_TOLERANCE = 0.05;
const DEAD_GAIN = 0.1;
/** Against the data sheet's noise. */
const NOISE = { least: 0.1, most: 2 };

export function selfTestsOf(notes: readonly Note[], leadCount: number, clock: Clock): SelfTest[] {
  return notes
    .filter(({ fields }) => fields.length > SelfTestField.UsualNoiseNanovolts)
    .map(({ period, fields }) => ({
      seconds: secondsOf(clock.periodOf(period)),
      lead: fields[SelfTestField.Lead],
      chip: CHIPS[fields[SelfTestField.Chip]],
      channel: fields[SelfTestField.Channel],
      gain: fields[SelfTestField.GainPermille] / 1000,
      noiseMicrovolts: fields[SelfTestField.NoiseNanovolts] / 1000,
      usualNoiseMicrovolts: fields[SelfTestField.UsualNoiseNanovolts] / 1000,
    }))
    .filter(({ lead }) => lead >= 0 && lead < leadCount);
}

type Fault = (test: SelfTest) => string | false;

const FAULTS: readonly Fault[] = [
  ({ gain }) =>
    gain < DEAD_GAIN &&
    "the converter's test signal did not come through, so its ECG cannot be trusted; the likely cause is a dead channel, or no analogue supply",
  ({ gain }) =>
    gain >= DEAD_GAIN &&
    Math.abs(gain - 1) > GAIN_TOLERANCE &&
    `the converter's test signal read ${Math.round(100 * gain)}% of its size, so its voltages are likely as far out; the likely cause is a low analogue supply, or a damaged channel`,
  ({ noiseMicrovolts: noise, usualNoiseMicrovolts: usual }) =>
    usual > 0 &&
    noise > NOISE.most * usual &&
    `it had ${noise.toFixed(0)} µV of noise with its inputs shorted, where ${usual} is usual, which may hide small pacing pulses; the likely cause is ripple on the converter's supply, or long wires to it`,
  ({ gain, noiseMicrovolts: noise, usualNoiseMicrovolts: usual }) =>
    gain >= DEAD_GAIN &&
    noise < NOISE.least * usual &&
    "it had next to no noise with its inputs shorted, which no sound converter has; the likely cause is that its lowest bits are lost on the data wire",
];

/** Sound as it is, but most likely not wired for an ECG. */
const isRespirationInput = ({ chip, channel }: SelfTest): boolean =>
  chip === "ADS1292R" && channel === 1;

export function hasPassed(test: SelfTest): boolean {
  return !FAULTS.some((fault) => fault(test));
}

/** Each fault of each lead once, at the first start that showed it. */
export function selfTestWarnings(tests: readonly SelfTest[], leads: readonly string[]): string[] {
  return leads.flatMap((name, lead) => {
    const own = tests.filter((test) => test.lead === lead);
    const faults = FAULTS.flatMap((fault) => {
      const test = own.find(fault);
      if (!test) return [];
      const when = test.seconds > 0 ? ` at the restart at ${test.seconds.toFixed(1)} s` : "";
      return `${name}: the self-test${when} failed, as ${fault(test)}`;
    });
    if (!own.some(isRespirationInput)) return faults;
    return [
      ...faults,
      `${name}: it came from channel 1 of an ADS1292R, which on ProtoCentral's boards is the respiration input and shrinks P and T waves; for those, use holter prepare --board protocentral`,
    ];
  });
}

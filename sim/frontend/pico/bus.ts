// What joins the models of the chips. Times are in nanoseconds.

import { EnvironmentError } from "../../../host/base/errors.js";

export const MICROS = 1e3;
export const MILLIS = 1e6;
export const SECONDS = 1e9;

/** How the host clocks a word. */
export interface Clocking {
  readonly mode: number;
  readonly bits: number;
  readonly hz: number;
}

export interface SpiDevice {
  select(isSelected: boolean, now: number): void;
  /** The host has been reset, and has let go of the wires wherever it was. */
  release(): void;
  /** A word that begins at `now`. Returns the answer, or `undefined` if the output floats. */
  exchange(word: number, clocking: Clocking, now: number): number | undefined;
}

/** Ends the emulation where real silicon might misbehave, rather than guess how. */
export function violation(chip: string, what: string): never {
  throw new EnvironmentError(`the emulated ${chip} was misused: ${what}`);
}

// Joins a model to the chip's pins, as docs/pico.md wires them.

import { GPIOPinState } from "rp2040js";
import { SECONDS, type SpiDevice, violation } from "./bus.js";
import type { Chip } from "./chip.js";

export const PINS = { button: 15, drdy: 20, adsReset: 21, led: 25, vsysChannel: 3 };
export const ADS_BUS = { spi: 0, input: 16, select: 17, clock: 18, output: 19 };
export const SD_BUS = { spi: 1, clock: 10, output: 11, input: 12, select: 13 };

const FUNCTION_SPI = 1;
/** A state machine that has not stopped to wait after this many steps is not going to. */
const MAX_PIO_STEPS = 32;

/** Calls back when a pin begins or ceases to be driven low. */
export function onLevel(chip: Chip, pin: number, listener: (isHigh: boolean) => void): void {
  chip.gpio[pin].addListener((state, before) => {
    if (state === GPIOPinState.Low || before === GPIOPinState.Low)
      listener(state !== GPIOPinState.Low);
  });
}

export function refusePulls(chip: Chip): void {
  const { input, select, clock, output } = ADS_BUS;
  for (const pin of [input, select, clock, output, PINS.drdy, PINS.adsReset]) {
    if (chip.gpio[pin].pullupEnabled || chip.gpio[pin].pulldownEnabled)
      violation("TXB0108", `GP${pin} has a pull resistor`);
  }
}

/** Drives an input, and lets the PIO act on it. */
export function drive(chip: Chip, pin: number, isHigh: boolean): void {
  const [machine] = chip.pio[0].machines;
  const runOn = (): void => {
    for (let step = 0; machine.enabled && !machine.waiting && step < MAX_PIO_STEPS; step++)
      machine.step();
  };
  runOn();
  chip.gpio[pin].setInputValue(isHigh);
  runOn();
}

/** `deviceOf` gives what is plugged in at the moment. A word takes as long as its bits do. */
export function connectBus(
  chip: Chip,
  bus: typeof SD_BUS,
  deviceOf: () => SpiDevice | undefined,
  now: () => number,
): void {
  const spi = chip.spi[bus.spi];
  const [input, clock, output] = [bus.input, bus.clock, bus.output].map((pin) => chip.gpio[pin]);
  let answer = 0;
  const end = chip.clock.createAlarm(() => spi.completeTransmit(answer));
  onLevel(chip, bus.select, (isHigh) => deviceOf()?.select(!isHigh, now()));
  spi.onTransmit = (word) => {
    const clocking = { mode: spi.spiMode, bits: spi.dataBits, hz: spi.clockFrequency };
    const isConnected =
      input.inputEnable &&
      input.functionSelect === FUNCTION_SPI &&
      clock.functionSelect === FUNCTION_SPI &&
      output.functionSelect === FUNCTION_SPI;
    if (!spi.enabled || !clocking.hz || !isConnected)
      violation("RP2040", `SPI${bus.spi} is off, or not connected to its pins`);
    const floating = input.pullupEnabled ? (1 << clocking.bits) - 1 : 0;
    answer = deviceOf()?.exchange(word, clocking, now()) ?? floating;
    end.schedule((clocking.bits * SECONDS) / clocking.hz);
  };
}

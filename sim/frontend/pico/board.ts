// A Raspberry Pi Pico with its converter, card, button, LED and battery, in emulated time.

import { GPIOPinState } from "rp2040js";
import {
  FAST_FRAME_MICROS,
  FAST_FRAMES_PER_PERIOD,
  FAST_MISSING,
} from "../../../assembly/contract/signal.js";
import { flashOf } from "../../../host/recorder/engine/pico/uf2.js";
import type { Ads129x } from "./ads129x.js";
import { MICROS, MILLIS, SECONDS } from "./bus.js";
import { Chip } from "./chip.js";
import { Led, type Light } from "./led.js";
import type { SdCard } from "./sd-card.js";
import { ADS_BUS, connectBus, drive, onLevel, PINS, refusePulls, SD_BUS } from "./wires.js";

/** When a press of the button makes and breaks its contact, in ms: it bounces both ways. */
const PRESS_MILLIS = [0, 2, 3, 11, 13, 150, 152, 161];
const ADC_COUNTS_PER_VOLT = 4096 / 3.3 / 3;

export class PicoBoard {
  batteryVolts = 4.5;
  /** The converter's clock is its own. */
  frameNanos = FAST_FRAME_MICROS * MICROS;
  /** By the watchdog. */
  restarts = 0;

  private readonly flash: Uint8Array;
  private readonly led = new Led();
  private running: Chip | undefined;
  private time = 0;
  private bootedAt = 0;
  private buttonChanges: number[] = [];
  /** A bit for each lead that is off in the present period. */
  private leadsOff = 0;
  private framesPlayed = 0;

  /** It has no power yet. Either part may be absent, and may be plugged in or pulled out later. */
  constructor(
    uf2: Uint8Array,
    public converter: Ads129x | undefined,
    public card: SdCard | undefined,
  ) {
    this.flash = flashOf(uf2);
  }

  get chip(): Chip | undefined {
    return this.running;
  }

  get seconds(): number {
    return this.time / SECONDS;
  }

  /** What the LED has shown so far. */
  get lights(): readonly Light[] {
    return this.led.rounds(this.time);
  }

  get isConverting(): boolean {
    return this.running !== undefined && this.converter?.isConverting(this.time) === true;
  }

  powerOn(): void {
    this.converter?.powerOn(this.time);
    this.boot();
  }

  /** A sector that the card is programming keeps its first `keptBytes`. */
  cutPower(keptBytes = 0): void {
    this.card?.cutPower(this.now(), keptBytes);
    if (this.running) this.running.wantsReset = true;
    this.running = undefined;
  }

  pressButton(): void {
    const start = Math.max(this.time, this.buttonChanges.at(-1) ?? 0);
    this.buttonChanges.push(...PRESS_MILLIS.map((millis) => start + millis * MILLIS));
  }

  /** Lets time pass with no frames, for at most `seconds`. Returns whether `isDone` came true. */
  wait(seconds: number, isDone: () => boolean = () => false): boolean {
    for (let left = Math.round((seconds * SECONDS) / this.frameNanos); left > 0; left--) {
      if (isDone()) return true;
      this.passFrame();
    }
    return false;
  }

  /** Puts interleaved 8 kHz frames on the electrodes, whether or not anything is listening. */
  play(samples: Int32Array, leads: number): void {
    for (let at = 0; at < samples.length; at += leads) {
      if (this.framesPlayed++ % FAST_FRAMES_PER_PERIOD === 0) {
        this.leadsOff = 0;
        for (let lead = 0; lead < leads; lead++)
          if (samples[at + lead] === FAST_MISSING) this.leadsOff |= 1 << lead;
      }
      if (this.running) this.converter?.convert(samples, at, leads, this.leadsOff, this.time);
      this.passFrame();
    }
  }

  private readonly now = (): number =>
    this.running ? this.bootedAt + this.running.clock.nanos : this.time;

  private passFrame(): void {
    const chip = this.running;
    if (this.buttonChanges[0] <= this.time) {
      this.buttonChanges.shift();
      if (chip) drive(chip, PINS.button, this.buttonChanges.length % 2 === 0);
    }
    if (chip) this.converter?.convertOwn(this.time);
    this.time += this.frameNanos;
    if (!chip) return;
    chip.adc.channelValues[PINS.vsysChannel] = Math.round(this.batteryVolts * ADC_COUNTS_PER_VOLT);
    chip.runUntil(this.time - this.bootedAt);
    if (this.running?.wantsReset) {
      this.restarts++;
      this.boot(chip);
    }
  }

  private boot(before?: Chip): void {
    const chip = new Chip(this.flash, before);
    this.running = chip;
    this.bootedAt = this.time;
    this.converter?.release();
    this.card?.release();
    connectBus(chip, ADS_BUS, () => this.converter, this.now);
    connectBus(chip, SD_BUS, () => this.card, this.now);
    onLevel(chip, PINS.adsReset, (isHigh) => {
      if (this.converter?.wiring.hasLevelShifter) refusePulls(chip);
      this.converter?.setResetPin(isHigh, this.now());
    });
    if (this.converter) this.converter.onDrdy = (isHigh) => drive(chip, PINS.drdy, isHigh);
    drive(chip, PINS.drdy, true);
    // The button only ever pulls down.
    const button = chip.gpio[PINS.button];
    button.addListener(() => button.setInputValue(button.pullupEnabled));
    chip.gpio[PINS.led].addListener((state, earlier) => {
      if (state === GPIOPinState.High || earlier === GPIOPinState.High)
        this.led.set(state === GPIOPinState.High, this.now());
    });
  }
}

// The RP2040 of rp2040js, with the boot ROM's part and with checks for what it would forgive:
// an unaligned access, a peripheral that is in reset, a missing clock, flash that is not set up.

import { RP2040, type Simulator } from "rp2040js";
import { viewOf } from "../../../host/base/bytes.js";
import { BOOT2_BYTES, boot2ChecksumOf } from "../../../host/recorder/engine/pico/uf2.js";
import { SECONDS, violation } from "./bus.js";

const FLASH = 0x1000_0000;
const RAM = 0x2000_0000;
const RAM_BYTES = 264 * 1024;
const BOOT2_PLACE = RAM + RAM_BYTES - BOOT2_BYTES;
const SSI = 0x1800_0000;
const RESETS = 0x4000_c000;
const CLOCKS = 0x4000_8000;
const WATCHDOG = 0x4005_8000;
/** Entering an interrupt and leaving it, which rp2040js does not count. */
const INTERRUPT_CYCLES = 32;

/** Each peripheral's bit in RESETS, by its address's upper 20 bits. */
const RESET_BITS = {
  262220: 0,
  327680: 2,
  262164: 5,
  262172: 8,
  328192: 10,
  262184: 12,
  262204: 16,
  262208: 17,
  262228: 21,
};
const [ADC_BIT, SPI_BITS] = [1, 3 << 16];
/** Writes that rp2040js does not know, and that change nothing here: clock gates and the MPU. */
const HARMLESS_WRITES = /^(CLOCKS_BASE.* 0xa[04]|PPB.* 0xd(94|9c|a0)):/;

function refuse(what: string): never {
  return violation("RP2040", what);
}

export class Chip extends RP2040 {
  declare readonly clock: Simulator["clock"];
  /** The watchdog has fired. */
  wantsReset = false;

  private readonly words = new Uint32Array(this.sram.buffer);
  private readonly halves = new Uint16Array(this.sram.buffer);
  private inReset = 0x1ff_ffff;
  private tickCycles = 0;
  private cycleNanos = SECONDS / this.roscFreq;
  private isDue = false;
  private readonly deadline = (this as RP2040).clock.createAlarm(() => {
    this.isDue = true;
  });

  /** Boots as the ROM does. After the watchdog, `before` is the chip as it was. */
  constructor(flash: Uint8Array, before?: Chip) {
    super();
    const complain = (name: string, message: string): void => {
      if (!HARMLESS_WRITES.test(`${name} ${message}`)) refuse(`${name}: ${message}`);
    };
    this.logger = { debug() {}, info() {}, warn: complain, error: complain };
    this.onBreak = () => refuse("a breakpoint or an undefined instruction");
    this.addChecks();
    this.addWatchdog(before);
    // The board steps the PIO when its pin changes, in place of the emulator's own timer.
    this.pio[0].run = () => {};
    const enter = this.core.exceptionEntry.bind(this.core);
    this.core.exceptionEntry = (number) => {
      this.core.cycles += INTERRUPT_CYCLES;
      enter(number);
    };

    const boot2 = flash.subarray(0, BOOT2_BYTES);
    if (viewOf(boot2).getUint32(BOOT2_BYTES - 4, true) !== boot2ChecksumOf(boot2))
      refuse("the second-stage loader's checksum is wrong");
    this.flash.set(flash);
    // RAM does not wake up empty.
    this.sram.fill(0xa5).set(boot2, BOOT2_PLACE - RAM);
    this.core.SP = this.core.PC = BOOT2_PLACE;
    this.clkSys = this.roscFreq;
  }

  /** Runs until its clock reads `nanos`, or the watchdog fires. Sleep takes no work. */
  runUntil(nanos: number): void {
    const { clock, core } = this;
    this.isDue = nanos <= clock.nanos;
    if (!this.isDue) this.deadline.schedule(nanos - clock.nanos);
    while (!this.isDue && !this.wantsReset) {
      if (core.waiting) clock.tick(clock.nanosToNextAlarm);
      else clock.tick(core.executeInstruction() * this.cycleNanos);
    }
  }

  override readUint16(address: number): number {
    if (address & 1) refuse(`an unaligned read of ${address.toString(16)}`);
    const at = address - RAM;
    return at >= 0 && at < RAM_BYTES ? this.halves[at >> 1] : super.readUint16(address);
  }

  override readUint32(address: number): number {
    const at = address - RAM;
    if (at >= 0 && at < RAM_BYTES && !(at & 3)) return this.words[at >> 2];
    if (address >= FLASH && address < SSI) this.checkFlash();
    return super.readUint32(address);
  }

  override writeUint16(address: number, value: number): void {
    if (address & 1) refuse(`an unaligned write to ${address.toString(16)}`);
    super.writeUint16(address, value);
  }

  override writeUint32(address: number, value: number): void {
    if (address & 3) refuse(`an unaligned write to ${address.toString(16)}`);
    const at = address - RAM;
    if (at >= 0 && at < RAM_BYTES) this.words[at >> 2] = value;
    else if (address >>> 0 < SSI) refuse(`a write to ${address.toString(16)}`);
    else super.writeUint32(address, value);
  }

  private checkFlash(): void {
    const [frames, isOn, divisor, command] = [0, 8, 0x14, 0xf4].map((at) =>
      super.readUint32(SSI + at),
    );
    const isSetUp = isOn && frames === 0x1f_0300 && command === 0x300_0218;
    if (!isSetUp || divisor < 2 || divisor % 2) refuse("its flash was read before it was set up");
  }

  /** Has `watch` see each write to a peripheral, after it is done. */
  private afterWrite(address: number, watch: (offset: number, value: number) => void): void {
    const peripheral = this.findPeripheral(address);
    const write = peripheral.writeUint32.bind(peripheral);
    peripheral.writeUint32 = (offset, value) => {
      write(offset, value);
      watch(offset, value);
    };
  }

  private addChecks(): void {
    this.findPeripheral(RESETS).writeUint32(0, this.inReset);
    this.afterWrite(RESETS, (offset, value) => {
      if (offset === 0) this.inReset = value;
      if (~value & SPI_BITS && !this.clocks.periFreq) refuse("the SPIs have no clock");
      if (~value & ADC_BIT && !(this.readUint32(CLOCKS + 0x60) & 0x800))
        refuse("the ADC has no clock");
    });
    for (const [page, bit] of Object.entries(RESET_BITS)) {
      this.afterWrite(Number(page) * 0x1000, () => {
        if (this.inReset & (1 << bit)) refuse(`the peripheral at ${page} is still in reset`);
      });
    }
    this.afterWrite(0x4005_4000, () => {
      if (this.clocks.refFreq !== this.tickCycles * 1e6) refuse("the timer's tick is not 1 µs");
    });
    this.addClockListener(() => {
      this.cycleNanos = SECONDS / this.clkSys;
      const { pllSys, xoscFreq } = this;
      const vcoHz = (xoscFreq / pllSys.refdiv) * pllSys.fbdiv;
      const isPllSound = !(pllSys.readUint32(4) & 0x29) && vcoHz >= 750e6 && vcoHz <= 1600e6;
      if (this.clkSys > xoscFreq && !isPllSound) refuse("its PLL is off or out of range");
    });
  }

  private addWatchdog(before: Chip | undefined): void {
    const state = (chip: Chip) =>
      chip.findPeripheral(WATCHDOG) as unknown as {
        reason: number;
        scratchData: Uint32Array;
        onWatchdogTrigger(): void;
      };
    if (before) {
      state(this).reason = state(before).reason;
      state(this).scratchData.set(state(before).scratchData);
    }
    state(this).onWatchdogTrigger = () => {
      const resetsProcessor = this.readUint32(0x4001_0008) & (1 << 15);
      if (!resetsProcessor) refuse("the watchdog fired, and is set to reset nothing");
      this.wantsReset = true;
      // Or it would fire again at once, for ever.
      this.writeUint32(WATCHDOG, 0);
    };
    this.afterWrite(WATCHDOG, (offset, value) => {
      if (offset === 0x2c) this.tickCycles = value & 0x200 ? value & 0x1ff : 0;
    });
  }
}

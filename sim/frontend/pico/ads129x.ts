// An ADS129x on its SPI bus, with its pin START tied low. The electrodes' signal comes already
// digitised, noise and all; the test signal and the shorted inputs are made here.

import { FAST_COUNTS_PER_MV, MAX_LEADS } from "../../../assembly/contract/signal.js";
import { Random } from "../../../host/base/random.js";
import type { AdsPart } from "./ads-parts.js";
import { type Clocking, MICROS, MILLIS, SECONDS, type SpiDevice, violation } from "./bus.js";
import { STRAIGHT, type Wiring } from "./wiring.js";

enum Input {
  Electrodes = 0,
  Shorted = 1,
  TestSignal = 5,
}

enum Opcode {
  Reset = 0x06,
  Start = 0x08,
  Stop = 0x0a,
  ReadContinuously = 0x10,
  StopReading = 0x11,
  ReadRegisters = 0x20,
  WriteRegisters = 0x40,
}

const MAX_SCLK_HZ = 20e6;
/** A command's byte takes this many clocks to decode, and CS must outlast it by as many. */
const DECODE_CLOCKS = 4;
const REFERENCE_NANOS = 150 * MILLIS;
/** From START to the first frame: about four frames. */
const SETTLING_NANOS = 550 * MICROS;
const GAINS = [6, 1, 2, 3, 4, 8, 12];
const POWERED_DOWN = 0x80;
const INPUT_BITS = 0x0f;
/** The test signal swings by the reference over this, each way. */
const TEST_SIGNAL_DIVISOR = 2400;
const OFFSET_MV = 0.1;
const HEADER = 0xc00000;
const WORD_BITS = 24;
const FULL_SCALE = 2 ** 23;

export class Ads129x implements SpiDevice {
  onDrdy: (isHigh: boolean) => void = () => {};
  /** Set, it gives no more frames until it is reset. */
  isHung = false;
  /** Faults, by channel from 0: a factor on its gain, and noise in mV beside its own. */
  readonly gainErrors: number[] = [];
  readonly extraNoiseMv: number[] = [];

  private readonly registers: Uint8Array;
  /** The status word and the channels, and how many of their bits have been read. */
  private readonly frame: Int32Array;
  private bitsRead = 0;
  private readonly inputs: Float64Array;
  private readonly random = new Random(1);
  /** Of each channel since START. `scale` turns the firmware's counts into its own. */
  private channels: { input: Input; scale: number; noiseMv: number }[] = [];
  private isOnElectrodes = false;
  private command: number[] = [];
  private isSelected = false;
  private isContinuous = true;
  private poweredAt = 0;
  private readyAt = 0;
  private referenceAt = Infinity;
  private settledAt = Infinity;
  private lastEnd = -Infinity;

  constructor(
    private readonly part: AdsPart,
    readonly wiring: Wiring = STRAIGHT,
  ) {
    this.inputs = new Float64Array(Math.max(part.channels, MAX_LEADS));
    this.registers = new Uint8Array(1 + part.defaults.length);
    this.frame = new Int32Array(1 + part.channels);
  }

  powerOn(now: number): void {
    this.poweredAt = now + this.nanosOf(this.part.powerUpClocks);
    this.reset(this.poweredAt);
  }

  setResetPin(isHigh: boolean, now: number): void {
    if (!isHigh && now < this.poweredAt) this.refuse("a reset before it had powered up");
    this.reset(isHigh ? Math.max(now, this.poweredAt) : Infinity);
  }

  /** Whether it is converting its electrodes. */
  isConverting(now: number): boolean {
    return this.isRunning(now) && this.isOnElectrodes;
  }

  /** A bit for each channel that drives the right leg. */
  get rightLegChannels(): number {
    return this.part.rightLegChannels(this.registers);
  }

  /** Offers the frame at `at` of interleaved samples. `leadsOff` has a bit for each lead. */
  convert(samples: Int32Array, at: number, leads: number, leadsOff: number, now: number): void {
    if (!this.isConverting(now)) return;
    this.wiring.carry(samples, at, leads, this.inputs);
    this.frame[0] = HEADER;
    for (let channel = 0; leadsOff !== 0 && channel < this.part.channels; channel++) {
      const lead = this.wiring.leadOf(channel);
      if (lead !== undefined && leadsOff & (1 << lead))
        this.frame[0] |= this.part.leadOffBits(this.registers, channel);
    }
    this.offer(now);
  }

  /** Offers a frame if it is converting a signal of its own. */
  convertOwn(now: number): void {
    if (!this.isRunning(now) || this.isOnElectrodes) return;
    const { part, registers } = this;
    const hertz = part.testSignalHz(registers);
    const sign = hertz && (((hertz * now) / SECONDS) % 1 < 0.5 ? 1 : -1);
    const testMv = (sign * part.referenceMv(registers)) / TEST_SIGNAL_DIVISOR;
    for (const [channel, { input, noiseMv }] of this.channels.entries()) {
      const noise = Math.hypot(noiseMv, this.extraNoiseMv[channel] ?? 0) * this.random.normal();
      const millivolts = OFFSET_MV + noise + (input === Input.TestSignal ? testMv : 0);
      this.inputs[channel] = millivolts * FAST_COUNTS_PER_MV;
    }
    this.frame[0] = HEADER;
    this.offer(now);
  }

  private isRunning(now: number): boolean {
    return now >= this.settledAt && !this.isHung;
  }

  private offer(now: number): void {
    if (this.isContinuous && this.bitsRead > 0 && now < this.lastEnd)
      this.refuse("a frame was still being read when the next was due");
    for (let channel = 0; channel < this.part.channels; channel++) {
      const counts = Math.round(this.inputs[channel] * this.channels[channel].scale);
      this.frame[1 + channel] = Math.max(-FULL_SCALE, Math.min(counts, FULL_SCALE - 1));
    }
    // Unread, DRDY rises just before it falls again.
    if (this.bitsRead === 0) this.onDrdy(true);
    this.bitsRead = 0;
    this.onDrdy(false);
  }

  /** Spoils the frame on offer, as a glitch on the clock would. */
  garble(): void {
    this.frame[0] >>= 1;
  }

  select(isSelected: boolean, now: number): void {
    if (this.isSelected && !isSelected && now < this.lastEnd + this.nanosOf(DECODE_CLOCKS))
      this.refuse("CS rose within 4 clocks of the last bit");
    this.release();
    this.isSelected = isSelected;
  }

  release(): void {
    this.isSelected = false;
    this.command = [];
  }

  exchange(word: number, { mode, bits, hz }: Clocking, now: number): number | undefined {
    if (!this.isSelected) return undefined;
    if (mode !== 1) this.refuse(`SPI mode ${mode}, not 1`);
    if (hz > MAX_SCLK_HZ) this.refuse(`a clock of ${hz} Hz`);
    if (now < this.readyAt) this.refuse("it was addressed before the end of its power-up or reset");
    const end = now + (bits * SECONDS) / hz;
    const sinceLast = end - this.lastEnd;
    this.lastEnd = end;
    if (word === 0 && this.command.length === 0) return this.isContinuous ? this.shiftOut(bits) : 0;
    if (bits !== 8) this.refuse("DIN was not low while a frame was read");
    if (sinceLast < this.nanosOf(DECODE_CLOCKS)) this.refuse("two bytes within 4 clocks");
    return this.decode(word, end);
  }

  private shiftOut(bits: number): number {
    if (this.bitsRead === 0) this.onDrdy(true);
    const word = this.frame[Math.floor(this.bitsRead / WORD_BITS)] ?? 0;
    const shift = WORD_BITS - (this.bitsRead % WORD_BITS) - bits;
    if (shift < 0) this.refuse(`words of ${bits} bits are not modelled`);
    this.bitsRead += bits;
    return (word >> shift) & ((1 << bits) - 1);
  }

  private decode(byte: number, now: number): number {
    const [opcode, more] = this.command;
    if (opcode === undefined && byte < Opcode.ReadRegisters) {
      this.obey(byte, now);
      return 0;
    }
    if (this.isContinuous) this.refuse("a register's command before SDATAC");
    const index = this.command.push(byte) - 3;
    if (index < 0) return 0;
    if (index === more) this.command = [];
    const address = (opcode & 0x1f) + index;
    if (address >= this.registers.length) this.refuse(`it has no register ${address}`);
    if ((opcode & 0xe0) === Opcode.ReadRegisters) return this.registers[address];
    if ((opcode & 0xe0) !== Opcode.WriteRegisters) this.refuse(`the opcode ${opcode}`);
    if (address > 0) this.registers[address] = byte;
    const isReferenceOn = this.part.referenceMv(this.registers) > 0;
    this.referenceAt = isReferenceOn ? Math.min(this.referenceAt, now + REFERENCE_NANOS) : Infinity;
    return 0;
  }

  private obey(opcode: number, now: number): void {
    if (opcode === Opcode.Reset) this.reset(now);
    else if (opcode === Opcode.Start) this.start(now);
    else if (opcode === Opcode.Stop) this.settledAt = Infinity;
    else if (opcode === Opcode.ReadContinuously) this.isContinuous = true;
    else if (opcode === Opcode.StopReading) this.isContinuous = false;
    else this.refuse(`the opcode ${opcode} is not modelled`);
  }

  private start(now: number): void {
    const { part, registers } = this;
    if (now < this.referenceAt) this.refuse("START before its reference had settled");
    if (!part.isAt8Khz(registers)) this.refuse("only 8 kHz is modelled");
    const perCount = FULL_SCALE / (FAST_COUNTS_PER_MV * part.referenceMv(registers));
    const settings = [...registers.subarray(part.firstChannelRegister)].slice(0, part.channels);
    this.channels = settings.map((setting, channel) => {
      const [input, gain] = [setting & INPUT_BITS, GAINS[setting >> 4]];
      if (setting & POWERED_DOWN) return { input: Input.Shorted, scale: 0, noiseMv: 0 };
      if (!(input in Input)) this.refuse(`the input ${input} is not modelled`);
      const noiseMv = part.noiseMv[gain] ?? this.refuse(`a gain of ${gain} is not modelled`);
      return { input, scale: gain * perCount * (this.gainErrors[channel] ?? 1), noiseMv };
    });
    this.isOnElectrodes = this.channels.some(({ input }) => input === Input.Electrodes);
    if (!this.isOnElectrodes && this.rightLegChannels !== 0)
      this.refuse("the right leg was driven from a channel that is not on the patient");
    this.inputs.fill(0);
    this.settledAt = now + SETTLING_NANOS;
  }

  private reset(now: number): void {
    this.registers.set([this.part.id, ...this.part.defaults]);
    this.readyAt = now + this.nanosOf(this.part.resetClocks);
    this.referenceAt = this.settledAt = Infinity;
    this.isContinuous = true;
    this.isHung = false;
    this.onDrdy(true);
  }

  private nanosOf(clocks: number): number {
    return (clocks * SECONDS) / this.part.clockHz;
  }

  private refuse(what: string): never {
    return violation("ADS129x", what);
  }
}

// An SDHC card in SPI mode, by the SD Association's simplified specification of the physical layer.

import { viewOf } from "../../../host/base/bytes.js";
import { msbFirstCrc } from "../../../host/base/crc.js";
import { type Clocking, MICROS, MILLIS, type SpiDevice, violation } from "./bus.js";
import { type Disk, SECTOR_BYTES } from "./disk.js";

/** How one write goes wrong. */
export interface WriteFault {
  readonly busyNanos?: number;
  /** It is refused at once, as garbled or as impossible, or else fails while it is programmed. */
  readonly error?: "crc" | "refused" | "late";
}

const NOTHING = 0xff;
const [READY, IDLE, ILLEGAL, OUT_OF_RANGE] = [0x00, 0x01, 0x04, 0x40];
const [START_BLOCK, ECC_FAILED] = [0xfe, 0x04];
const DATA_RESPONSES = { accepted: 0xe5, crc: 0xeb, refused: 0xed };
const STATUS_ERROR = 0x04;
const HIGH_CAPACITY = 1 << 30;
const COMMAND_BYTES = 6;
const WAKE_CLOCKS = 74;
const MAX_IDENTIFY_HZ = 400e3;
const MAX_TRANSFER_HZ = 25e6;
const START_UP_NANOS = 30 * MILLIS;
const WRITE_NANOS = 1500 * MICROS;
/** A read's data comes after this many bytes of nothing. */
const ACCESS_BYTES = 20;

/** In a boot sector, this says where the tables begin. */
const GARBLED_AT = 14;

/** A response after so many idle bits. The line is low after it, as the card is busy. */
function delayed(response: number, bits: number): number[] {
  const word = ((-1 << 8) | response) << (24 - bits);
  return [24, 16, 8, 0].slice(0, 1 + Math.ceil(bits / 8)).map((shift) => (word >> shift) & 0xff);
}

const crc7 = (bytes: Uint8Array): number => msbFirstCrc(bytes, 7, 0x09, 0);
const crc16 = (bytes: Uint8Array): number => msbFirstCrc(bytes, 16, 0x1021, 0);

export class SdCard implements SpiDevice {
  /** Asked as each sector arrives. */
  faultOf: (sector: number) => WriteFault | undefined = () => undefined;
  /** Told when the card begins to program a sector. */
  onWrite: (bytes: Uint8Array) => void = () => {};
  readonly unreadableSectors = new Set<number>();
  /** Set, it calls CMD59 illegal, and neither checks nor makes the CRCs of data. */
  lacksCrcs = false;
  /** Its answer to a sector comes so many bits late. */
  lateBits = 0;
  /** Asked at each read, whether a bit flips on the wire. */
  garbles: (sector: number) => boolean = () => false;

  private isSelected = false;
  private wakeClocks = 0;
  private isInSpiMode = false;
  private hasCrcs = false;
  private isAppCommand = false;
  /** When its start-up ends, once that has been asked for, and whether the host has been told. */
  private readyAt = Infinity;
  private isReady = false;
  private status = 0;
  private input: number[] = [];
  private output: number[] = [];
  /** The sector whose data is awaited. */
  private target: number | undefined;
  private busyUntil = 0;
  private programming: { sector: number; before: Uint8Array } | undefined;

  constructor(private readonly disk: Disk) {}

  /** A sector that is being programmed keeps only its first `keptBytes`. */
  cutPower(now: number, keptBytes: number): void {
    if (this.programming && now < this.busyUntil) {
      const { sector, before } = this.programming;
      before.set(this.disk.read(sector).subarray(0, keptBytes));
      this.disk.write(sector, before);
    }
    this.isInSpiMode = false;
    this.wakeClocks = this.busyUntil = 0;
    this.target = undefined;
    this.input = [];
    this.release();
  }

  select(isSelected: boolean): void {
    this.isSelected = isSelected;
    this.output = [];
    if (this.target === undefined) this.input = [];
  }

  release(): void {
    this.select(false);
  }

  exchange(byte: number, { mode, bits, hz }: Clocking, now: number): number | undefined {
    if (!this.isSelected) {
      if (byte === NOTHING && hz <= MAX_IDENTIFY_HZ) this.wakeClocks += bits;
      return undefined;
    }
    if (mode !== 0 || bits !== 8) this.refuse(`SPI mode ${mode} with ${bits} bits, not 0 with 8`);
    if (hz > (this.isInSpiMode && this.isReady ? MAX_TRANSFER_HZ : MAX_IDENTIFY_HZ))
      this.refuse(`a clock of ${hz} Hz`);
    const answer = this.output.shift() ?? (now < this.busyUntil ? 0 : NOTHING);
    if (byte === NOTHING && this.input.length === 0) return answer;
    this.input.push(byte);
    if (this.target !== undefined) this.takeData(this.target, now);
    else if (this.input.length === COMMAND_BYTES) this.takeCommand(now);
    return answer;
  }

  private takeCommand(now: number): void {
    const bytes = Uint8Array.from(this.input.splice(0));
    const index = bytes[0] - 0x40;
    if (index < 0 || index > 63) this.refuse(`${bytes[0]} does not begin a command`);
    if (this.wakeClocks < WAKE_CLOCKS) this.refuse("a command before its 74 clocks");
    if (now < this.busyUntil && index !== 0) this.refuse(`CMD${index} while it was busy`);
    const isChecked = this.hasCrcs || index === 0 || index === 8;
    if (isChecked && bytes[5] !== 2 * crc7(bytes.subarray(0, 5)) + 1)
      this.refuse(`a wrong CRC on CMD${index}`);
    if (index !== 0 && !this.isInSpiMode) return;
    const isAppCommand = this.isAppCommand;
    this.isAppCommand = index === 55;
    const argument = viewOf(bytes).getUint32(1);
    const isStartUp = isAppCommand && index === 41;
    this.output = [
      NOTHING,
      ...(isStartUp ? this.startUp(argument, now) : this.obey(index, argument)),
    ];
  }

  private startUp(argument: number, now: number): number[] {
    if (argument & HIGH_CAPACITY) this.readyAt = Math.min(this.readyAt, now + START_UP_NANOS);
    this.isReady = now >= this.readyAt;
    return [this.isReady ? READY : IDLE];
  }

  /** Returns the answer. */
  private obey(index: number, argument: number): number[] {
    const state = this.isReady ? READY : IDLE;
    switch (index) {
      case 0:
        this.isInSpiMode = true;
        this.hasCrcs = this.isReady = false;
        this.readyAt = Infinity;
        this.busyUntil = this.status = 0;
        return [IDLE];
      case 8:
        return [state, 0, 0, (argument >> 8) & 1, argument & 0xff];
      case 13: {
        const { status } = this;
        this.status = 0;
        return [state, status];
      }
      case 17:
      case 24:
        return this.transfer(index, argument);
      case 55:
        return [state];
      case 58:
        return [state, this.isReady ? 0xc0 : 0, 0xff, 0x80, 0];
      case 59:
        if (this.lacksCrcs) return [state | ILLEGAL];
        this.hasCrcs = (argument & 1) === 1;
        return [state];
      default:
        return [state | ILLEGAL];
    }
  }

  private transfer(index: number, sector: number): number[] {
    if (!this.isReady) this.refuse(`CMD${index} before the end of its start-up`);
    if (!this.hasCrcs && !this.lacksCrcs) this.refuse("data without CRCs");
    if (sector >= this.disk.sectors) return [OUT_OF_RANGE];
    if (index === 24) {
      this.target = sector;
      return [READY];
    }
    const delay = new Array<number>(ACCESS_BYTES).fill(NOTHING);
    if (this.unreadableSectors.has(sector)) return [READY, ...delay, ECC_FAILED];
    const bytes = Uint8Array.from(this.disk.read(sector));
    const crc = this.lacksCrcs ? 0xffff : crc16(bytes);
    if (this.garbles(sector)) bytes[GARBLED_AT] ^= 1;
    return [READY, ...delay, START_BLOCK, ...bytes, crc >> 8, crc & 0xff];
  }

  private takeData(sector: number, now: number): void {
    if (this.input[0] !== START_BLOCK) this.input = [];
    if (this.input.length < 1 + SECTOR_BYTES + 2) return;
    const packet = Uint8Array.from(this.input.splice(0));
    const bytes = packet.subarray(1, 1 + SECTOR_BYTES);
    const isSound = this.lacksCrcs || viewOf(packet).getUint16(1 + SECTOR_BYTES) === crc16(bytes);
    const fault = isSound ? this.faultOf(sector) : ({ error: "crc" } as const);
    const { error, busyNanos = WRITE_NANOS }: WriteFault = fault ?? {};
    this.target = this.programming = undefined;
    const response = DATA_RESPONSES[error === "late" ? "accepted" : (error ?? "accepted")];
    this.output = delayed(response, this.lateBits);
    if (error !== "crc") this.busyUntil = now + busyNanos;
    if (error === "late") this.status = STATUS_ERROR;
    if (error) return;
    this.programming = { sector, before: Uint8Array.from(this.disk.read(sector)) };
    this.disk.write(sector, bytes);
    this.onWrite(bytes);
  }

  private refuse(what: string): never {
    return violation("SD card", what);
  }
}

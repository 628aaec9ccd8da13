// The card as the desk sees it. What the recorder found is read at once; samples on demand.

import { MAX_DECISION_PERIODS } from "../../assembly/contract/beats.js";
import { BLOCK_BYTES, CaptureField } from "../../assembly/contract/card.js";
import { EventField, EventType } from "../../assembly/contract/events.js";
import { CAPTURE_SAMPLES_PER_PERIOD, MISSING } from "../../assembly/contract/signal.js";
import type { ByteSource } from "../bytes.js";
import { InputError } from "../errors.js";
import { ruleNamesOf } from "../program/names.js";
import type { Restart } from "../recorder.js";
import { firstIndex } from "../search.js";
import type { Beat } from "./beats.js";
import { type Block, parseBlock } from "./block.js";
import type { BlockIndex, PeriodRange } from "./block-index.js";
import { decodeCapture } from "./capture-decoder.js";
import { byStart, type CardEvent, joinEvents, type Span } from "./events.js";
import { type CardLabel, decodeLabel } from "./label.js";
import { describeLosses } from "./losses.js";
import { secondsOf } from "./notes.js";
import type { Pulse } from "./pulses.js";
import { decodeRecord } from "./record-decoder.js";
import { Scan, unreadable } from "./scan.js";

/** A capture's sample that the card does not hold. */
export const MISSING_IN_CAPTURE = -(2 ** 31);

export interface Capture extends Span {
  /** From 1. */
  readonly number: number;
  readonly firstPeriod: number;
  readonly periods: number;
}

/** At most this many neighbouring blocks are read from the file at once. */
const BATCH_BLOCKS = 512;

export class Card {
  readonly name: string;
  readonly label: CardLabel;
  /** The trigger table that the recorder ran with. */
  readonly program: Uint8Array | undefined;
  readonly hasPaceChannel: boolean;
  /** The record went through the pulse-preserving filter. */
  readonly isFiltered: boolean;
  /** The length in periods of 4 ms, gaps included. */
  readonly periods: number;
  readonly durationSeconds: number;
  readonly beats: readonly Beat[];
  readonly pulses: readonly Pulse[];
  /** In order of their start. Every span without samples is among them as a `gap`. */
  readonly events: readonly CardEvent[];
  readonly captures: readonly Capture[];
  readonly warnings: readonly string[];
  private readonly scan: Scan;
  /** The periods at which the input itself broke off, as opposed to the card. */
  private readonly inputBreaks: ReadonlySet<number>;

  /** Throws an `InputError` if there is nothing to read; damage to a part only gives warnings. */
  constructor(private readonly source: ByteSource) {
    const scan = new Scan(source);
    if (!scan.model) throw unreadable(source);
    this.scan = scan;
    this.name = source.name;
    this.label = decodeLabel(scan.label, scan.model.leads);
    this.program = scan.program;
    this.hasPaceChannel = scan.model.hasPace;
    this.isFiltered = scan.model.isFiltered;
    this.periods = [...scan.stops].reduce((a, b) => Math.max(a, b), scan.timeline.end);
    this.durationSeconds = secondsOf(this.periods);
    const isInside = ({ seconds }: Beat | Pulse): boolean => seconds < this.durationSeconds;
    const byTime = (a: Beat | Pulse, b: Beat | Pulse): number => a.seconds - b.seconds;
    this.beats = scan.beats.filter(isInside).sort(byTime);
    this.pulses = scan.pulses.filter(isInside).sort(byTime);
    this.captures = this.findCaptures();

    const gapNotes = scan.eventNotes.filter(
      (note) => note.fields[EventField.Type] === EventType.Gap,
    );
    this.inputBreaks = new Set([...scan.stops, ...gapNotes.map((note) => note.period)]);
    const holes = scan.timeline.holes(0, this.periods);
    this.events = this.findEvents(holes);
    const lost = holes.filter((hole) => !this.inputBreaks.has(hole.start));
    this.warnings = describeLosses(scan, lost, this.events, this.periods);
  }

  get leads(): readonly string[] {
    return this.label.leads;
  }

  /** The bytes in use, and how many of them are notes of beats, pulses and events. */
  get size(): { readonly bytes: number; readonly noteBytes: number } {
    return { bytes: this.scan.usedBlocks * BLOCK_BYTES, noteBytes: this.scan.noteBytes };
  }

  /** How to go on with this card at `period`, by the board's clock, after a power cut. */
  restartAt(period: number): Restart {
    const numbers = this.scan.captureNotes.map((note) => note.fields[CaptureField.Number]);
    return {
      block: this.scan.usedBlocks,
      period: Math.max(period, this.periods, this.scan.captureBlocks.end),
      capture: numbers.reduce((a, b) => Math.max(a, b), 0) + 1,
    };
  }

  /** The 250 Hz record in counts, an array a lead, with `MISSING` where the card has no sample. */
  readRecord(firstPeriod: number, periods: number): Int16Array[] {
    const leads = this.leads.map(() => new Int16Array(periods).fill(MISSING));
    for (const block of this.blocksWithin(this.scan.timeline, firstPeriod, periods)) {
      if (!block.hasSamples) continue;
      const decoded = decodeRecord(block).leads;
      for (const [lead, out] of leads.entries())
        place(decoded[lead], out, block.firstPeriod - firstPeriod);
    }
    return leads;
  }

  /** The pace channel in its counts, with −1 where the card has none. */
  readPace(firstPeriod: number, periods: number): Int32Array {
    const pace = new Int32Array(periods).fill(-1);
    for (const block of this.blocksWithin(this.scan.timeline, firstPeriod, periods)) {
      if (block.hasPace) place(decodeRecord(block).pace, pace, block.firstPeriod - firstPeriod);
    }
    return pace;
  }

  /** The 1 kHz signal in counts, four samples a period, with `MISSING_IN_CAPTURE` where it is not kept. */
  readKilohertz(firstPeriod: number, periods: number): Int32Array[] {
    const step = CAPTURE_SAMPLES_PER_PERIOD;
    const leads = this.leads.map(() => new Int32Array(periods * step).fill(MISSING_IN_CAPTURE));
    for (const block of this.blocksWithin(this.scan.captureBlocks, firstPeriod, periods)) {
      const record = this.readRecord(block.firstPeriod, block.periods + 1);
      const decoded = decodeCapture(block, record);
      const holes = this.scan.timeline.holes(
        block.firstPeriod,
        block.firstPeriod + block.periods + 1,
      );
      for (const [lead, samples] of decoded.entries()) {
        const drop = (at: number) => samples.fill(MISSING_IN_CAPTURE, at * step, (at + 1) * step);
        for (let at = 0; at < block.periods; at++) if (record[lead][at] === MISSING) drop(at);
        // A period is packed against the record's next sample too, and is lost with it.
        for (const { start } of holes) {
          if (start > block.firstPeriod && !this.inputBreaks.has(start))
            drop(start - 1 - block.firstPeriod);
        }
        place(samples, leads[lead], (block.firstPeriod - firstPeriod) * step);
      }
    }
    return leads;
  }

  private *blocksWithin(index: BlockIndex, firstPeriod: number, periods: number): Generator<Block> {
    const offsets = Array.from(index.within(firstPeriod, firstPeriod + periods), (at) => at.offset);
    const end = (offsets.at(-1) ?? 0) + BLOCK_BYTES;
    let batch: Uint8Array = new Uint8Array();
    let batchStart = 0;
    for (const offset of offsets) {
      if (offset >= batchStart + batch.length) {
        batchStart = offset;
        batch = this.source.read(offset, Math.min(end - offset, BATCH_BLOCKS * BLOCK_BYTES));
      }
      const block = parseBlock(
        batch.subarray(offset - batchStart, offset - batchStart + BLOCK_BYTES),
      );
      if (typeof block === "string")
        throw new InputError(this.name, "the card changed while it was read");
      if (block.leads === this.leads.length) yield block;
    }
  }

  /** Each capture as its latest note gives it, cut down to the blocks that reached the card. */
  private findCaptures(): Capture[] {
    const notes = new Map(
      this.scan.captureNotes.map((note) => [note.fields[CaptureField.Number], note]),
    );
    return [...notes].flatMap(([number, { period, fields }]) => {
      const wantedEnd = Math.min(period + fields[CaptureField.Periods], this.periods);
      const blocks = [...this.scan.captureBlocks.within(period, wantedEnd)];
      if (blocks.length === 0) return [];
      const start = Math.max(period, blocks[0].start);
      const end = Math.min(wantedEnd, blocks[blocks.length - 1].end);
      if (end <= start) return [];
      const span = { startSeconds: secondsOf(start), endSeconds: secondsOf(end) };
      return [{ number, firstPeriod: start, periods: end - start, ...span }];
    });
  }

  /**
   * A lost block takes along the beats and pulses that were still being decided when it began. So
   * before a loss, the record is known only up to its last beat, or for as long as a decision takes.
   */
  private knownUntil(holeStart: number): number {
    const seconds = secondsOf(holeStart);
    if (this.inputBreaks.has(holeStart)) return seconds;
    const next = firstIndex(this.beats.length, (at) => this.beats[at].seconds >= seconds);
    const afterLastBeat = (this.beats[next - 1]?.seconds ?? 0) + secondsOf(1);
    return Math.min(Math.max(afterLastBeat, seconds - secondsOf(MAX_DECISION_PERIODS)), seconds);
  }

  private findEvents(holes: readonly PeriodRange[]): CardEvent[] {
    const breakAfter = (period: number): number =>
      holes[firstIndex(holes.length, (at) => holes[at].start >= period)]?.start ?? this.periods;
    const kept = new Set(this.captures.map((capture) => capture.number));
    const noted = joinEvents(this.scan.eventNotes, ruleNamesOf(this.program), breakAfter)
      .filter((event) => event.type !== "gap" && event.startSeconds <= this.durationSeconds)
      .map((event) => ({
        ...event,
        endSeconds: Math.min(event.endSeconds, this.durationSeconds),
        capture: kept.has(event.capture ?? 0) ? event.capture : undefined,
      }));
    const isCut = !this.scan.stops.has(this.periods) && holes.at(-1)?.end !== this.periods;
    const gaps = [...holes, ...(isCut ? [{ start: this.periods, end: this.periods }] : [])]
      .map(({ start, end }, at) => ({
        type: "gap",
        startSeconds: Math.max(this.knownUntil(start), secondsOf(holes[at - 1]?.end ?? 0)),
        endSeconds: secondsOf(end),
      }))
      .filter((gap) => gap.endSeconds > gap.startSeconds);
    return [...noted, ...gaps].sort(byStart);
  }
}

/** Copies `from` into `to` at `offset`, which may be negative, leaving out what does not fit. */
function place<T extends Int16Array | Int32Array>(from: T, to: T, offset: number): void {
  to.set(from.subarray(Math.max(-offset, 0), to.length - offset), Math.max(offset, 0));
}

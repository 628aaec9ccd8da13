// The card as the desk sees it. What the recorder found is read at once; samples on demand.
// Every time is a true one, if the board has noted how its converter's clock ran.

import { BLOCK_BYTES, CaptureField } from "../../assembly/contract/card.js";
import type { ByteSource } from "../base/bytes.js";
import { ruleNamesOf } from "../program/names.js";
import type { Beat } from "./beats.js";
import { type Capture, findCaptures } from "./captures.js";
import { byStart, type CardEvent, joinEvents } from "./events.js";
import { type CardLabel, decodeLabel } from "./label.js";
import { Losses } from "./losses.js";
import { secondsOf } from "./notes.js";
import type { Pulse } from "./pulses.js";
import { type Noted, retime } from "./retime.js";
import { CardSamples } from "./samples.js";
import { Scan, unreadable } from "./scan.js";
import { type SelfTest, selfTestsOf, selfTestWarnings } from "./self-test.js";

export { MISSING_IN_CAPTURE } from "./samples.js";
export type { Capture };

/** Where a recording goes on after a power cut. */
export interface Restart {
  readonly block: number;
  readonly period: number;
  readonly capture: number;
}

/** Sorts and cuts the list in place: it may have a million entries. */
function inOrderUntil<T extends Beat | Pulse>(list: T[], endSeconds: number): T[] {
  const isSorted = list.every((item, at) => at === 0 || list[at - 1].seconds <= item.seconds);
  if (!isSorted) list.sort((a, b) => a.seconds - b.seconds);
  while (list.length > 0 && list[list.length - 1].seconds >= endSeconds) list.pop();
  return list;
}

function notedOn(scan: Scan, periods: number, losses: Losses): Noted {
  const endSeconds = secondsOf(periods);
  const beats = inOrderUntil(scan.beats, endSeconds);
  const captures = findCaptures(scan, periods);
  const kept = new Set(captures.map((capture) => capture.number));
  const noted = joinEvents(scan.eventNotes, ruleNamesOf(scan.program), losses.breakAfter)
    .filter((event) => event.type !== "gap" && event.startSeconds <= endSeconds)
    .map((event) => ({
      ...event,
      endSeconds: Math.min(event.endSeconds, endSeconds),
      capture: kept.has(event.capture ?? 0) ? event.capture : undefined,
    }));
  const events = [...noted, ...losses.gaps(beats)].sort(byStart);
  return { beats, pulses: scan.pulses, events, captures };
}

export class Card extends CardSamples {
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
  /** One for each lead at each start, from a board that makes them. */
  readonly selfTests: readonly SelfTest[];
  readonly warnings: readonly string[];
  private readonly storedPeriods: number;

  /** Throws an `InputError` if there is nothing to read; damage to a part only gives warnings. */
  constructor(source: ByteSource, scan = new Scan(source)) {
    if (!scan.model) throw unreadable(source);
    super(source, scan, scan.model.leads);
    this.name = source.name;
    this.label = decodeLabel(scan.label, scan.model.leads);
    this.program = scan.program;
    this.hasPaceChannel = scan.model.hasPace;
    this.isFiltered = scan.model.isFiltered;
    const periods = [...scan.stops].reduce((a, b) => Math.max(a, b), scan.timeline.end);
    this.storedPeriods = periods;
    this.periods = this.clock.periodOf(periods);
    this.durationSeconds = secondsOf(this.periods);

    const losses = new Losses(scan, periods);
    const stored = notedOn(scan, periods, losses);
    const noted = retime(stored, this.clock);
    this.beats = inOrderUntil(noted.beats, this.durationSeconds);
    this.pulses = inOrderUntil(noted.pulses, this.durationSeconds);
    this.events = noted.events;
    this.captures = noted.captures;
    this.selfTests = selfTestsOf(scan.selfTestNotes, this.leads.length, this.clock);
    this.warnings = [
      ...selfTestWarnings(this.selfTests, this.leads),
      ...losses.describe(stored.events, stored.captures, this.clock),
    ];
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
      period: Math.max(period, this.storedPeriods, this.scan.captureBlocks.end),
      capture: numbers.reduce((a, b) => Math.max(a, b), 0) + 1,
    };
  }
}

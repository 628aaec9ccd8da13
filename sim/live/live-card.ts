// Reads a card while it is being written. All that the monitor says of the rhythm comes from here.

import { BLOCK_BYTES, BlockKind, CaptureField, NoteKind } from "../../assembly/contract/card.js";
import { type Beat, beatOf } from "../../host/card/beats.js";
import { parseBlock } from "../../host/card/block.js";
import { byStart, type CardEvent, joinEvents } from "../../host/card/events.js";
import { type Note, readNotes, secondsOf } from "../../host/card/notes.js";
import { type Pulse, pulseOf } from "../../host/card/pulses.js";
import { ruleNamesOf } from "../../host/program/names.js";

/** More than the widest monitor shows. */
const KEPT = 300;

function keep<Item>(latest: Item[], item: Item): void {
  if (latest.push(item) > KEPT) latest.shift();
}

export class LiveCard {
  /** The latest ones only. */
  readonly beats: Beat[] = [];
  readonly pulses: Pulse[] = [];
  /** The latest ones, in order of their start. One that is still open ends at `Infinity`. */
  events: readonly CardEvent[] = [];
  readonly counts = { beats: 0, pulses: 0, captures: 0, bytes: 0 };
  /** How far the card's record, and its captures, have come. */
  recordSeconds = 0;
  capturedSeconds = -Infinity;
  private readonly eventNotes: Note[] = [];
  private readonly ruleNames: readonly string[];

  constructor(
    program: Uint8Array,
    private readonly onPulse: (pulse: Pulse) => void,
  ) {
    this.ruleNames = ruleNamesOf(program);
  }

  /** Reads those of the card's blocks that are new. */
  catchUp(card: Uint8Array): void {
    for (const { counts } = this; counts.bytes < card.length; counts.bytes += BLOCK_BYTES) {
      const block = parseBlock(card.subarray(counts.bytes, counts.bytes + BLOCK_BYTES));
      if (typeof block === "string") continue;
      const endSeconds = secondsOf(block.firstPeriod + block.periods);
      if (block.kind === BlockKind.Capture) this.capturedSeconds = endSeconds;
      if (block.kind !== BlockKind.Timeline) continue;
      this.recordSeconds = endSeconds;
      for (const note of readNotes(block)) this.take(note);
    }
  }

  private take(note: Note): void {
    if (note.kind === NoteKind.Beat) {
      this.counts.beats++;
      keep(this.beats, beatOf(note));
    } else if (note.kind === NoteKind.Pulse) {
      const pulse = pulseOf(note);
      this.counts.pulses++;
      keep(this.pulses, pulse);
      this.onPulse(pulse);
    } else if (note.kind === NoteKind.Capture) {
      this.counts.captures = note.fields[CaptureField.Number];
    } else if (note.kind === NoteKind.Event) {
      keep(this.eventNotes, note);
      this.events = joinEvents(this.eventNotes, this.ruleNames, () => Infinity).sort(byStart);
    }
  }
}

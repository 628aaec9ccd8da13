// One pass over a card: checks every block, indexes the samples and gathers the notes.

import { BLOCK_BYTES, BlockKind, CARD_VERSION, NoteKind } from "../../assembly/contract/card.js";
import { EventField, EventType } from "../../assembly/contract/events.js";
import { MAX_PERIODS } from "../../assembly/contract/signal.js";
import type { ByteSource } from "../base/bytes.js";
import { InputError } from "../base/errors.js";
import { type Beat, beatOf } from "./beats.js";
import { type Block, claimedVersion, isErased, parseBlock } from "./block.js";
import { BlockIndex } from "./block-index.js";
import { type Note, readNotes } from "./notes.js";
import { type Pulse, pulseOf } from "./pulses.js";

const READ_BYTES = 2048 * BLOCK_BYTES;

export class Scan {
  readonly timeline = new BlockIndex();
  readonly captureBlocks = new BlockIndex();
  readonly beats: Beat[] = [];
  readonly pulses: Pulse[] = [];
  readonly eventNotes: Note[] = [];
  readonly captureNotes: Note[] = [];
  readonly clockNotes: Note[] = [];
  readonly selfTestNotes: Note[] = [];
  /** The periods at which a recording was stopped in good order. */
  readonly stops = new Set<number>();
  /** The periods at which the input itself broke off, as opposed to the card: stops and gaps. */
  readonly inputBreaks = new Set<number>();
  label: Uint8Array | undefined;
  program: Uint8Array | undefined;
  /** The first sound timeline block, which stands for how the card was recorded. */
  model: Block | undefined;
  damagedBlocks = 0;
  /** The blocks up to the last one that was written, sound or not. */
  usedBlocks = 0;
  noteBytes = 0;
  private offset = 0;

  /** Without any notes but the clock's, it serves only to read the record and the pace channel. */
  constructor(
    private readonly source: ByteSource,
    private readonly options: { readonly skipsNotes?: boolean } = {},
  ) {
    for (let start = 0; start < source.size; start += READ_BYTES)
      this.add(source.read(start, READ_BYTES));
  }

  /** Goes on with the blocks that follow, as they are written. */
  add(bytes: Uint8Array): void {
    for (let at = 0; at < bytes.length; at += BLOCK_BYTES, this.offset += BLOCK_BYTES) {
      const blockBytes = bytes.subarray(at, at + BLOCK_BYTES);
      const block = parseBlock(blockBytes);
      if (block === "erased") continue;
      if (block === "newer") throw newerFormat(this.source, blockBytes);
      if (block === "damaged" || !this.take(block, this.offset)) this.damagedBlocks++;
      this.usedBlocks = this.offset / BLOCK_BYTES + 1;
    }
  }

  /** Returns false for a block that does not belong with those before it. */
  private take(block: Block, offset: number): boolean {
    if (block.kind === BlockKind.Label) this.label ??= block.body.slice(0, block.byteCount);
    else if (block.kind === BlockKind.Program)
      this.program ??= block.body.slice(0, block.byteCount);
    else if (this.model && block.leads !== this.model.leads) return false;
    else if (block.kind === BlockKind.Capture) {
      return this.captureBlocks.add(block.firstPeriod, block.periods, offset);
    } else {
      if (!this.timeline.add(block.firstPeriod, block.periods, offset)) return false;
      this.model ??= block;
      this.noteBytes += block.byteCount;
      for (const note of readNotes(block))
        if (!this.options.skipsNotes || note.kind === NoteKind.Clock) this.takeNote(note);
    }
    return true;
  }

  private takeNote(note: Note): void {
    if (note.period < 0 || note.period > MAX_PERIODS) return;
    if (note.kind === NoteKind.Beat) this.beats.push(beatOf(note));
    else if (note.kind === NoteKind.Pulse) this.pulses.push(pulseOf(note));
    else if (note.kind === NoteKind.Event) this.eventNotes.push(note);
    else if (note.kind === NoteKind.Capture) this.captureNotes.push(note);
    else if (note.kind === NoteKind.Clock) this.clockNotes.push(note);
    else if (note.kind === NoteKind.SelfTest) this.selfTestNotes.push(note);
    else if (note.kind === NoteKind.End) this.stops.add(note.period);
    const isGap = note.kind === NoteKind.Event && note.fields[EventField.Type] === EventType.Gap;
    if (isGap || note.kind === NoteKind.End) this.inputBreaks.add(note.period);
  }
}

function newerFormat(source: ByteSource, bytes: Uint8Array): InputError {
  return new InputError(
    source.name,
    `the card has format version ${claimedVersion(bytes)}, which is newer than this program's ` +
      `${CARD_VERSION}; update holter-wasm to read it`,
  );
}

/** Nothing has been written to it. */
export function isBlank(source: ByteSource): boolean {
  for (let start = 0; start < source.size; start += READ_BYTES) {
    const bytes = source.read(start, READ_BYTES);
    for (let at = 0; at < bytes.length; at += BLOCK_BYTES)
      if (!isErased(bytes.subarray(at, at + BLOCK_BYTES))) return false;
  }
  return true;
}

/** Why a source in which a scan found no timeline cannot be read. */
export function unreadable(source: ByteSource): InputError {
  const head = source.read(0, BLOCK_BYTES);
  const version = claimedVersion(head);
  if (version !== undefined && version > CARD_VERSION) return newerFormat(source, head);
  if (source.size === 0) return new InputError(source.name, "the file is empty, not a card");
  if (isBlank(source))
    return new InputError(source.name, "this is not a card yet: nothing has been recorded on it");
  return new InputError(
    source.name,
    version === undefined
      ? 'this is not a card: no block in it has the mark "HW" and a sound checksum'
      : "the card is cut short or damaged: it has no sound block of signal",
  );
}

import { NoteKind } from "../contract/card";
import { EventField, EventType, STILL_OPEN } from "../contract/events";
import { fields, note } from "./timeline";

function write(type: EventType, detail: i32, start: i32, periods: i32, capture: i32): void {
  fields.set(EventField.Type, type);
  fields.set(EventField.Detail, detail);
  fields.set(EventField.Periods, periods);
  fields.set(EventField.Capture, capture);
  note(NoteKind.Event, start, EventField.Capture + 1);
}

/** Notes an event whose end is known. `capture` is the number of the capture that shows it, or 0. */
export function noteEvent(type: EventType, detail: i32, start: i32, end: i32, capture: i32): void {
  write(type, detail, start, max(end - start, 0), capture);
}

/** An event that lasts: it is noted as it opens and again as it closes. */
@unmanaged
export class Episode {
  private type: EventType;
  private detail: i32;
  private capture: i32;
  private openFlag: i32;
  start: i32;
  /** For the owner's use: the last period in which the episode's condition held. */
  lastSeen: i32;

  reset(type: EventType, detail: i32): void {
    this.type = type;
    this.detail = detail;
    this.openFlag = 0;
    this.lastSeen = 0;
  }

  @inline get isOpen(): bool {
    return this.openFlag !== 0;
  }

  open(start: i32, capture: i32): void {
    this.openFlag = 1;
    this.start = start;
    this.capture = capture;
    write(this.type, this.detail, start, STILL_OPEN, capture);
  }

  close(end: i32): void {
    this.openFlag = 0;
    noteEvent(this.type, this.detail, this.start, end, this.capture);
  }
}

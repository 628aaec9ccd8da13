import { fields, note } from "../card/timeline";
import { BeatField, BeatLabel, BeatPacing } from "../contract/beats";
import { NoteKind } from "../contract/card";

/** A beat on its way down the chain. */
@unmanaged
export class Beat {
  /** The R peak. */
  period: i32;
  label: BeatLabel;
  pacing: BeatPacing;
}

export function noteBeat(beat: Beat): void {
  fields.set(BeatField.Label, beat.label);
  fields.set(BeatField.Pacing, beat.pacing);
  note(NoteKind.Beat, beat.period, BeatField.Pacing + 1);
}

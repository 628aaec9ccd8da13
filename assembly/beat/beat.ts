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
  /** The learned template that it matched, from 1, or 0. */
  template: i32;
  /** The QRS begins this long before `period`, and lasts `widthPeriods`. */
  onsetPeriods: i32;
  widthPeriods: i32;
  /** Whether the QRS is wide or blunt, which is surer than its width alone. */
  isBroad: bool;
  /** No heart has been made out yet, so it may come of putting the electrodes on. */
  isDoubtful: bool;
  /** Its shape code: see `shape.ts`. */
  shape: i32;
}

export function noteBeat(beat: Beat): void {
  fields.set(BeatField.Label, beat.label);
  fields.set(BeatField.Pacing, beat.pacing);
  fields.set(BeatField.Template, beat.template);
  fields.set(BeatField.OnsetPeriods, beat.onsetPeriods);
  fields.set(BeatField.WidthPeriods, beat.widthPeriods);
  fields.set(BeatField.Shape, beat.shape);
  note(NoteKind.Beat, beat.period, BeatField.Shape + 1);
}

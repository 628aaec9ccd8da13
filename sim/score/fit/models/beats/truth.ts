// What a case's labels say to each kind of question. `undefined` is that they do not say.

import { indexFrom, type Timed } from "../../../../../host/base/search.js";
import type { Mark } from "../../../../../host/formats/labels/mark.js";
import { BEAT_WINDOW_SECONDS, classOf } from "../../../ec57/beats.js";
import { type Labelling, labellingOfMarks } from "../../../ec57/labelling.js";
import { hasSinusRhythm } from "../../../rhythm-labels.js";
import type { Case } from "./cases.js";

function nearest<T extends Timed>(items: readonly T[], seconds: number): T | undefined {
  const at = indexFrom(items, seconds);
  const isBefore =
    at === items.length || seconds - items[at - 1]?.seconds < items[at].seconds - seconds;
  const item = items[isBefore ? at - 1 : at];
  return Math.abs(item?.seconds - seconds) <= BEAT_WINDOW_SECONDS ? item : undefined;
}

export class Truth {
  private readonly beats: readonly (Mark & { readonly kind: string })[];
  private readonly labelling: Labelling;

  constructor(private readonly own: Case) {
    const marks = own.marks ?? [];
    this.beats = marks.flatMap((mark) =>
      classOf(mark.symbol) ? { ...mark, kind: mark.symbol } : [],
    );
    this.labelling = labellingOfMarks(marks, own.card.durationSeconds);
  }

  /** The beat's class, or `O` for an artefact. Every beat of a normal record is taken for `N`. */
  kindAt(seconds: number): string | undefined {
    if (this.own.isNormal) return "N";
    if (!this.hasBeatsAt(seconds)) return undefined;
    const label = nearest(this.beats, seconds);
    return label ? classOf(label.symbol) : "O";
  }

  /** Whether there is a sinus rhythm for a beat to be early in. */
  hasSinusRhythm(seconds: number): boolean {
    const { atrialFibrillation, atrialFlutter } = this.labelling;
    if (atrialFibrillation.touches(seconds) || atrialFlutter.touches(seconds)) return false;
    if (this.own.database !== "svdb" || this.own.form === "retimed") return true;
    return hasSinusRhythm(this.beats, indexFrom(this.beats, seconds));
  }

  /** Short records may leave their first and last beat without a label. */
  private hasBeatsAt(seconds: number): boolean {
    const { marks, card } = this.own;
    const isInside = seconds > 0.5 && seconds < card.durationSeconds - 0.5;
    return !!marks && isInside && !this.labelling.ventricularFibrillation.touches(seconds);
  }
}

// What a case's labels say to each kind of question. `undefined` is that they do not say.

import { indexFrom, type Timed } from "../../../../../host/base/search.js";
import { median } from "../../../../../host/base/statistics.js";
import type { SpanSet } from "../../../../../host/desk/analysis/spans.js";
import type { Mark } from "../../../../../host/formats/labels/mark.js";
import { BEAT_WINDOW_SECONDS, classOf } from "../../../ec57/beats.js";
import { type Labelling, labellingOfMarks } from "../../../ec57/labelling.js";
import { type Case, KINDS_LABELLED } from "./cases.js";

/** A wave further than this from a label, but within EC57's window, is neither plainly it nor not. */
const ON_BEAT_SECONDS = 0.09;
/** A row of beats has a rhythm if this share of its time has. */
const MOSTLY = 0.8;
/** No sinus rhythm of an adult changes by this share from beat to beat, over so many to each side. */
const UNMARKED = { step: 0.09, beats: 12 };
const RHYTHMS_LABELLED = ["mitdb", "cpsc2021", "edb", "nstdb"];

function nearest<T extends Timed>(items: readonly T[], seconds: number): T | undefined {
  const at = indexFrom(items, seconds);
  const isBefore =
    at === items.length || seconds - items[at - 1]?.seconds < items[at].seconds - seconds;
  const item = items[isBefore ? at - 1 : at];
  return Math.abs(item?.seconds - seconds) <= BEAT_WINDOW_SECONDS ? item : undefined;
}

export function isMostlyIn(spans: SpanSet, start: number, end: number): boolean | undefined {
  const share = spans.secondsWithin(start, end) / (end - start);
  return share > 1 - MOSTLY && share < MOSTLY ? undefined : share >= MOSTLY;
}

export class Truth {
  private readonly beats: readonly Mark[];
  private readonly labelling: Labelling;

  constructor(private readonly own: Case) {
    const marks = own.marks ?? [];
    this.beats = marks.filter(({ symbol }) => classOf(symbol));
    this.labelling = labellingOfMarks(marks, own.card.durationSeconds);
  }

  isStampedRightly(seconds: number): boolean | undefined {
    if (!this.hasBeatsAt(seconds)) return undefined;
    const label = nearest(this.beats, seconds);
    // Of two stamps on one beat, the nearer is right.
    const stamp = label && nearest(this.own.card.beats, label.seconds);
    return label !== undefined && stamp === nearest(this.own.card.beats, seconds);
  }

  isBeat(seconds: number): boolean | undefined {
    if (!this.hasBeatsAt(seconds)) return undefined;
    const label = nearest(this.beats, seconds);
    if (!label) return false;
    return Math.abs(label.seconds - seconds) < ON_BEAT_SECONDS || undefined;
  }

  /** The beat's class, or `O` for an artefact. Every beat of a normal record is taken for `N`. */
  kindAt(seconds: number): string | undefined {
    const { database, recordClass } = this.own;
    if (recordClass === "N") return "N";
    if (!KINDS_LABELLED.includes(database) || !this.hasBeatsAt(seconds)) return undefined;
    const label = nearest(this.beats, seconds);
    return label ? classOf(label.symbol) : "O";
  }

  isFibrillation(start: number, end: number): boolean | undefined {
    const { database, recordClass } = this.own;
    if (recordClass) return recordClass === "A";
    const { atrialFibrillation, atrialFlutter, ventricularFibrillation } = this.labelling;
    if (atrialFlutter.touches(start, end) || ventricularFibrillation.touches(start, end))
      return undefined;
    if (RHYTHMS_LABELLED.includes(database) || this.own.form === "retimed")
      return isMostlyIn(atrialFibrillation, start, end);
    // SVDB has no rhythm labels, but where it has both sinus and early beats it has no fibrillation.
    const kinds = this.beats
      .slice(indexFrom(this.beats, start), indexFrom(this.beats, end))
      .map(({ symbol }) => classOf(symbol));
    const early = kinds.filter((kind) => kind === "S").length;
    return database === "svdb" && early > 0 && early < MOSTLY * kinds.length ? false : undefined;
  }

  /** Whether there is a sinus rhythm for a beat to be early in. */
  hasSinusRhythm(seconds: number): boolean {
    const { atrialFibrillation, atrialFlutter } = this.labelling;
    if (atrialFibrillation.touches(seconds) || atrialFlutter.touches(seconds)) return false;
    if (this.own.database !== "svdb" || this.own.form === "retimed") return true;
    // SVDB does not mark its fibrillation, but labels the beats of it `N`.
    const at = indexFrom(this.beats, seconds);
    const near = this.beats.slice(Math.max(at - UNMARKED.beats, 0), at + UNMARKED.beats);
    const steps = near.slice(2).map((beat, before) => {
      const [first, second] = [near[before], near[before + 1]];
      const isNormal = [first, second, beat].every(({ symbol }) => symbol === "N");
      return isNormal
        ? Math.abs((beat.seconds - second.seconds) / (second.seconds - first.seconds) - 1)
        : Number.NaN;
    });
    return !(median(steps) > UNMARKED.step);
  }

  /** Short records may leave their first and last beat without a label. */
  private hasBeatsAt(seconds: number): boolean {
    const { marks, card } = this.own;
    const isInside = seconds > 0.5 && seconds < card.durationSeconds - 0.5;
    return !!marks && isInside && !this.labelling.ventricularFibrillation.touches(seconds);
  }
}

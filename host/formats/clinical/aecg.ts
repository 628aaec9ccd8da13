// HL7's annotated ECG (aECG), as its implementation guide (Brown and Badilini 2005) describes it.

import { InputError } from "../../base/errors.js";
import type { Warn } from "../signal-file.js";
import { DAY_SECONDS, dayNumber, type StartTime } from "../start-time.js";
import type { Trace } from "../traces.js";
import { millivoltsPer, rateOfInterval, secondsPer } from "../units.js";
import { parseTimestamp, type Study, standardLead } from "./study.js";
import { type Element, findAll, within } from "./xml.js";

function codeOf(element: Element): string {
  return findAll(element, "code")[0]?.attributes.code ?? "";
}

/** A quantity's attributes, from a sequence's value. */
function quantityOf(sequence: Element | undefined, name: string): Element["attributes"] {
  return findAll(sequence, "value", name)[0]?.attributes ?? {};
}

/** An interval's start, or else the one time that is given. */
function effectiveTimeOf(element: Element): StartTime | undefined {
  return [["low"], ["center"], []]
    .map((path) => parseTimestamp(findAll(element, "effectiveTime", ...path)[0]?.attributes.value))
    .find(Boolean);
}

function secondsBetween(from: StartTime | undefined, to: StartTime | undefined): number {
  if (!from?.date || !to?.date) return 0;
  const days = Number(dayNumber(to.date)) - Number(dayNumber(from.date)) || 0;
  return days * DAY_SECONDS + to.seconds - from.seconds;
}

function digitsOf(file: string, sequence: Element): Float32Array {
  const [digits] = findAll(sequence, "value", "digits");
  if (!digits) {
    const cause = `${codeOf(sequence)} has no <digits>; samples in another file or encoding are not read`;
    throw new InputError(file, cause, sequence.line);
  }
  const values = new Float32Array(Math.ceil(digits.text.length / 2));
  let count = 0;
  for (const [word] of digits.text.matchAll(/[^\s,]+/g)) {
    values[count] = Number(word);
    if (Number.isNaN(values[count++]) && !/^(nan|null)$/i.test(word))
      throw new InputError(file, `"${word.slice(0, 40)}" in <digits> is not a number`, digits.line);
  }
  return values.slice(0, count);
}

function traceOf(
  file: string,
  sequence: Element,
  timing: Pick<Trace, "rateHz" | "startSeconds">,
): Trace {
  const code = codeOf(sequence);
  const lead = code.replace(/^MDC_(ECG_(LEAD|ELEC_POTL)_)?/i, "");
  const [scale, origin] = [quantityOf(sequence, "scale"), quantityOf(sequence, "origin")];
  const unit = scale.unit ?? "";
  const ratio = Number(millivoltsPer(origin.unit ?? "")) / Number(millivoltsPer(unit)) || 1;
  const [step, zero] = [Number(scale.value ?? 1), Number(origin.value ?? 0) * ratio];
  const digits = digitsOf(file, sequence);
  return {
    ...timing,
    name: standardLead(lead) ?? (lead.slice(0, 40) || "lead"),
    unit,
    isEcg: /^MDC_ECG_/i.test(code) || undefined,
    fault:
      step !== 0 && Number.isFinite(step + zero) ? undefined : "its scale or origin is no number",
    length: digits.length,
    read: (first, count) => digits.slice(first, first + count).map((digit) => zero + step * digit),
  };
}

/** The series under a `derivation`, such as the representative beats, are not looked at. */
export function aecgStudy(file: string, root: Element, warn: Warn): Study {
  const rhythms = findAll(root, "component", "series").filter(
    (series) => !/BEAT|MEDIAN/i.test(codeOf(series)),
  );
  let start: StartTime | undefined;
  const traces = rhythms.flatMap((series) =>
    findAll(series, "component", "sequenceSet").flatMap((set) => {
      const sequences = findAll(set, "component", "sequence");
      const time = sequences.find((sequence) => /^TIME_/i.test(codeOf(sequence)));
      const [head, increment] = [quantityOf(time, "head"), quantityOf(time, "increment")];
      const stamp = parseTimestamp(head.value);
      const base = stamp ?? effectiveTimeOf(series) ?? effectiveTimeOf(root);
      const lateSeconds =
        head.unit && !stamp ? Number(head.value) * Number(secondsPer(head.unit)) : 0;
      start ??= base;
      const timing = {
        rateHz: rateOfInterval(increment.value ?? "", Number(secondsPer(increment.unit ?? "s"))),
        startSeconds: secondsBetween(start, base) + (lateSeconds || 0),
      };
      return sequences.flatMap((sequence) =>
        sequence === time ? [] : traceOf(file, sequence, timing),
      );
    }),
  );
  if (rhythms.length > 1)
    warn(`${file} holds ${rhythms.length} rhythm series; each is placed at its own time`);
  const identifiers = [...within(root)]
    .filter(({ name }) => name === "trialSubject")
    .slice(0, 1)
    .flatMap((subject) => [...within(subject)])
    .flatMap(({ text, attributes }) => [text, attributes.extension]);
  return { kind: "HL7 aECG", traces, start, identifiers };
}

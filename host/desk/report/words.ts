// Figures and times as the report writes them, whatever the machine's locale.

import type { Card } from "../../card/card.js";
import { formatClock } from "../drawing/time.js";

/** Stands for a figure that could not be had. */
export const ABSENT = "–";

export function number(value: number | null, decimals = 0): string {
  if (value === null || !Number.isFinite(value)) return ABSENT;
  const [whole, fraction] = Math.abs(value).toFixed(decimals).split(".");
  const sign = Number(value.toFixed(decimals)) < 0 ? "−" : "";
  return sign + whole.replace(/\B(?=(\d{3})+$)/g, ",") + (fraction ? `.${fraction}` : "");
}

export function quantity(value: number | null, unit: string, decimals = 0): string {
  const text = number(value, decimals);
  return text === ABSENT ? text : `${text}${/^%?$/.test(unit) ? "" : "\u00a0"}${unit}`;
}

/** Rounding never turns a few into none, or nearly all into all. */
export function share(percent: number): string {
  if (percent > 0 && percent < 0.1) return "<0.1%";
  if (percent > 99.9 && percent < 100) return ">99.9%";
  return `${Number(percent.toFixed(1))}%`;
}

/** The share of something that is known to be there, though its percentage was rounded to 0. */
export function shareOfSome(percent: number): string {
  return share(Math.max(percent, Number.MIN_VALUE));
}

/** `1 pause`, `1,204 pauses`. */
export function counted(count: number, noun: string): string {
  return `${number(count)} ${noun}${count === 1 ? "" : "s"}`;
}

/** `a`, `a and b`, `a, b and c`, of the items that are there. */
export function listed(items: readonly (string | false)[], conjunction = "and"): string {
  const present = items.filter(Boolean);
  const last = present.pop() || "";
  return present.length > 0 ? `${present.join(", ")} ${conjunction} ${last}` : last;
}

export function clock({ label }: Card, seconds: number): string {
  return formatClock(seconds, { startTime: label.startTime }).replaceAll(" ", "\u00a0");
}

/** What was recorded. A card's folder is left out, so that its report is the same anywhere. */
export function subjectOf({ label, name }: Card): string {
  return label.source ?? name.replace(/^.*[\\/]/s, "");
}

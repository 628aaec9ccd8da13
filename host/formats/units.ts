// Units of voltage and of time, as files spell them.

export const MILLIVOLTS_PER = { uV: 0.001, mV: 1, V: 1000 } as const;

export type VoltageUnit = keyof typeof MILLIVOLTS_PER;

const SPELLINGS: readonly (readonly [RegExp, number])[] = [
  [/^(m|mill?i-? ?)v(olts?)?$|^мв$/, MILLIVOLTS_PER.mV],
  // A micro sign that went through the wrong code page becomes one or two other characters.
  [/^(u|mc|mi[ck]ro-? ?|[^ -~]{1,2}|\?{1,2})v(olts?)?$|^мкв$/, MILLIVOLTS_PER.uV],
  [/^v(olts?)?$|^в$/, MILLIVOLTS_PER.V],
  [/^(n|nano-? ?)v(olts?)?$/, 1e-6],
];

/** `undefined` for anything but a voltage. */
export function millivoltsPer(unit: string): number | undefined {
  const spelling = unit.trim().toLowerCase();
  return SPELLINGS.find(([pattern]) => pattern.test(spelling))?.[1];
}

/** Whether a unit says no more than that the samples are numbers. */
export function isUnstated(unit: string): boolean {
  return /^(|-+|\?+|a\.?u\.?|n\.?u\.?|n\/?a|none|unknown|raw|adc|adus?|lsb|bits?|counts?|units?)$/i.test(
    unit.trim(),
  );
}

const TIME_UNITS: readonly (readonly [RegExp, number])[] = [
  [/^(s|secs?|seconds?|sek(unden)?|с|сек)$/i, 1],
  [/^(ms|msecs?|millis(ec(ond)?s?)?|мс)$/i, 1e-3],
  [/^([uµμ]s(ecs?)?|micros(ec(ond)?s?)?|мкс)$/i, 1e-6],
  [/^(ns|nsecs?|nanos(ec(ond)?s?)?)$/i, 1e-9],
  [/^(mins?|minutes?)$/i, 60],
  [/^(h|hrs|hours?)$/i, 3600],
];

/** `undefined` for anything but a unit of time. */
export function secondsPer(unit: string): number | undefined {
  return TIME_UNITS.find(([pattern]) => pattern.test(unit))?.[1];
}

/** The rate of samples so far apart. An interval of 0.00277778 s is 360 Hz, rounded. */
export function rateOfInterval(figure: string, unitSeconds: number): number | undefined {
  const rateHz = 1 / (Number(figure) * unitSeconds);
  const rounded = 1 / Math.round(rateHz) / unitSeconds;
  const decimals = Math.min(figure.split(".")[1]?.length ?? 0, 20);
  const isWhole = decimals > 2 && Number(rounded.toFixed(decimals)) === Number(figure);
  if (!(rateHz > 0 && rateHz < Infinity)) return undefined;
  return isWhole ? Math.round(rateHz) : Number(rateHz.toPrecision(12));
}

// Units of voltage, as files spell them.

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

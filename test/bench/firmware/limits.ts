// The firmware's budget. A test fails when a limit is passed; an aim is only reported.

const KIB = 1024;

export const BUDGET = {
  instructionsPerSecond: { limit: 1_300_000, aim: 650_000 },
  worst32Ms: { limit: 200_000 },
  ramBytes: { limit: 48 * KIB, aim: 32 * KIB },
  moduleBytes: { limit: 48 * KIB, aim: 32 * KIB },
  recordAgainstFlac: { limit: 1, aim: 0.9 },
};

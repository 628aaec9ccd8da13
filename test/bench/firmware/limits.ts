// The firmware's budget. A test fails when a limit is passed; an aim is only reported.

const KIB = 1024;

export const BUDGET = {
  instructionsPerSecond: { limit: 650_000, aim: 430_000 },
  withOneConverter: { limit: 800_000, aim: 550_000 },
  picoCyclesPerSecond: { limit: 4_000_000, aim: 2_500_000 },
  worst32Ms: { limit: 200_000 },
  ramBytes: { limit: 48 * KIB, aim: 40 * KIB },
  moduleBytes: { limit: 56 * KIB, aim: 48 * KIB },
  recordAgainstFlac: { limit: 1, aim: 0.9 },
};

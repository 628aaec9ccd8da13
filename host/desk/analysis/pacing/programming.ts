// How a pacemaker is programmed, and the `--pacemaker` text that says so.

import { UsageError } from "../../../base/errors.js";

/** NBG codes: the chamber paced, the chamber sensed, and the response to sensing. */
export const MODES = ["AAI", "AOO", "VVI", "VOO", "VDD", "DDD", "DDI", "DOO"] as const;
export type Mode = (typeof MODES)[number];

export type PacedChamber = "atrial" | "ventricular";

const LETTERS: Record<PacedChamber, string> = { atrial: "A", ventricular: "V" };

export function paces(mode: Mode, chamber: PacedChamber): boolean {
  return mode[0] === "D" || mode[0] === LETTERS[chamber];
}

export function senses(mode: Mode, chamber: PacedChamber): boolean {
  return mode[1] === "D" || mode[1] === LETTERS[chamber];
}

/** Whether a sensed P wave starts the AV delay. */
export function tracks(mode: Mode): boolean {
  return mode[2] === "D";
}

/** What the user knows of the pacemaker. */
export interface Programming {
  readonly mode: Mode;
  readonly hasRateResponse: boolean;
  readonly lowerRateBpm?: number;
  readonly upperRateBpm?: number;
  readonly avDelayMs?: number;
  readonly hysteresisBpm?: number;
  /** The lower rate at night or at rest. */
  readonly sleepRateBpm?: number;
}

const SETTINGS = {
  upper: { key: "upperRateBpm", least: 60, greatest: 220 },
  av: { key: "avDelayMs", least: 30, greatest: 400 },
  hysteresis: { key: "hysteresisBpm", least: 20, greatest: 180 },
  sleep: { key: "sleepRateBpm", least: 25, greatest: 180 },
} as const;
const LOWER_RATE = { least: 25, greatest: 180 };

function numberOf(name: string, text: string, range: typeof LOWER_RATE): number {
  const value = /^\d+(\.\d+)?$/.test(text) ? Number(text) : Number.NaN;
  if (value >= range.least && value <= range.greatest) return value;
  throw new UsageError(
    `--pacemaker: ${name} must be a number from ${range.least} to ${range.greatest}, not "${text}"`,
  );
}

/** Reads `MODE[:LOWER_RATE][,NAME=VALUE]...`, such as `DDDR:60,upper=130,av=180`. */
export function parseProgramming(text: string): Programming {
  const [head, ...extras] = text.split(",").map((part) => part.trim());
  const [, code = "", lower] = /^([^:]*)(?::(.*))?$/s.exec(head) ?? [];
  const mode = MODES.find((name) => name === code.toUpperCase().replace(/(?<=...)R$/, ""));
  if (!mode) {
    throw new UsageError(
      `--pacemaker: "${code}" is not a mode; write MODE:LOWER_RATE, such as VVI:60, with one of ${MODES.join(", ")} and an R after it for rate response`,
    );
  }
  let programming: Programming = {
    mode,
    hasRateResponse: code.length > mode.length,
    lowerRateBpm: lower === undefined ? undefined : numberOf("the lower rate", lower, LOWER_RATE),
  };
  for (const extra of extras) {
    const [name, ...value] = extra.split("=");
    if (!Object.hasOwn(SETTINGS, name)) {
      const names = Object.keys(SETTINGS).join(", ");
      throw new UsageError(`--pacemaker: "${name}" is not a setting; there are ${names}`);
    }
    const setting = SETTINGS[name as keyof typeof SETTINGS];
    programming = { ...programming, [setting.key]: numberOf(name, value.join("="), setting) };
  }
  const { lowerRateBpm, upperRateBpm = Infinity, hysteresisBpm = 0, sleepRateBpm } = programming;
  if (lowerRateBpm && (upperRateBpm < lowerRateBpm || hysteresisBpm > lowerRateBpm))
    throw new UsageError("--pacemaker: the lower rate must lie between hysteresis and upper");
  if (sleepRateBpm && !(sleepRateBpm <= Number(lowerRateBpm)))
    throw new UsageError(
      "--pacemaker: sleep needs a lower rate at or above it, as in DDD:60,sleep=50",
    );
  return programming;
}

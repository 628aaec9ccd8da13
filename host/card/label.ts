// The label: what the host tells the card's reader about a recording, as JSON in one block.

import { BODY_BYTES } from "../../assembly/contract/card.js";

export interface CardLabel {
  readonly leads: readonly string[];
  /** The name of what was recorded. */
  readonly source?: string;
  /** The rate of a recording that was played in, which bounds what it can hold of a pulse. */
  readonly sourceRateHz?: number;
  /** As in `Recording`. */
  readonly startTime?: string;
  readonly detector?: string;
  /** The version of the package whose firmware wrote the card. */
  readonly firmware?: string;
}

/** Long names are shortened until the label fits its block. */
export function encodeLabel(label: CardLabel): Uint8Array {
  for (let length = 120; ; length = Math.floor(length * 0.8)) {
    const text = JSON.stringify(label, (key, value: unknown) =>
      typeof value === "string" && key !== "startTime"
        ? [...value].slice(0, length).join("")
        : value,
    );
    const bytes = new TextEncoder().encode(text);
    if (bytes.length <= BODY_BYTES || length === 0) return bytes;
  }
}

function parseObject(bytes: Uint8Array | undefined): Record<string, unknown> {
  try {
    return { ...JSON.parse(new TextDecoder().decode(bytes)) };
  } catch {
    return {};
  }
}

/** A board may write any label or none, so whatever is absent or malformed gets a default. */
export function decodeLabel(bytes: Uint8Array | undefined, leadCount: number): CardLabel {
  const { leads, source, sourceRateHz, startTime, detector, firmware } = parseObject(bytes);
  const text = (value: unknown) => (typeof value === "string" && value !== "" ? value : undefined);
  const names: unknown[] = Array.isArray(leads) ? leads : [];
  return {
    leads: Array.from({ length: leadCount }, (_, lead) => text(names[lead]) ?? `lead ${lead + 1}`),
    source: text(source),
    sourceRateHz: typeof sourceRateHz === "number" && sourceRateHz > 0 ? sourceRateHz : undefined,
    startTime: text(startTime)?.match(/^(\d{4}-\d\d-\d\dT)?\d\d:\d\d:\d\d(\.\d+)?$/)?.[0],
    detector: text(detector),
    firmware: text(firmware),
  };
}

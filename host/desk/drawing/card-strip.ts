// A span of a card as a strip for print.

import { SLOW_RATE_HZ } from "../../../assembly/contract/signal.js";
import type { Card } from "../../card/card.js";
import { cardPieces } from "./card-pieces.js";
import type { Markup } from "./markup.js";
import { STANDARD_MM_PER_MV, STANDARD_MM_PER_SECOND } from "./paper.js";
import { drawStrip, MARGIN_PX, ROWS_PX, type Strip } from "./strip.js";
import { PX_PER_MM } from "./surface.js";
import { SvgSurface } from "./svg.js";
import { PAPER } from "./theme.js";
import { formatClock, formatDuration } from "./time.js";

export interface CardStripOptions {
  readonly startSeconds: number;
  /** The strip is 10 mm wider than its signal: 7 s at 25 mm/s make 185 mm, which fits A4. */
  readonly seconds: number;
  /** The height of each lead's lane. */
  readonly leadMm?: number;
  /** For each lead, as `levelMv` in `StripLead`. */
  readonly levelsMv?: readonly (number | undefined)[];
  readonly mmPerMv?: number;
  readonly mmPerSecond?: number;
}

/** `found` is the card itself, or the desk's analysis of it. */
export function cardStripSvg(
  card: Card,
  found: Pick<Strip, "beats" | "pulses" | "events">,
  options: CardStripOptions,
): Markup {
  const { startSeconds, seconds, leadMm = 25 } = options;
  const { mmPerMv = STANDARD_MM_PER_MV, mmPerSecond = STANDARD_MM_PER_SECOND } = options;
  const { startTime } = card.label;
  const first = Math.floor(startSeconds * SLOW_RATE_HZ);
  const leads = cardPieces(card, first, Math.ceil(seconds * SLOW_RATE_HZ) + 2).map(
    (pieces, lead) => ({ name: card.leads[lead], pieces, levelMv: options.levelsMv?.[lead] }),
  );
  const width = MARGIN_PX + seconds * mmPerSecond * PX_PER_MM;
  const height = ROWS_PX + leads.length * leadMm * PX_PER_MM;
  const surface = new SvgSurface(width, height);
  const { beats, pulses, events } = found;
  drawStrip(
    surface,
    { x: 0, y: 0, width, height },
    { startSeconds, startTime, leads, beats, pulses, events },
    { mmPerSecond, mmPerMv, theme: PAPER },
  );
  const from = formatClock(startSeconds, { startTime });
  return surface.toMarkup(`ECG: ${formatDuration(seconds)} from ${from}`);
}

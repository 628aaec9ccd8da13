import { clamp } from "../../../base/numbers.js";
import type { Span } from "../../../card/events.js";
import { laneLevelMv } from "../../drawing/strip.js";
import { PX_PER_MM } from "../../drawing/surface.js";
import type { Piece } from "../../drawing/trace.js";

/** A lead keeps its level until the best one is this share of a lane away. */
const SLACK = 0.06;

/** The level for a lane of a moving picture, which must not bob with each beat that enters it. */
export function steadyLevelMv(
  lastMv: number | undefined,
  pieces: readonly Piece[],
  span: Span,
  lanePx: number,
  mmPerMv: number,
): number {
  const best = laneLevelMv(pieces, span, lanePx, mmPerMv);
  const slack = (SLACK * lanePx) / (mmPerMv * PX_PER_MM);
  if (lastMv === undefined || Math.abs(lastMv - best) > 2 * slack) return best;
  return clamp(lastMv, best - slack, best + slack);
}

// Tells whether a file's lines hold runs of samples, and whether those are packets or leads.

import { MAX_CHANNELS } from "../../limits.js";
import type { Warn } from "../../signal-file.js";
import { innerLines, type Text } from "../lines.js";
import { packetLayout, rowLayout } from "./across.js";
import { listLayout } from "./lists.js";
import { asLeads, asPackets, holdsSamples } from "./rewrite.js";
import { type Layout, LONG_RUN, numbersOf, type Parts } from "./runs.js";
import { areSimultaneous, isRising, isSuccessive } from "./succession.js";

const TELLING_ROWS = 4000;
/** More rows than this, each short enough to be a packet, are no set of leads. */
const MAX_LEAD_ROWS = 16;

function isLong(line: string): boolean {
  return (
    (line.slice(0, 40 * LONG_RUN).match(/(?<![\p{L}\d_])\d+(\.\d+)?/gu)?.length ?? 0) >= LONG_RUN
  );
}

/** Whether a few long rows are leads side by side rather than packets. */
function areLeads(first: readonly Parts[]): boolean {
  const heads = first.map(({ runs }) => numbersOf(runs[0]));
  if (heads.length === 1 || heads[0].length > MAX_CHANNELS) return true;
  if (heads.length > MAX_LEAD_ROWS) return false;
  // Beats fall at the same place in a row now and then, but not in every row.
  const signals = heads.filter((head) => !isRising(head));
  const alike = signals.filter((head) => areSimultaneous(signals[0], head));
  return signals.length < heads.length || alike.length > 0.75 * signals.length;
}

/** `undefined` if each sample has its row already. */
export function unrolled(text: Text, head: readonly string[], warn: Warn): Text | undefined {
  const figures = head.filter(holdsSamples);
  // Settings beside a long row are few.
  const long = figures.length > LONG_RUN ? [] : figures.filter(isLong);
  const rows = long.length > 0 ? long : innerLines(figures, TELLING_ROWS);
  if (rows.length === 0) return undefined;
  const opening = (layout: Layout): Parts[] => rows.slice(0, LONG_RUN).map(layout.partsOf);
  const lists = listLayout(head, rows);
  const whole = long.length > 0 && (lists ?? rowLayout(head, rows));
  if (whole && areLeads(opening(whole))) return asLeads(text, whole, warn);
  const isSound = lists && isSuccessive(opening(lists).map(({ runs }) => numbersOf(runs[0])));
  const packets = isSound ? lists : packetLayout(head, rows);
  if (!packets) return undefined;
  if (!isSound)
    warn(
      `${text.name}: took the numbers along each row for successive samples of ${packets.runNames.length} lead(s)`,
    );
  return asPackets(text, packets, opening(packets));
}

// Model-labelled spikes for MIT-BIH's paced beats. Of a pulse, its tapes kept only a kink before the QRS.

import { SLOW_RATE_HZ } from "../../../../../../assembly/contract/signal.js";
import { greatest } from "../../../../../../host/base/lists.js";
import { median } from "../../../../../../host/base/statistics.js";
import type { Card } from "../../../../../../host/card/card.js";
import { around } from "../../../../../../host/desk/analysis/spans.js";
import type { Mark } from "../../../../../../host/formats/labels/mark.js";
import { between, type Labels, REACH_SECONDS } from "../labels.js";

/** In periods from the beat's label: where its kink is sought, and how far from the usual place it may be. */
const SOUGHT = { before: 30, after: 2, slack: 3 };
/** The usual place is that of so many beats to either side. */
const NEIGHBOURS = 10;

export function markKinks(labels: Labels, card: Card, marks: readonly Mark[]): void {
  const leads = card.readRecord(0, card.periods);
  const bendAt = (at: number): number =>
    Math.hypot(...leads.map((counts) => counts[at - 1] - 2 * counts[at] + counts[at + 1]));
  const offsets = Array.from(
    { length: SOUGHT.before + SOUGHT.after },
    (_, at) => at - SOUGHT.before,
  );
  const paced = marks.filter(({ symbol }) => symbol === "/" || symbol === "f");
  const places = paced.map(({ seconds }) => Math.round(seconds * SLOW_RATE_HZ));
  const kinks = places.map((place) => Number(greatest(offsets, (at) => bendAt(place + at))));
  for (const [at, { seconds, symbol }] of paced.entries()) {
    labels.mark("spike", "unknown", between(seconds - 0.16, seconds + 0.06));
    const usual = median(kinks.slice(Math.max(at - NEIGHBOURS, 0), at + NEIGHBOURS));
    if (symbol !== "/" || Math.abs(kinks[at] - usual) > SOUGHT.slack) continue;
    labels.mark(
      "spike",
      "yes",
      around((places[at] + kinks[at]) / SLOW_RATE_HZ, REACH_SECONDS.spike),
    );
  }
}

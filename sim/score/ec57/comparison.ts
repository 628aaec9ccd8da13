// All of EC57's comparisons of one record.

import type { Span } from "../../../host/card/events.js";
import { count } from "../counting.js";
import { type Confusion, confusionOf, pairBeats } from "./beats.js";
import { compareEpisodes, EPISODE_KINDS, type EpisodeKind } from "./episodes.js";
import type { Labelling } from "./labelling.js";
import type { Matches } from "./matches.js";
import { compareRuns, type Origin, type RunKind } from "./runs.js";

export type Measure = `${Origin}${RunKind}` | `${EpisodeKind}${"Episodes" | "Seconds"}`;

/** The time that the test calls unreadable, and the reference's beats that it missed there. */
export interface Shutdown {
  readonly seconds: number;
  readonly missedBeats: number;
  readonly missedVentricularBeats: number;
}

export interface Comparison {
  readonly confusion: Confusion;
  readonly matches: Record<Measure, Matches>;
  readonly shutdown: Shutdown;
}

export function compare(
  reference: Labelling,
  test: Labelling,
  rateHz: number,
  period: Span,
): Comparison {
  const pairs = pairBeats(
    reference.marks,
    test.marks,
    rateHz,
    period.startSeconds,
    period.endSeconds,
  );
  const lost = pairs.filter((pair) => pair.test === "O" && test.shutdown.touches(pair.seconds));
  const named = (prefix: string, parts: Record<string, Matches>): [string, Matches][] =>
    Object.entries(parts).map(([name, matches]) => [prefix + name, matches]);
  const origins: Origin[] = ["ventricular", "supraventricular"];
  return {
    confusion: confusionOf(pairs),
    matches: Object.fromEntries([
      ...origins.flatMap((origin) => named(origin, compareRuns(reference, test, origin, period))),
      ...EPISODE_KINDS.flatMap((kind) =>
        named(kind, compareEpisodes(reference, test, kind, period)),
      ),
    ]) as Comparison["matches"],
    shutdown: {
      seconds: test.shutdown.secondsWithin(period.startSeconds, period.endSeconds),
      missedBeats: lost.length,
      missedVentricularBeats: count(lost, (pair) => pair.reference === "V"),
    },
  };
}

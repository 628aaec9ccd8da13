// AV block and ST episodes in numbers, from the account's events.

import { greatest } from "../../../base/lists.js";
import { figure } from "../../../base/statistics.js";
import type { CardEvent } from "../../../card/events.js";
import { SpanSet } from "../spans.js";
import type { BlockKind } from "./block.js";

interface Extent {
  readonly count: number;
  readonly seconds: number | null;
}

export interface BlockSummary extends Extent {
  readonly secondDegree: Extent;
  readonly twoToOne: Extent;
  readonly complete: Extent;
}

interface StPeak {
  readonly lead: string;
  readonly mv: number;
  readonly atSeconds: number;
}

/** Each lead's episodes count, and their time counts once. */
export interface StSummary extends Extent {
  readonly greatestDepression: StPeak | null;
  readonly greatestElevation: StPeak | null;
}

function extentOf(episodes: readonly CardEvent[]): Extent {
  return { count: episodes.length, seconds: figure(new SpanSet(episodes).seconds) };
}

export function summariseBlock(events: readonly CardEvent[]): BlockSummary {
  const episodes = events.filter(({ type }) => type === "av-block");
  const ofKind = (kind: BlockKind): Extent =>
    extentOf(episodes.filter((event) => event.kind === kind));
  return {
    ...extentOf(episodes),
    secondDegree: ofKind("second-degree"),
    twoToOne: ofKind("two-to-one"),
    complete: ofKind("complete"),
  };
}

export function summariseSt(events: readonly CardEvent[], leads: readonly string[]): StSummary {
  const episodes = events.filter(({ type }) => type === "st-episode");
  const peaks = episodes.flatMap(({ lead = 0, peak }) =>
    peak ? { lead: leads[lead], mv: peak.mv, atSeconds: peak.seconds } : [],
  );
  const furthest = (sign: number): StPeak | null =>
    greatest(
      peaks.filter(({ mv }) => sign * mv > 0),
      ({ mv }) => sign * mv,
    );
  return {
    ...extentOf(episodes),
    greatestDepression: furthest(-1),
    greatestElevation: furthest(1),
  };
}

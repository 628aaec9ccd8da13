// All that decides what the viewer shows, and its form in the address after `#`.

import { clamp } from "../../../base/numbers.js";
import { STANDARD_MM_PER_MV, STANDARD_MM_PER_SECOND } from "../../drawing/paper.js";
import type { CardFacts } from "../data/protocol.js";

export interface Point {
  readonly seconds: number;
  readonly millivolts: number;
}

export interface Calipers {
  /** From 0. */
  readonly lead: number;
  readonly from: Point;
  readonly to: Point;
}

export const PAGES = ["signal", "families", "findings", "report"] as const;

export interface View {
  readonly page: (typeof PAGES)[number];
  /** The middle of the window, so that a link shows the same moment on a screen of any width. */
  readonly seconds: number;
  readonly mmPerSecond: number;
  readonly mmPerMv: number;
  /** From 0, in order, and at least one. */
  readonly leads: readonly number[];
  readonly filter: string;
  /** The detector whose stages are shown. */
  readonly detector?: string;
  readonly calipers?: Calipers;
  /** In order. */
  readonly bookmarks: readonly number[];
}

export const GAINS_MM_PER_MV = [1, 2.5, 5, 10, 20, 40, 80];
/** Here a capture's samples stand 3 mm apart. */
export const FASTEST_MM_PER_SECOND = 3200;

/** A tenth of a millisecond, and of a microvolt, is finer than any sample. */
const brief = (...values: number[]): string =>
  values.map((one) => Number(one.toFixed(4))).join(",");

/** What is at its default is left out. */
export function hashOf(view: View, facts: CardFacts): string {
  const fieldsOf = ({ calipers, ...rest }: View): Record<string, string | undefined> => ({
    t: brief(rest.seconds),
    speed: String(Number(rest.mmPerSecond.toPrecision(5))),
    gain: brief(rest.mmPerMv),
    leads: brief(...rest.leads.map((lead) => lead + 1)),
    filter: rest.filter,
    stages: rest.detector,
    calipers:
      calipers &&
      brief(
        calipers.lead + 1,
        ...[calipers.from, calipers.to].flatMap((at) => [at.seconds, at.millivolts]),
      ),
    bookmarks: brief(...rest.bookmarks),
    page: rest.page,
  });
  const defaults = fieldsOf(viewOf("", facts));
  const changed = Object.entries(fieldsOf(view)).filter(
    ([name, text]) => name === "t" || text !== defaults[name],
  );
  return `#${changed.map((field) => field.join("=")).join("&")}`;
}

/** Anyone may have written the address, so whatever is absent or unusable gets its default. */
export function viewOf(hash: string, facts: CardFacts): View {
  const fields = new URLSearchParams(hash.replace(/^#/, ""));
  const numbers = (name: string): number[] =>
    (fields.get(name) ?? "").split(",").map(Number.parseFloat).filter(Number.isFinite);
  const onCard = (seconds: number): number => clamp(seconds, 0, facts.durationSeconds);
  const allLeads = facts.label.leads.map((_, lead) => lead);
  const leads = allLeads.filter((lead) => numbers("leads").includes(lead + 1));
  const [speed] = numbers("speed");
  const [number, fromSeconds, fromMv, toSeconds, toMv] = numbers("calipers");
  const hasCalipers = allLeads.includes(number - 1) && toMv !== undefined;
  return {
    page: PAGES.find((page) => page === fields.get("page")) ?? PAGES[0],
    seconds: onCard(numbers("t")[0] ?? 0),
    mmPerSecond: speed > 0 ? Math.min(speed, FASTEST_MM_PER_SECOND) : STANDARD_MM_PER_SECOND,
    mmPerMv: GAINS_MM_PER_MV.find((gain) => gain === numbers("gain")[0]) ?? STANDARD_MM_PER_MV,
    leads: leads.length > 0 ? leads : allLeads,
    filter: (facts.filters.find(({ name }) => name === fields.get("filter")) ?? facts.filters[0])
      .name,
    detector: facts.detectors.find(({ name }) => name === fields.get("stages"))?.name,
    calipers: hasCalipers
      ? {
          lead: number - 1,
          from: { seconds: onCard(fromSeconds), millivolts: fromMv },
          to: { seconds: onCard(toSeconds), millivolts: toMv },
        }
      : undefined,
    bookmarks: [...new Set(numbers("bookmarks").map(onCard))].sort((a, b) => a - b),
  };
}

// AV block, the P waves of a pause, and ST episodes, in words.

import type { CardEvent } from "../../card/events.js";
import type { Analysis } from "../analysis/analyse.js";
import { BLOCK_KINDS, type BlockKind } from "../analysis/episodes/block.js";
import { summariseSt } from "../analysis/episodes/summary.js";
import { SpanSet } from "../analysis/spans.js";
import { type Content, html } from "../drawing/markup.js";
import { formatDuration } from "../drawing/time.js";
import { clock, counted, listed } from "./words.js";

const KIND_WORDS: Readonly<Record<string, string>> = {
  complete: "complete",
  "two-to-one": "2:1",
  "second-degree": "second degree",
  "p-waves": "P waves go on",
  "no-p-waves": "no P waves",
};

function deviation(mv: number): string {
  return `${mv > 0 ? "elevation" : "depression"} of ${Math.abs(mv).toFixed(2)} mV`;
}

/** What an event's `kind` and `peak` say, if it has them. */
export function kindInWords({ kind = "", peak }: CardEvent): string | undefined {
  return peak ? deviation(peak.mv) : KIND_WORDS[kind];
}

/** Its rank among events of its type, before its length is looked at. */
export function gravityOf({ kind, peak }: CardEvent): number {
  const degree = BLOCK_KINDS.indexOf(kind as BlockKind);
  return peak ? Math.abs(peak.mv) : degree < 0 ? 0 : BLOCK_KINDS.length - degree;
}

function extent(episodes: readonly CardEvent[]): string {
  return `${formatDuration(new SpanSet(episodes).seconds)} in ${counted(episodes.length, "episode")}`;
}

/** The lines of the synopsis. There are none without an episode: P waves and ST may be unreadable. */
export function conductionLines({ card, events }: Analysis): [string, Content][] {
  const lines: [string, Content][] = [];
  const blocks = events.filter(({ type }) => type === "av-block");
  const degrees = [...BLOCK_KINDS, undefined].map((kind) => {
    const own = blocks.filter((event) => event.kind === kind);
    return (
      own.length > 0 && `${KIND_WORDS[kind ?? ""] ?? "of no stated degree"} for ${extent(own)}`
    );
  });
  if (blocks.length > 0)
    lines.push(["Block", html`<strong>AV block</strong>: ${listed(degrees)}.`]);
  const st = summariseSt(events, card.leads);
  const peaks = listed(
    [st.greatestElevation, st.greatestDepression].map(
      (peak) =>
        peak !== null && `${deviation(peak.mv)} in ${peak.lead} at ${clock(card, peak.atSeconds)}`,
    ),
  );
  const time = formatDuration(st.seconds ?? 0);
  if (st.count > 0)
    lines.push([
      "ST",
      html`<strong>${counted(st.count, "ST episode")}</strong> over ${time}${peaks && `, with ${peaks}`}.`,
    ]);
  return lines;
}

// Calipers: the time and the voltage between two points of a lead.

import { clamp } from "../../../base/numbers.js";
import { firstIndex } from "../../../base/search.js";
import { type Box, type Surface, textWidthPx } from "../../drawing/surface.js";
import { faint, PAPER, TYPE_PX } from "../../drawing/theme.js";
import { formatDuration } from "../../drawing/time.js";
import type { Lane } from "./lane.js";
import type { Calipers } from "./view.js";
import type { Viewer } from "./viewer.js";

/** An interval in this range may be a heartbeat's, so its rate is worth giving. */
const BEAT_SECONDS = { least: 0.2, greatest: 10 };
const GRIP_PX = 10;

export function describeCalipers({ from, to }: Calipers): string {
  const seconds = Math.abs(to.seconds - from.seconds);
  const isShort = seconds < BEAT_SECONDS.greatest;
  const millis = (seconds * 1000).toFixed(seconds < 0.1 ? 1 : 0);
  return [
    isShort ? `${millis} ms` : formatDuration(seconds),
    isShort && seconds >= BEAT_SECONDS.least && `${Math.round(60 / seconds)}/min`,
    `${Number((to.millivolts - from.millivolts).toFixed(2))} mV`,
  ]
    .filter(Boolean)
    .join(" · ");
}

export function drawCalipers(surface: Surface, paper: Box, lane: Lane, calipers: Calipers): void {
  const [[x0, y0], [x1, y1]] = [lane.placeOf(calipers.from), lane.placeOf(calipers.to)];
  const pen = { colour: PAPER.accent, widthPx: 1 };
  const between = { ...paper, x: Math.min(x0, x1), width: Math.abs(x1 - x0) };
  surface.fill(between, faint(PAPER.accent, 0.06));
  surface.rules(between, [x0, x1], [y0, y1], pen);
  for (const [x, y] of [
    [x0, y0],
    [x1, y1],
  ])
    surface.fill({ x: x - 3, y: y - 3, width: 6, height: 6 }, PAPER.accent);

  if (between.x > paper.x + paper.width || between.x + between.width < paper.x) return;
  const text = describeCalipers(calipers);
  const width = textWidthPx(text, TYPE_PX.label);
  const x = clamp((x0 + x1 - width) / 2, paper.x, paper.x + paper.width - width);
  surface.fill({ x, y: paper.y - 17, width, height: 17 }, PAPER.accent);
  const style = {
    colour: PAPER.panel,
    sizePx: TYPE_PX.label,
    isBold: true,
    anchor: "middle",
  } as const;
  surface.text(text, x + width / 2, paper.y - 5, style);
}

/** The calipers that a press begins to drag by their `to` end: the present ones if it is on a leg. */
export function gripCalipers(
  lanes: readonly Lane[],
  present: Calipers | undefined,
  x: number,
  y: number,
): Calipers {
  const held = lanes.find(({ lead }) => lead === present?.lead);
  if (present && held) {
    const [fromPx, toPx] = [present.from, present.to].map((end) =>
      Math.abs(held.placeOf(end)[0] - x),
    );
    if (toPx <= Math.min(fromPx, GRIP_PX)) return present;
    if (fromPx <= GRIP_PX) return { ...present, from: present.to, to: present.from };
  }
  const lane = lanes.find(({ box }) => y < box.y + box.height) ?? lanes[lanes.length - 1];
  return { lead: lane.lead, from: lane.pointAt(x, y), to: lane.pointAt(x, y) };
}

/** New calipers span the two beats in the middle of the window, or else a fifth of it. */
export function toggleCalipers(viewer: Viewer, [lane]: readonly Lane[]): void {
  const { beats, scale, middleSeconds, view } = viewer;
  const next = firstIndex(beats.length, (at) => beats[at].seconds > middleSeconds);
  const [first, end] = scale.indicesOf(beats);
  const reach = (scale.endSeconds - scale.startSeconds) / 10;
  const ends =
    next > first && next < end && !viewer.isFar
      ? [beats[next - 1].seconds, beats[next].seconds]
      : [middleSeconds - reach, middleSeconds + reach];
  const [from, to] = ends.map((seconds) => ({
    seconds,
    millivolts: lane.pointAt(0, lane.box.y + lane.box.height / 5).millivolts,
  }));
  viewer.history.amend({ calipers: view.calipers ? undefined : { lead: lane.lead, from, to } });
}

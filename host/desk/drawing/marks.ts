// What was found, drawn beside the signal: beat labels, pulse markers and event spans.

import { clamp } from "../../base/numbers.js";
import type { Beat } from "../../card/beats.js";
import type { CardEvent } from "../../card/events.js";
import type { Pulse } from "../../card/pulses.js";
import { BEAT_LOOKS, eventTitle, SEVERITIES, type Severity, severityOf } from "./legend.js";
import { type Box, type Surface, textWidthPx } from "./surface.js";
import { faint, type Theme, TYPE_PX } from "./theme.js";
import type { TimeScale } from "./time-scale.js";

export type BeatMark = Pick<Beat, "seconds" | "label">;
export type PulseMark = Pick<Pulse, "seconds" | "chamber">;

/** A place to draw marks: a row of a surface, on a time scale. */
export interface Row {
  readonly surface: Surface;
  readonly box: Box;
  readonly scale: TimeScale;
  readonly theme: Theme;
}

/** Below this speed, letters would overlap at 120 beats a minute. */
const LETTERS_PX_PER_SECOND = 18;
/** The room between two beats in which their interval can be written. */
const INTERVAL_PX = 44;
/** A longer time between two labels is a hole in the record, not an interval. */
const LONGEST_INTERVAL_SECONDS = 10;

/** With no room for letters, each column that holds an ectopic beat gets a tick. */
export function drawEctopicTicks(
  { surface, box, scale, theme }: Row,
  beats: readonly BeatMark[],
): void {
  const columns = { S: new Set<number>(), V: new Set<number>() };
  const [from, to] = scale.indicesOf(beats);
  for (let at = from; at < to; at++) {
    const { label, seconds } = beats[at];
    if (label === "S" || label === "V") columns[label].add(Math.round(scale.xOf(seconds)));
  }
  const height = box.height / 2;
  for (const [half, label] of (["S", "V"] as const).entries()) {
    const pen = { colour: theme[BEAT_LOOKS[label].colour], widthPx: 1 };
    surface.rules({ ...box, y: box.y + half * height, height }, [...columns[label]], [], pen);
  }
}

/** Each beat's letter, and between them the interval in ms. */
export function drawBeats(row: Row, beats: readonly BeatMark[]): void {
  const { surface, box, scale, theme } = row;
  if (scale.pxPerSecond < LETTERS_PX_PER_SECOND) {
    drawEctopicTicks(row, beats);
    return;
  }
  const y = box.y + box.height - 4;
  const [from, to] = scale.indicesOf(beats);
  for (let at = from; at < to; at++) {
    const { seconds, label } = beats[at];
    const { letter, colour } = BEAT_LOOKS[label];
    const style = { sizePx: TYPE_PX.label, anchor: "middle", colour: theme[colour] } as const;
    surface.text(letter, scale.xOf(seconds), y, { ...style, isBold: true });
    const interval = seconds - (beats[at - 1]?.seconds ?? -Infinity);
    const middle = scale.xOf(seconds - interval / 2);
    const fits = interval * scale.pxPerSecond >= INTERVAL_PX && middle > box.x + INTERVAL_PX / 4;
    if (fits && interval < LONGEST_INTERVAL_SECONDS) {
      const note = { ...style, sizePx: TYPE_PX.note, colour: theme.muted };
      surface.text((interval * 1000).toFixed(0), middle, y, note);
    }
  }
}

const CHAMBER_LETTERS = { atrial: "A", ventricular: "V", unknown: "?" } as const;
/** Below this speed, the letters of an atrial pulse and its ventricular one would overlap. */
const CHAMBER_PX_PER_SECOND = 70;

/** A tick at each pulse's leading edge, with its chamber's letter where there is room. */
export function drawPulses(
  { surface, box, scale, theme }: Row,
  pulses: readonly PulseMark[],
): void {
  if (scale.pxPerSecond < LETTERS_PX_PER_SECOND) return;
  const shown = pulses.slice(...scale.indicesOf(pulses));
  const xs = shown.map((pulse) => scale.xOf(pulse.seconds));
  surface.rules({ ...box, height: 5 }, xs, [], { colour: theme.paced, widthPx: 1.5 });
  if (scale.pxPerSecond < CHAMBER_PX_PER_SECOND) return;
  const style = { colour: theme.paced, sizePx: TYPE_PX.note, anchor: "middle" } as const;
  for (const [at, { chamber }] of shown.entries())
    surface.text(CHAMBER_LETTERS[chamber], xs[at], box.y + 15, style);
}

/** An instant, or a short event seen from afar, is still this wide. */
const LEAST_EVENT_PX = 2;
/** A longer event would only stain the whole strip. */
const TINTED_SECONDS = 10;
/** The title of an event that begins with another is pushed along, but no further than this. */
const TITLE_PUSH_PX = 260;
/** A title that would stand over more time than this, and outreach its event, misleads. */
const TITLE_COVERS_SECONDS = 1200;

interface Bar {
  readonly event: CardEvent;
  readonly severity: Severity;
  readonly x: number;
  readonly width: number;
}

/** Of events of one type that fall on the same pixels, the first stands for all. */
function barsOf({ box, scale }: Row, events: readonly CardEvent[]): Bar[] {
  const reached = new Map<string, number>();
  return events.flatMap((event) => {
    if (event.endSeconds < scale.startSeconds || event.startSeconds > scale.endSeconds) return [];
    const x = Math.max(scale.xOf(event.startSeconds), box.x);
    const width = Math.max(
      Math.min(scale.xOf(event.endSeconds), box.x + box.width) - x,
      LEAST_EVENT_PX,
    );
    if (x + width < (reached.get(event.type) ?? 0) + 1) return [];
    reached.set(event.type, x + width);
    return [{ event, severity: severityOf(event.type), x, width }];
  });
}

function drawTitles({ surface, box, scale, theme }: Row, bars: readonly Bar[]): void {
  const right = box.x + box.width;
  const isFar = scale.pxPerSecond < LETTERS_PX_PER_SECOND;
  const gravest = SEVERITIES.find((one) => bars.some(({ severity }) => severity === one));
  const titledTo = new Map<string, number>();
  let freeX = box.x;
  for (const { event, severity, x, width } of bars) {
    const title = eventTitle(event.type);
    const titlePx = textWidthPx(title, TYPE_PX.label);
    // From afar there is room for few titles, and each stands over much more than its event.
    const isWorthIt = severity === gravest && titlePx < TITLE_COVERS_SECONDS * scale.pxPerSecond;
    if (isFar && width < titlePx && !isWorthIt) continue;
    const titleX = clamp(x, freeX, right - titlePx);
    const lastX = Math.min(x + (isFar ? 0 : TITLE_PUSH_PX), right - titlePx);
    if (titleX > lastX || x < (titledTo.get(event.type) ?? 0)) continue;
    freeX = titleX + titlePx + 6;
    titledTo.set(event.type, freeX);
    const style = { colour: theme[severity], sizePx: TYPE_PX.label, isBold: true };
    surface.text(title, titleX, box.y + box.height - 6, style);
  }
}

/** A bar and a title in the row for each event, and a tint over `paper`. No word hides the signal. */
export function drawEvents(row: Row, paper: Box, events: readonly CardEvent[]): void {
  const { surface, box, scale, theme } = row;
  const bars = barsOf(row, events);
  const gravestLast = bars.toSorted(
    (a, b) => SEVERITIES.indexOf(b.severity) - SEVERITIES.indexOf(a.severity),
  );
  for (const { event, severity, x, width } of gravestLast) {
    const isShort = event.endSeconds - event.startSeconds <= TINTED_SECONDS;
    if (isShort && scale.pxPerSecond >= LETTERS_PX_PER_SECOND)
      surface.fill({ ...paper, x, width }, faint(theme[severity], 0.07));
    surface.fill({ x, y: box.y + box.height - 3, width, height: 3 }, theme[severity]);
  }
  drawTitles(row, bars);
}

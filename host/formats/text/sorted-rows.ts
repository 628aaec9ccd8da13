// Rows in the order of their stamps, for radio packets that came late or came twice.

import { commonest, countEach } from "../../base/lists.js";
import { firstIndex } from "../../base/search.js";
import { quantileOf } from "../../base/statistics.js";
import { share } from "./dialect.js";
import type { RowSource } from "./rows.js";

/** Neighbouring rows with one stamp, or one row with its own. */
interface Packet {
  time: number;
  /** Row after row, each with its stamp first. */
  values: number[];
}

/** In the stamps' own unit. */
export interface Spacing {
  /** From one stamp to the next. */
  readonly step: number;
  /** A stamp that goes back by no more than this is only jittered. */
  readonly jitter: number;
  /** How many rows share a stamp as a rule, where a packet of just so many may be a repeat. */
  readonly rows?: number;
}

/** A packet may come so many stamps late. Further back, the clock was set. */
const WINDOW_PACKETS = 1 << 15;
const WINDOW_NUMBERS = 1 << 22;
/** A packet may belong before the first by so many stamps. */
const OPENING_PACKETS = 2048;
/** So many samples that vary do not come again by chance. */
const LEAST_TELLING_ROWS = 8;
const MAX_COPIES = 4;
/** A lone stamp so many steps from the place that its neighbours leave it is wrong, not its row. */
const WRONG_STEPS = 4;

/** From a column's first stamps, in any order. */
export function spacingOf(stamps: readonly number[]): Spacing {
  const known = stamps.filter(Number.isFinite);
  const counts = countEach(known);
  const sorted = [...counts.keys()].sort((a, b) => a - b);
  const steps = sorted.slice(1).map((time, at) => time - sorted[at]);
  const step = quantileOf(steps, 0.5);
  const stray = quantileOf(
    steps.map((found) => Math.abs(found - step)),
    0.75,
  );
  const isScrambled = stray > step / 4 && share(known, (time, at) => time < known[at - 1]) > 0.1;
  const jitter = isScrambled ? Infinity : Math.max(step / 2, 4 * stray);
  return { step, jitter, rows: commonest(counts.values()) };
}

export class SortedRows implements RowSource {
  readonly values: Float64Array;
  /** In rows: those that were put back in their place, and those that were dropped as repeats. */
  moved = 0;
  dropped = 0;
  /** Stamps that twice the usual rows or more share, and those of them that are not repeats. */
  readonly crowded = { all: 0, distinct: 0 };
  private readonly packets: Iterator<Packet>;
  private packet: readonly number[] = [];
  private at = 0;

  /** The source's first column is the stamp. Rows are the same if all the others are. */
  constructor(
    private readonly source: RowSource,
    private readonly spacing: Spacing,
  ) {
    this.values = new Float64Array(source.values.length);
    this.packets = this.sorted(this.mended(this.gathered()));
  }

  next(): boolean {
    if (this.at === this.packet.length) {
      const next = this.packets.next();
      if (next.done) return false;
      this.packet = next.value.values;
      this.at = 0;
    }
    for (let column = 0; column < this.values.length; column++)
      this.values[column] = this.packet[this.at++];
    return true;
  }

  private rowsIn({ values }: Packet): number {
    return values.length / this.values.length;
  }

  private *gathered(): Generator<Packet> {
    const { source } = this;
    let packet: Packet | undefined;
    while (source.next()) {
      const time = source.values[0];
      const isSame = time === packet?.time || Number.isNaN(time);
      if (!packet || !isSame || packet.values.length > WINDOW_NUMBERS) {
        if (packet) yield this.once(packet);
        packet = { time, values: [] };
      }
      for (const value of source.values) packet.values.push(value);
    }
    if (packet) yield this.once(packet);
  }

  /** Without the copies of a packet that came straight after it. */
  private once(packet: Packet): Packet {
    const { values } = packet;
    const width = this.values.length;
    const rows = this.rowsIn(packet);
    if (rows === 1) return packet;
    const usual = this.spacing.rows;
    const isCrowded = usual !== undefined && rows >= 2 * usual;
    const isFlat = values.every(
      (value, at) => at % width === 0 || Object.is(value, values[at % width]),
    );
    for (let copies = MAX_COPIES; copies > 1; copies--) {
      const each = rows / copies;
      const isTelling =
        each === usual || (Number.isInteger(each) && each >= LEAST_TELLING_ROWS && !isFlat);
      if (!isTelling || !values.every((value, at) => Object.is(value, values[at % (each * width)])))
        continue;
      this.dropped += rows - each;
      this.crowded.all += Number(isCrowded);
      return { ...packet, values: values.slice(0, each * width) };
    }
    this.crowded.all += Number(isCrowded);
    this.crowded.distinct += Number(isCrowded);
    return packet;
  }

  /** A lone row with a wrong stamp is sorted by the one that it should have had. */
  private *mended(packets: Iterable<Packet>): Generator<Packet> {
    const { step, jitter } = this.spacing;
    let before = Number.NaN;
    let held: Packet | undefined;
    for (const packet of packets) {
      if (held) {
        const isBetween = Math.abs(packet.time - before - 2 * step) <= Math.min(jitter, step);
        const isAstray = Math.abs(held.time - before - step) > WRONG_STEPS * step;
        if (isBetween && isAstray && this.rowsIn(held) === 1) held.time = before + step;
        before = held.time;
        yield held;
      }
      held = packet;
    }
    if (held) yield held;
  }

  /** Whether a packet that came late finds room before `window[place]`. */
  private fits(window: readonly Packet[], place: number, { time }: Packet): boolean {
    const { step } = this.spacing;
    if (place > 0) return window[place].time - window[place - 1].time > 1.5 * step;
    return window.length < OPENING_PACKETS && window[0].time - time < OPENING_PACKETS * step;
  }

  private *sorted(packets: Iterable<Packet>): Generator<Packet> {
    const { step, jitter } = this.spacing;
    let window: Packet[] = [];
    let numbers = 0;
    // Packets that have been seen before, unless what follows shows that the clock was set back.
    let repeats: Packet[] = [];
    const dropRepeats = (): void => {
      for (const repeat of repeats) this.dropped += this.rowsIn(repeat);
      if (repeats.length > 0) repeats = [];
    };
    for (const packet of packets) {
      const { time, values } = packet;
      let place = window.length;
      if (
        time < window[place - 1]?.time - jitter ||
        (time === window[place - 1]?.time && repeats.length > 0)
      ) {
        place = firstIndex(window.length, (at) => window[at].time > time - step / 4);
        place = Math.min(place, window.length - 1);
        const twin = window[place];
        const isTaken = twin.time < time + step / 4;
        const isRepeat =
          isTaken &&
          twin.values.length === values.length &&
          values.every(
            (value, at) => at % this.values.length === 0 || Object.is(value, twin.values[at]),
          );
        if (isRepeat) {
          if (repeats.push(packet) > WINDOW_PACKETS) dropRepeats();
          continue;
        }
        if (isTaken || !this.fits(window, place, packet)) {
          yield* window;
          [window, repeats, numbers] = [repeats, [], 0];
          place = window.length;
        } else this.moved += this.rowsIn(packet);
      }
      dropRepeats();
      if (place === window.length) window.push(packet);
      else window.splice(place, 0, packet);
      numbers += values.length;
      if (window.length > 2 * WINDOW_PACKETS || numbers > 2 * WINDOW_NUMBERS) {
        yield* window.splice(0, Math.ceil(window.length / 2));
        numbers /= 2;
      }
    }
    dropRepeats();
    yield* window;
  }
}

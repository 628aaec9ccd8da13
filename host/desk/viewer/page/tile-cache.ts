// The tiles that the page holds. Drawing never waits: it takes what is here, and asks for the rest.

import { SLOW_RATE_HZ } from "../../../../assembly/contract/signal.js";
import { secondsOf } from "../../../card/notes.js";
import type { Pulse } from "../../../card/pulses.js";
import type { TimeScale } from "../../drawing/time-scale.js";
import type { Piece } from "../../drawing/trace.js";
import { showProblem } from "../../web/page/dom.js";
import {
  bucketPeriods,
  FILTER_LEVEL,
  LEVEL_RATIO,
  type Tile,
  TOP_LEVEL,
  tilePeriods,
} from "../data/protocol.js";
import { ask } from "./api.js";

/** About 20 MB. */
const KEPT_TILES = 400;
/** Few requests at once, so that a fast pan does not queue tiles that it has already left behind. */
const REQUESTS_AT_ONCE = 2;

type Address = { readonly level: number; readonly index: number; readonly filter: string };

interface Part {
  readonly leads: readonly (readonly Piece[])[];
  readonly pulses: readonly Pulse[];
}

export interface Signal extends Part {
  readonly level: number;
  /** False while some of it is missing, or stands in from another level. */
  readonly isWhole: boolean;
}

const keyOf = ({ level, index, filter }: Address): string =>
  `${level} ${index} ${level <= FILTER_LEVEL ? filter : ""}`;

const tileSeconds = (level: number): number => secondsOf(tilePeriods(level));

function partOf({ leads, pulses }: Tile): Part {
  const unpack = ({ microvolts, ...timing }: Tile["leads"][0][0]): Piece => ({
    ...timing,
    millivolts: Float32Array.from(microvolts, (value) => (value ?? Number.NaN) / 1000),
  });
  return { leads: leads.map((pieces) => pieces.map(unpack)), pulses };
}

function crop(piece: Piece, startSeconds: number, endSeconds: number): Piece {
  const [from, to] = [startSeconds, endSeconds].map((seconds) =>
    Math.max(Math.ceil((seconds - piece.startSeconds) * piece.rateHz), 0),
  );
  return {
    startSeconds: piece.startSeconds + from / piece.rateHz,
    rateHz: piece.rateHz,
    millivolts: piece.millivolts.subarray(from, to),
  };
}

export class TileCache {
  /** In order of their last use. */
  private readonly tiles = new Map<string, Part>();
  /** The tiles that have been asked for and need not be again, whether or not they came. */
  private readonly asked = new Set<string>();
  private wanted: Address[] = [];
  private requests = 0;

  constructor(
    private readonly leadCount: number,
    private readonly durationSeconds: number,
    private readonly onArrival: () => void,
  ) {}

  /** The server knows more now. What is held is still drawn until its successor comes. */
  refresh(): void {
    this.asked.clear();
    this.onArrival();
  }

  signalOn(scale: TimeScale, filter: string): Signal {
    // The coarsest level that still has a bucket for each pixel.
    let level = 0;
    while (level < TOP_LEVEL && bucketPeriods(level + 1) <= SLOW_RATE_HZ / scale.pxPerSecond)
      level++;
    const [first, last, final] = [scale.startSeconds, scale.endSeconds, Infinity].map((seconds) =>
      Math.floor(Math.min(seconds, this.durationSeconds) / tileSeconds(level)),
    );
    const at = (index: number): Address => ({ level, index, filter });
    const shown = Array.from({ length: last - first + 1 }, (_, step) => at(first + step));
    const beside = [last + 1, first - 1].filter((index) => index >= 0 && index <= final).map(at);
    this.wanted = [...shown, ...beside];
    this.fetchWanted();

    const parts = shown.flatMap((address) => this.held(address) ?? this.standIns(address));
    return {
      level,
      isWhole: shown.every((address) => this.held(address)),
      leads: Array.from({ length: this.leadCount }, (_, lead) =>
        parts.flatMap((part) => part.leads[lead]),
      ),
      pulses: parts.flatMap((part) => part.pulses),
    };
  }

  private held(address: Address): Part | undefined {
    const key = keyOf(address);
    const part = this.tiles.get(key);
    if (part && this.tiles.delete(key)) this.tiles.set(key, part);
    return part;
  }

  /** In a zoom, the level that was just left fills in for a tile that has not come. */
  private standIns({ level, index, filter }: Address): Part[] {
    const parent = this.held({ level: level + 1, index: Math.floor(index / LEVEL_RATIO), filter });
    if (parent) {
      const [start, end] = [index, index + 1].map((edge) => edge * tileSeconds(level));
      const leads = parent.leads.map((pieces) => pieces.map((piece) => crop(piece, start, end)));
      return [{ leads, pulses: [] }];
    }
    return Array.from({ length: LEVEL_RATIO }, (_, child) =>
      this.held({ level: level - 1, index: index * LEVEL_RATIO + child, filter }),
    ).filter((part) => part !== undefined);
  }

  private fetchWanted(): void {
    for (const address of this.wanted) {
      if (this.requests < REQUESTS_AT_ONCE && !this.asked.has(keyOf(address)))
        void this.fetch(address);
    }
  }

  private async fetch(address: Address): Promise<void> {
    this.asked.add(keyOf(address));
    this.requests++;
    try {
      this.tiles.set(keyOf(address), partOf(await ask("tile", address)));
      const [oldest] = this.tiles.keys();
      if (this.tiles.size > KEPT_TILES && this.tiles.delete(oldest)) this.asked.delete(oldest);
    } catch (error) {
      showProblem(error);
    }
    this.requests--;
    this.fetchWanted();
    this.onArrival();
  }
}

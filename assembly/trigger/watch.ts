// Turns one rule's matches into events. Matches that overlap are one event.

import * as capture from "../capture/capture";
import { Episode } from "../card/events";
import { EventType } from "../contract/events";
import { NEVER_CAPTURE } from "../contract/program";
import { SLOW_RATE_HZ } from "../contract/signal";
import { BEAT_BITS, evaluate, isAboutIntervals, SHOWN_BY_SILENCE } from "./evaluate";
import * as rhythm from "./rhythm";
import { Rule } from "./table";

/** The `lastSeen` of an event that lasts as long as the present silence. */
const END_OF_SILENCE = i32.MAX_VALUE;

@unmanaged
export class Watch extends Episode {
  /** The rule asks for no capture before this period. */
  private nextCapture: i32;

  begin(index: i32): void {
    this.reset(EventType.Rule, index);
    this.nextCapture = 0;
  }

  /** Opens an event from `start`, or joins the open one if that reaches so far. */
  private cover(rule: Rule, start: i32, now: i32): void {
    if (this.isOpen && start <= this.lastSeen) return;
    this.end(now);
    const spacing = rule.spacingSeconds;
    const number = spacing !== NEVER_CAPTURE && now >= this.nextCapture ? capture.request(now) : 0;
    if (number !== 0) this.nextCapture = now + spacing * SLOW_RATE_HZ;
    this.open(max(start, this.lastSeen), number);
  }

  judgeBeat(rule: Rule): void {
    const now = rhythm.beatAt(0).period;
    if (this.lastSeen === END_OF_SILENCE) this.end(now);
    let shown = evaluate(rule.whenCode, rule.reach);
    if (shown !== 0) this.cover(rule, firstShown(shown), now);
    if (!this.isOpen) return;
    shown |= evaluate(rule.whileCode, rule.reach);
    if (shown !== 0) {
      this.lastSeen = max(this.lastSeen, rhythm.beatAt(ctz(beatsOf(shown))).period);
    } else if (rhythm.known >> rule.reach !== 0) {
      // No later match can reach back to the event.
      if (rhythm.beatAt(rule.reach).period >= this.lastSeen) this.end(now);
    }
  }

  /** The silence from `start` has passed a limit at `now`. */
  judgeSilence(rule: Rule, start: i32, now: i32): void {
    const shown = evaluate(rule.whenCode, rule.reach);
    if ((shown & SHOWN_BY_SILENCE) === 0) return;
    this.cover(rule, (shown & BEAT_BITS) === 0 ? start : firstShown(shown), now);
    this.lastSeen = END_OF_SILENCE;
  }

  /** Closes the event, if there is one: at its last beat, or at `now` if it is a silence. */
  end(now: i32): void {
    if (!this.isOpen) return;
    this.lastSeen = min(this.lastSeen, now);
    this.close(this.lastSeen);
  }
}

/** A condition that no beat shows is put down to the latest. */
function beatsOf(shown: i32): i32 {
  return max(shown & BEAT_BITS, 1);
}

/** An interval begins at the beat before the one that it leads to. */
function firstShown(shown: i32): i32 {
  const age = 31 - clz(beatsOf(shown)) + i32(isAboutIntervals);
  return rhythm.beatAt(min(age, popcnt(rhythm.known) - 1)).period;
}

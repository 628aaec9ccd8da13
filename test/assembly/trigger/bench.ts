// Plays lists of beats to the triggers, a second late, as a detector would.

import { Attachment, Status } from "../../../assembly/contract/abi";
import { BLOCK_BYTES } from "../../../assembly/contract/card";
import { joinBytes, memorySource } from "../../../host/base/bytes";
import { Card } from "../../../host/card/card";
import { compileProbe } from "../../support/probe";

const probe = await compileProbe(new URL("triggers.probe.ts", import.meta.url));
const LAG = 250;
const periodOf = (seconds) => Math.round(seconds * 250);

/** Beats from text such as "N N V:0.5 N": each has a label and, after a colon, its interval. */
export function beatsOf(text, usualSeconds = 0.8) {
  let seconds = 0;
  return text
    .trim()
    .split(/\s+/)
    .map((word) => {
      const [label, interval = usualSeconds] = word.split(":");
      seconds += Number(interval);
      return { seconds: periodOf(seconds) / 250, label };
    });
}

export function accepts(table) {
  probe.reset();
  for (const byte of table) probe.attachByte(Attachment.Program, byte);
  return probe.begin() === Status.Ok;
}

/** The events as `[type, start, end]`. `blind` lists spans as `[from, to]`, in seconds too. */
export function eventsOf(table, beats, { blind = [], seconds = beats.at(-1).seconds + 0.4 } = {}) {
  if (!accepts(table)) throw new Error("the firmware refused the table");
  const blocks = [];
  const drain = () => {
    for (; probe.blocksWaiting() > 0; probe.releaseBlock())
      blocks.push(new Uint8Array(probe.memory.buffer, probe.blockAddress(), BLOCK_BYTES).slice());
  };
  const spans = [...blind, [seconds, Infinity]].map((span) => span.map(periodOf));
  let [blindStart, lastBlind] = [-1, -1];
  for (let now = 0, next = 0; now < periodOf(seconds) + 2 * LAG; now++) {
    // It takes the detector a while to see that it is blind.
    const span = spans.find(([from, to]) => now >= from + LAG / 2 && now < to);
    if (span) [blindStart, lastBlind] = [span[0], now];
    for (; next < beats.length && periodOf(beats[next].seconds) <= now - LAG; next++) {
      const { label, pacing = 0, shape = 0, widthMs = 80, pulses = 0 } = beats[next];
      const period = periodOf(beats[next].seconds);
      for (let pulse = pulses; pulse > 0; pulse--) probe.givePulse(period - 5 * pulse);
      probe.giveBeat(period, "NSVFQ/f".indexOf(label), pacing, shape, widthMs / 4);
    }
    probe.pass(now, now - LAG, lastBlind, blindStart);
    drain();
  }
  probe.end(periodOf(seconds));
  drain();
  const { events } = new Card(memorySource("probe", joinBytes(blocks)));
  // The probe's clock runs on past the end, which the reader takes for a gap.
  return events
    .filter((event) => event.type !== "gap")
    .map((event) => [event.type, event.startSeconds, event.endSeconds]);
}

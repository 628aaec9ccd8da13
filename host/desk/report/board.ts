// What the board measured of itself: its converter's clock, and each lead's gain and noise.

import type { Card } from "../../card/card.js";
import { hasPassed } from "../../card/self-test.js";
import { type Content, html } from "../drawing/markup.js";
import { formatDuration } from "../drawing/time.js";
import { type Fact, note, table, wide } from "./parts.js";
import { counted, quantity } from "./words.js";

/** A board that keeps restarting makes a test each time. */
const MAX_ROWS = 12;

export function clockFact({ clock: { errorPercent, isCorrected } }: Card): Fact | false {
  if (errorPercent === undefined) return false;
  const error = `${Math.abs(errorPercent).toFixed(2)}% ${errorPercent > 0 ? "fast" : "slow"}`;
  return ["Converter's clock", isCorrected ? `${error}; corrected` : "agrees with the crystal"];
}

export function selfTestTable({ selfTests, leads }: Card): Content {
  if (selfTests.length === 0) return false;
  const rows = selfTests
    .slice(0, MAX_ROWS)
    .map((test) => [
      leads[test.lead],
      test.seconds > 0 ? `after ${formatDuration(test.seconds)}` : "at the start",
      `${test.chip ?? "Converter"}, channel ${test.channel}`,
      `${(100 * test.gain).toFixed(1)}%`,
      quantity(test.noiseMicrovolts, "µV", 1),
      quantity(test.usualNoiseMicrovolts, "µV", 1),
      hasPassed(test) ? "passed" : html`<strong>failed</strong>`,
    ]);
  const more = selfTests.length - rows.length;
  return [
    html`<h3>Self-test</h3>`,
    wide(table(["Lead", "Made", "Input", "Gain", "Noise, RMS", "Usual noise", "Result"], rows)),
    more > 0 && note(`summary.json has ${counted(more, "more test")}.`),
  ];
}

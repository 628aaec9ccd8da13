import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { cardPieces } from "../../../../host/desk/drawing/card-pieces.js";
import { cardStripSvg } from "../../../../host/desk/drawing/card-strip.js";
import { html } from "../../../../host/desk/drawing/markup.js";
import { drawStrip, ROWS_PX } from "../../../../host/desk/drawing/strip.js";
import { PAPER } from "../../../../host/desk/drawing/theme.js";
import {
  formatClock,
  formatDuration,
  parseClock,
  timeTicks,
} from "../../../../host/desk/drawing/time.js";
import { TimeScale } from "../../../../host/desk/drawing/time-scale.js";
import { columnsOf, levelMv, traceLines } from "../../../../host/desk/drawing/trace.js";
import { record } from "../../../../sim/player/record.js";

const piece = (values, startSeconds = 0, rateHz = 250) => ({
  startSeconds,
  rateHz,
  millivolts: Float32Array.from(values),
});
const ysOf = (line) => line.filter((_, at) => at % 2 === 1);
const mm = (px) => (px * 25.4) / 96;

describe("a trace", () => {
  it("keeps its extremes at any zoom, in two points a column", () => {
    const values = fc.array(fc.integer({ min: -99, max: 99 }), {
      minLength: 2,
      maxLength: 2000,
      size: "max",
    });
    fc.assert(
      fc.property(values, fc.integer({ min: 1, max: 300 }), (samples, widthPx) => {
        const scale = new TimeScale(0, (widthPx * 250) / samples.length, 0, widthPx);
        const [line] = traceLines([piece(samples)], scale, (mv) => mv, 1);
        expect(Math.max(...ysOf(line))).toBe(Math.max(...samples));
        expect(Math.min(...ysOf(line))).toBe(Math.min(...samples));
        expect(ysOf(line).length).toBeLessThanOrEqual(4 * widthPx + 2);
      }),
    );
  });

  it("breaks at missing samples and between distant pieces, and joins those that touch", () => {
    const pieces = [piece([1, 2, NaN, 3]), piece([4, 5], 0.016, 1000), piece([6, 7], 0.5)];
    const lines = traceLines(pieces, new TimeScale(0, 1000, 0, 1000), (mv) => mv, 1);
    expect(lines.map(ysOf)).toEqual([
      [1, 2],
      [3, 4, 5],
      [6, 7],
    ]);
  });

  it("fills each column from where it enters to its extremes", () => {
    expect(columnsOf([0.1, 5, 0.6, 9, 1.2, 2, 1.7, 3])).toEqual([
      { x: 0, y: 4.5, width: 1, height: 5 },
      { x: 1, y: 1.5, width: 1, height: 8 },
    ]);
  });

  it("is levelled on its waves, not on a pacing pulse", () => {
    const samples = Array.from({ length: 250 }, (_, at) => (at === 9 ? 40 : at < 20 ? 7 : 5));
    const span = { startSeconds: 0, endSeconds: 1 };
    expect(levelMv([piece(samples)], span, 9)).toBe(6);
    expect(levelMv([piece(samples)], span, 0.5)).toBe(5.5);
  });
});

describe("a strip", () => {
  it("is at true scale: grid, trace and calibration pulse", () => {
    const traces = [];
    const grids = [];
    const surface = {
      dotsPerPx: 3,
      fill() {},
      text() {},
      clipped: (_, draw) => draw(),
      lines: (lines) => traces.push(...lines),
      rules: (_, xs, ys) => grids.push([mm(xs[1] - xs[0]), mm(ys[1] - ys[0])]),
    };
    const leads = [{ name: "II", pieces: [piece([0, 1], 0, 1)] }];
    drawStrip(
      surface,
      { x: 0, y: 0, width: 400, height: 120 + ROWS_PX },
      { startSeconds: 0, leads, beats: [], pulses: [], events: [] },
      { mmPerSecond: 25, mmPerMv: 10, theme: PAPER },
    );
    const near = (values) => values.map((value) => expect.closeTo(value, 6));
    const [trace, pulse] = traces;
    expect(grids.slice(0, 2)).toEqual([near([1, 1]), near([5, 5])]);
    expect([mm(trace[2] - trace[0]), mm(trace[1] - trace[3])]).toEqual(near([25, 10]));
    expect([mm(pulse[6] - pulse[4]), mm(pulse[3] - pulse[5])]).toEqual(near([5, 10]));
  });

  it("takes a capture at 1 kHz, and shows a lead's name as text", async () => {
    const card = await record({
      name: "flat",
      rateHz: 250,
      leads: ["<b>II</b>"],
      warnings: [],
      async *chunks() {
        yield { leads: [new Float32Array(250 * 120)], buttonSeconds: [60] };
      },
    });
    const capture = card.captures.find((one) => one.startSeconds < 60 && one.endSeconds > 60);
    const [pieces] = cardPieces(card, capture.firstPeriod + capture.periods - 10, 20);
    expect(pieces.map((one) => [one.rateHz, one.millivolts.length])).toEqual([
      [1000, 40],
      [250, 10],
    ]);
    const { text } = cardStripSvg(card, card, { startSeconds: 57, seconds: 7 });
    expect(text).toContain("&#60;b&#62;II");
    expect(text).toContain("Patient&#39;s button");
    expect(text).not.toMatch(/<b>|NaN/);
  });
});

it("escapes every value but markup", () => {
  const name = `"><&'\u001b`;
  expect(html`<p title="${name}">${[html`<br>`, 0, false, undefined]}</p>`.text).toBe(
    '<p title="&#34;&#62;&#60;&#38;&#39;\uFFFD"><br>0</p>',
  );
});

describe("time", () => {
  it("reads as a clock", () => {
    expect(formatClock(0.29, { decimals: 2 })).toBe("00:00:00.29");
    expect(formatClock(3599.9)).toBe("00:59:59");
    expect(formatClock(90, { startTime: "2020-01-01T23:59:00" })).toBe("day 2 00:00:30");
  });

  it("is read back as it was written, or as a user would type it", () => {
    const startTime = "22:30:00";
    fc.assert(
      fc.property(fc.integer({ min: 0, max: 900_000 }), (seconds) => {
        expect(parseClock(formatClock(seconds, { startTime }), startTime)).toBe(seconds);
      }),
    );
    const typed = ["23:00", "1:00", "12.5", "soon", "10:75"];
    expect(typed.map((text) => parseClock(text, startTime))).toEqual([
      1800,
      9000,
      12.5,
      undefined,
      undefined,
    ]);
  });

  it("reads as a length", () => {
    const lengths = [0.0005, 0.84, 0.9999, 3.24, 59.97, 250, 3599.8, 86_340, 604_800];
    expect(lengths.map(formatDuration).join(", ")).toBe(
      "0.5 ms, 840 ms, 1 s, 3.2 s, 1 min, 4 min 10 s, 1 h, 23 h 59 min, 7 d",
    );
  });

  it("has ticks at round times of the day", () => {
    expect(timeTicks(0, 7200, 3000, "09:40:00")).toEqual([
      { seconds: 1200, label: "10:00" },
      { seconds: 4800, label: "11:00" },
    ]);
  });
});

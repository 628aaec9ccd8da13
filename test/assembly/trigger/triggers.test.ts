import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { BeatPacing } from "../../../assembly/contract/beats";
import { Op } from "../../../assembly/contract/program";
import { compileProgram } from "../../../host/program/compile";
import { defaultProgram } from "../../../host/program/files";
import { parseShape } from "../../../host/program/shape-code.js";
import { anyProgram } from "../../support/programs";
import { accepts, beatsOf, eventsOf } from "./bench";

const times = (count, word) => ` ${word}`.repeat(count);
/** Ten normal beats, the last at 8 s. */
const normal = times(10, "N");
const byDefault = (text, options) => eventsOf(defaultProgram(), beatsOf(text), options);
const when = (condition) => compileProgram(`event x when ${condition}`, "test");

describe("the default program", () => {
  it.each([
    ["N:3", ["pause", 8, 11]],
    [times(20, "N:1.6"), ["bradycardia", 8, 40]],
    [times(100, "N:0.4"), ["tachycardia", 8, 48]],
    ["V V", ["couplet", 8.8, 9.6]],
    [times(7, "V:0.6"), ["ventricular-run", 8.6, 12.2]],
    [times(30, "V:0.5 N:1.1"), ["bigeminy", 8.5, 54.9]],
    [times(30, "V:0.5 N:1.1 N"), ["trigeminy", 8.5, 78.1]],
  ])("gives one event with its true start and end: %#", (middle, [type, start, end]) => {
    expect(byDefault(`${normal} ${middle} ${normal}`)).toEqual([
      [type, expect.closeTo(start, 1), expect.closeTo(end, 1)],
    ]);
  });

  it("finds intervals as random as fibrillation's, and ends the event soon after them", () => {
    const intervals = fc.sample(fc.integer({ min: 0, max: 1e6 }), { numRuns: 200, unbiased: true });
    const chaos = intervals.map((value) => `N:${0.55 + value / 2e6}`).join(" ");
    const end = beatsOf(`${times(50, "N")} ${chaos}`).at(-1).seconds;
    expect(byDefault(`${times(50, "N")} ${chaos} ${times(50, "N")}`)).toEqual([
      ["irregular-rhythm", expect.closeTo(40, -0.7), expect.closeTo(end, -0.7)],
    ]);
  });

  it.each([
    ["an interval of just 2 s", "N:2"],
    ["lone ventricular beats", times(20, "V:0.5 N:1.1 N N N")],
    ["breathing", times(20, "N:0.84 N:0.9 N:0.92 N:0.86 N:0.8")],
  ])("is silent on %s", (_, middle) => {
    expect(byDefault(`${normal} ${middle} ${normal}`)).toEqual([]);
  });

  it("gives one event for a rate that hovers at the limit, and two for two spells", () => {
    const hover = times(5, times(9, "N:0.48") + times(9, "N:0.512"));
    expect(byDefault(normal + hover + normal)).toHaveLength(1);
    expect(byDefault(normal + hover + normal + hover)).toHaveLength(2);
  });

  it("keeps neighbouring pauses, couplets and runs apart", () => {
    expect(byDefault("N N:3 N:3 V V N V V N V V V N V V V N").map(([type]) => type)).toEqual(
      ["pause", "couplet", "ventricular-run"].flatMap((type) => [type, type]),
    );
  });

  it("counts a pause at the end, but none before the first beat", () => {
    expect(byDefault("N:3 N N", { seconds: 6.8 })).toEqual([["pause", 4.6, 6.8]]);
    expect(eventsOf(defaultProgram(), [], { seconds: 70 })).toEqual([]);
  });

  it("judges right up to a blind span, and nothing across it", () => {
    const blind = [[8.2, 12]];
    expect(byDefault(`${normal} N:4.4 N N`, { blind })).toEqual([]);
    expect(byDefault(`${times(8, "N")} V V V:4.4 N N`, { blind })).toEqual([]);
    expect(byDefault(`${times(7, "N")} V V V V:4.4 N`, { blind })).toEqual([
      ["ventricular-run", 6.4, 8],
    ]);
    expect(byDefault("N N:14.2 N", { blind })).toEqual([
      ["pause", 0.8, 8.2],
      ["pause", 12, 15],
    ]);
  });

  it("has the same first three rules as a recorder that is given no table", () => {
    const beats = beatsOf(`${normal} N:3 ${times(9, "N:1.6")} ${times(20, "N:0.4")} N V V N`);
    const events = eventsOf(defaultProgram(), beats);
    expect(events).toHaveLength(4);
    expect(eventsOf([], beats)).toEqual(events.slice(0, 3));
  });
});

describe("a rule", () => {
  const starts = (condition, beats) => eventsOf(when(condition), beats).map(([, start]) => start);

  it("finds a pattern of normalised intervals at any rate", () => {
    for (const usual of [0.4, 0.8, 1.6]) {
      const text = `${times(30, "N")} N:${0.7 * usual} N:${1.3 * usual} N N N:${0.7 * usual} N`;
      expect(eventsOf(when("pattern (rr < 80%, rr > 120%)"), beatsOf(text, usual))).toEqual([
        ["x", expect.closeTo(30 * usual), expect.closeTo(32 * usual)],
      ]);
    }
  });

  it("takes the mean over the last 29 intervals, and no more", () => {
    const matches = (count) => starts("V and rr = 100%", beatsOf(`N N:9 ${times(count, "N")} V`));
    expect(matches(27)).toEqual([]);
    expect(matches(28)).toHaveLength(1);
  });

  it("holds a pattern of 29 beats", () => {
    const pattern = `pattern (S${times(27, ", N")}, V)`;
    expect(starts(pattern, beatsOf(`N S ${times(27, "N")} V`))).toEqual([1.6]);
    expect(starts(pattern, beatsOf(`N S ${times(28, "N")} V`))).toEqual([]);
  });

  const beats = beatsOf("N V N / N S:0.4 V:0.4 N:2.4 N", 1);
  Object.assign(beats[1], { shape: parseShape("HUFBFIG"), widthMs: 140 });
  Object.assign(beats[2], { pacing: BeatPacing.Atrial, pulses: 1, shape: parseShape("H2HLHEG") });
  Object.assign(beats[3], { pacing: BeatPacing.Dual, pulses: 3, shape: parseShape("HUIBFIG") });
  it.each([
    ["shape HUFBFIG", [2, 4]],
    ["shape HUFBFIG within 0", [2]],
    ["width >= 140 ms", [2]],
    ["width > 140 ms", []],
    ["paced", [3, 4]],
    ["atrial-paced", [3]],
    ["pulses > 2", [4]],
    ["intrinsic and after paced", [5]],
    ["S or V and not after S", [2, 5.4]],
    ["(S or V) and not after S and rr < 0.5 s", [5.4]],
    ["V and not (paced in 1 of 4 beats)", [2]],
    ["V and (paced in 2 of 5 beats)", [3]],
    ["mean rate > 100 over 2 beats", [5]],
    ["mean rate > 100 over 3 beats", []],
    ["V and change < 1%", [5.8]],
    ["pause > 2 s and V", [5.8]],
    ["pause > 2 s and N", []],
    ["pause > 2.4 s", []],
    ["pause >= 2.4 s", [5.8]],
  ])("%s", (condition, expected) => {
    expect(starts(condition, beats)).toEqual(expected);
  });
});

describe("the firmware's check of a table", () => {
  const beats = beatsOf("N V:0.4 V:0.3 N:3 S / N:1.2 V N V N:0.5 N:2 N N");
  const expectSaneEvents = (table) => {
    const lastEnds = new Map();
    for (const [type, start, end] of eventsOf(table, beats, { blind: [[10.2, 11]] })) {
      expect(start).toBeGreaterThanOrEqual(lastEnds.get(type) ?? 0);
      expect(start < 10.2 && end > 10.2).toBe(false);
      lastEnds.set(type, end);
    }
  };

  it("passes all that the compiler writes", () => {
    fc.assert(fc.property(anyProgram, (text) => expectSaneEvents(compileProgram(text, "test"))));
  });

  it("refuses a damaged table or runs it without a trap", () => {
    const edit = fc.tuple(fc.nat(), fc.oneof(fc.nat(12), fc.nat(255)));
    const verdicts = new Set();
    fc.assert(
      fc.property(anyProgram, fc.array(edit, { minLength: 1, maxLength: 3 }), (text, edits) => {
        const table = compileProgram(text, "test");
        for (const [at, byte] of edits) table[at % table.length] = byte;
        verdicts.add(accepts(table));
        if (accepts(table)) expectSaneEvents(table);
      }),
      { numRuns: 1000 },
    );
    expect(verdicts.size).toBe(2);
  });

  const V = Op.FirstTrait + 2;
  const rule = (code, reach = 4) => [1, 120, reach, 0, 0, code.length, ...code, 0];
  const table = (code, reach) => [1, 0, ...rule(code, reach)];
  it.each([
    ["another version", [2, 0, ...rule([V])]],
    ["a cut rule", table([V]).slice(0, -1)],
    ["missing shapes", [1, 3]],
    [
      "17 rules",
      [
        1,
        0,
        ...Array(17)
          .fill(rule([V]))
          .flat(),
      ],
    ],
    ["a reach of 30", table([V], 30)],
    ["no code", table([])],
    ["an unknown code", table([V, 20])],
    ["an unknown shape", table([Op.FirstTrait + 11])],
    ["an empty stack", table([V, Op.And])],
    ["a stack left full", table([V, V])],
    ["too deep a stack", table([...Array(41).fill(V), ...Array(40).fill(Op.Or)])],
    ["a count past the reach", table([V, Op.Count, 2, 5])],
    ["cut operands", table([V, Op.Count, 2])],
  ])("refuses %s", (_, bytes) => {
    expect(accepts(table([V]))).toBe(true);
    expect(accepts(bytes)).toBe(false);
  });
});

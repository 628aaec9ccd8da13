import { describe, expect, it } from "vitest";
import { memorySource } from "../../../../host/base/bytes";
import { readAnnotations } from "../../../../host/formats/wfdb/annotations";
import { falseVentricularRate, talliesOf } from "../../../../sim/score/ec57/beats";
import { compare } from "../../../../sim/score/ec57/comparison";
import { labellingOfMarks } from "../../../../sim/score/ec57/labelling";
import { holter } from "../../../support/cli";
import { dataPath, has } from "../../../support/needs";

/** A mark a second, with none at a dot. */
const beats = (text) =>
  [...text]
    .map((symbol, at) => ({ seconds: at + 1, symbol }))
    .filter(({ symbol }) => symbol !== ".");
const timed = (...marks) =>
  marks.map(([seconds, symbol, text, subtype]) => ({ seconds, symbol, text, subtype }));
const score = (reference, test, startSeconds = 0, endSeconds = 100) =>
  compare(labellingOfMarks(reference, endSeconds), labellingOfMarks(test, endSeconds), 250, {
    startSeconds,
    endSeconds,
  });
const counts = (matches) => Object.values(matches);

describe("beats", () => {
  const qrs = (...args) => talliesOf(score(...args).confusion).qrs;

  it("pair off when the next pair fits better than the nearer rival", () => {
    expect(qrs(timed([1, "N"], [1.24, "N"]), timed([1.128, "N"], [1.34, "N"]))).toEqual({
      hits: 2,
      missed: 0,
      extra: 0,
    });
  });

  it("do not count after the record's end", () => {
    expect(qrs(beats("NN"), beats("NNNN"), 0, 3.5)).toEqual({ hits: 2, missed: 0, extra: 1 });
  });

  it("lose their match to a stray flutter wave, which is never missed itself", () => {
    expect(qrs(timed([1, "N"], [1.04, "!"], [3, "!"]), timed([1.036, "N"]))).toEqual({
      hits: 0,
      missed: 1,
      extra: 1,
    });
  });

  it("give a false-positive rate in which a fusion beat called V is no error", () => {
    expect(falseVentricularRate([score(beats("NNNVFN"), beats("NNNVVV")).confusion])).toBe(25);
  });

  it("are read from the AHA's format, whose lone U is a shutdown between its neighbours", () => {
    const entry = (letter, ticks) => [
      0,
      letter.charCodeAt(0),
      ticks >> 16,
      0,
      ticks & 255,
      (ticks >> 8) & 255,
      1,
      ...Array(9).fill(0),
    ];
    const bytes = Uint8Array.of(
      ...entry("N", 250),
      ...entry("U", 750),
      ...entry("R", 1250),
      ...entry("P", 70_000),
      255,
      255,
    );
    const marks = readAnnotations(memorySource("x.tst", bytes), 250);
    expect(marks.map(({ seconds, symbol }) => seconds + symbol)).toEqual([
      "1N",
      "3~",
      "5r",
      "280/",
    ]);
    expect(score(beats("NNVNV"), marks).shutdown).toEqual({
      seconds: expect.closeTo(3.7),
      missedBeats: 3,
      missedVentricularBeats: 1,
    });
    expect(() => readAnnotations(memorySource("x.tst", bytes.subarray(0, 20)), 250)).toThrow(
      "byte 16 is cut short",
    );
  });

  it.skipIf(!has.data).each([
    ["fast", 117, 117, 117],
    ["past_end", 115, 115, 115],
    ["flutter_wave", 114, 115, 116],
    ["aha", 115, 115, 115],
  ])("match as in bxb in the record %s", (name, ...expected) => {
    const { stdout } = holter(
      "score",
      dataPath("cases/wfdb", name),
      "--test",
      "tst",
      "--from",
      "0",
      "--json",
    );
    const { hits, missed, extra } = JSON.parse(stdout).gross.qrs;
    expect([hits, hits + missed, hits + extra]).toEqual(expected);
  });
});

describe("runs", () => {
  // Found, missed, confirmed and false: couplets, then short runs, then long ones.
  it.each([
    ["NVVN", "NVFN", "1010 0000 0000"],
    ["NVVN", "NVNN", "0100 0000 0000"],
    ["NVVNN", "NVVVN", "1000 0001 0000"],
    ["NVVVVVVVN", "NVVVNVVVN", "0000 0020 0100"],
    ["NVVVVVVVN", "N[.....]N", "0000 0000 1010"],
    ["N[.....]N", "NNVVNNNNN", "0010 0000 0100"],
    ["NVV", "NVV", "1010 0000 0000"],
    ["NVVV", "NVNN", "0000 0100 0000"],
  ])("%s against %s", (reference, test, expected) => {
    const { matches } = score(beats(reference), beats(test));
    const kinds = ["Couplets", "ShortRuns", "LongRuns"].map((kind) =>
      counts(matches[`ventricular${kind}`]).join(""),
    );
    expect(kinds.join(" ")).toBe(expected);
  });

  it("of supraventricular beats take in atrial fibrillation", () => {
    const reference = [
      ...beats("NNNNNNNNNN"),
      ...timed([1.5, "+", "(AFIB"], [8.5, "+", "(N"]),
    ].sort((a, b) => a.seconds - b.seconds);
    const { matches } = score(reference, beats("NSSSSSSNNN"));
    expect(counts(matches.supraventricularLongRuns)).toEqual([1, 0, 1, 0]);
  });
});

describe("episodes", () => {
  it("of fibrillation match by any overlap, and count only in the test period", () => {
    const reference = timed(
      [0, "+", "(AFIB"],
      [20, "+", "(AFL"],
      [40, "+", "(AFIB"],
      [50, "+", "(N"],
    );
    const test = timed([19, "+", "(AFIB"], [25, "+", "(N"], [90, "+", "(AFIB"]);
    const { matches } = score(reference, test, 10);
    expect(counts(matches.atrialFibrillationEpisodes)).toEqual([1, 1, 1, 1]);
    expect(counts(matches.atrialFibrillationSeconds)).toEqual([1, 19, 1, 15]);
    const flutter = score(timed([5, "+", "(VFL"], [9, "+", "(N"]), timed([6, "["], [9, "]"]));
    expect(counts(flutter.matches.ventricularFibrillationSeconds)).toEqual([3, 1, 3, 0]);
  });

  it.each([
    [10, 31, 1],
    [10, 25, 0],
    [38, 42, 1],
  ])("of ST in either lead need half their length or their peak: %d to %d s", (from, to, found) => {
    const reference = timed(
      [10, "s", "(ST0-"],
      [15, "s", "(ST1-"],
      [20, "s", "ST0-)"],
      [40, "s", "AST1-200"],
      [50, "s", "ST1-)"],
    );
    const { matches } = score(reference, timed([from, "s", "(ST0-"], [to, "s", "ST0-)"]));
    expect(counts(matches.stEpisodes)).toEqual([found, 1 - found, 1, 0]);
  });
});

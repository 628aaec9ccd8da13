import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { InputError } from "../../../host/base/errors";
import { compileProgram } from "../../../host/program/compile";
import { describeProgram } from "../../../host/program/decompile";
import { defaultProgram } from "../../../host/program/files";
import { ruleNamesOf } from "../../../host/program/names";
import { recordWith } from "../../support/frames";
import { anyProgram } from "../../support/programs";

const compile = (text) => compileProgram(text, "my.triggers");
const events = (count, condition) =>
  Array.from({ length: count }, (_, at) => `event e${at} when ${condition(at)}`).join("\n");

describe("the compiler", () => {
  it("takes any case, spacing and unit", () => {
    expect(compile("EVENT Slow: WHEN RR≥1,5 seconds AND NOT v # why\r\nCAPTURE ALWAYS")).toEqual(
      compile("let odd = V\nevent slow\n  when rr >= 1500 ms\n  and not odd"),
    );
  });

  it.each([
    ["# nothing", "my.triggers: the program has no event"],
    ["when V", 'line 1: a line such as "event long-pause" must come first'],
    ["event a\n\n  when pasue > 2 s", /line 3: .* found "pasue"; is it "pause"\?/],
    ["event a\n  whne V", /line 2: .*is it "when"\?/],
    ["event a\n  when pause > 2\nevent b", "line 2: 2 needs a unit"],
    ["event a\n  when (V or S\n\nevent b when V", 'line 2: expected ")"'],
    ["event a\n  when V and\nwhile V", "line 2: expected a test"],
    ["event a when rr > 1,500 s", "could be 1500 or 1.500"],
    ["event a when rate > 1200", "rate must be a whole number from 1 to 400 bpm"],
    ["event a when V in 5 of 4 beats", "the count must be"],
    ["event a when after V for 29 beats", "looks back over 30 beats"],
    ["event a when V and rr < 80% for 3 beats", "not clear what is counted"],
    ["event a when (V for 2 beats) for 2 beats", "takes a test of one beat"],
    ["event a when pattern (V, [N], V)", "start or end"],
    ["event a when not pause > 2 s", "cannot take a pause"],
    ["event a when V while pause > 2 s", 'belongs after "when"'],
    ["event a when shape H12", "shape column"],
    ["event a when V\nevent a when S", 'line 2: line 1 has an event "a" too'],
    ["event gap when V", "recorder's own events"],
    ["let rate = V", "a word of the language"],
    [events(17, () => "V"), "line 17: a program has at most 16 events"],
    [events(9, (at) => `shape HUFBFIG within ${at}`), "line 9: a program has at most 8 shapes"],
    [events(16, () => `V${" or rr > 1 s".repeat(6)}`), /line 11: .* the recorder holds 492/],
    [`event a when ${"(".repeat(100_000)}`, "too long"],
    [
      `let a0 = V ${Array.from({ length: 60 }, (_, at) => `let a${at + 1} = a${at} or a${at}`).join(" ")}`,
      "too long",
    ],
  ])("names the line and the cause: %#", (text, message) => {
    expect(() => compile(text)).toThrow(message);
  });

  it("throws nothing but an input error, whatever is struck out", () => {
    fc.assert(
      fc.property(anyProgram, fc.nat(), fc.nat(9), (text, at, length) => {
        try {
          compile(text.slice(0, at % text.length) + text.slice((at % text.length) + length));
        } catch (error) {
          expect(error).toBeInstanceOf(InputError);
        }
      }),
    );
  });
});

describe("the desk", () => {
  it("turns a table back into a program that compiles to it", () => {
    fc.assert(
      fc.property(anyProgram, (text) => {
        expect(compile(describeProgram(compile(text)))).toEqual(compile(text));
      }),
    );
  });

  it("finds the start of the default program on the card of a recorder that had none", async () => {
    const feed = (recorder) => recorder.feed(new Int16Array(10), new Int32Array());
    const { program } = (await recordWith(1, feed, { fastPath: false })).read();
    expect(ruleNamesOf(program)).toEqual(["pause", "bradycardia", "tachycardia"]);
    expect(program).toEqual(defaultProgram().subarray(0, program.length));
  });

  it("takes any bytes for a table", () => {
    fc.assert(
      fc.property(fc.nat(), fc.nat(255), (at, byte) => {
        const table = defaultProgram().with(at % defaultProgram().length, byte);
        for (const name of ruleNamesOf(table)) expect(name).toMatch(/^[\p{L}\w-]+$/u);
        const text = describeProgram(table);
        if (text !== undefined) expect(compile(text)).toEqual(table);
      }),
      { numRuns: 500 },
    );
  });
});

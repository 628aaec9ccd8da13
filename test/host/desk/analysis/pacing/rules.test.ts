import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { memorySource } from "../../../../../host/base/bytes";
import {
  parseRules,
  reportOnRules,
  rulesText,
} from "../../../../../host/desk/analysis/pacing/rules/check";
import { applyRules } from "../../../../../host/desk/analysis/pacing/rules/engine";
import { Kind } from "../../../../../host/desk/analysis/pacing/rules/language";
import { shippedRules } from "../../../../../host/desk/analysis/pacing/rules/shipped";

const QRS = '<is element="qrs"/>';
const finding = (body, attributes = 'on="qrs"') =>
  `<finding name="x" ${attributes}>${body}</finding>`;
const rule = (name, body) => `<rule name="${name}">${body}</rule>`;
const file = (...parts) => `<rules>\n${parts.join("\n")}\n</rules>`;
const shipped = rulesText(shippedRules());

describe("the checker", () => {
  it("passes the shipped rules", () => {
    expect(reportOnRules(shipped)).toMatchObject({
      problems: [],
      findings: expect.arrayContaining(["failure-to-capture", "pacemaker-mediated-tachycardia"]),
    });
  });

  it.each([
    ["bad XML", 2, file("<finding></rule>")],
    ["bad XML", 1, ""],
    ["DOCTYPE", 1, `<!DOCTYPE r [<!ENTITY e SYSTEM "secret.txt">]>${file("&e;")}`],
    ["undefined entity", 2, file(finding("&e;"))],
    ["unknown element <script>", 2, file(finding("<script/>"))],
    ['unknown element "u"', 2, file(finding('<is element="u"/>'))],
    ['unknown rule "a"', 2, file(finding('<use rule="a"/>'))],
    ['unused rule "a"', 3, file(finding(QRS), rule("a", QRS))],
    [
      "cycle: a -> b -> a",
      4,
      file(finding('<use rule="a"/>'), rule("a", '<use rule="b"/>'), rule("b", '<use rule="a"/>')),
    ],
    ["already on line 3", 4, file(finding('<use rule="a"/>'), rule("a", QRS), rule("a", QRS))],
    ["is not a sum", 2, file(finding('<value of="process.exit(1)"/>'))],
    ['unknown variable "constructor"', 2, file(finding('<value of="constructor"/>'))],
    ['unknown variable "stepMs"', 2, file(finding('<value of="stepMs"/>'))],
    ['no attribute "upto"', 2, file(finding('<next element="p" upto="3"/>'))],
    ['needs the attribute "on"', 2, file(finding(QRS, ""))],
    ["is above max", 2, file(finding('<some element="p" min="5" max="-5"/>'))],
    ["nested more than", 2, file(finding("<not>".repeat(50)))],
    ["no <finding>", 1, file()],
  ])("finds %s on line %d", (message, line, text) => {
    expect(reportOnRules(text).problems).toEqual([
      { line, message: expect.stringContaining(message) },
    ]);
  });

  it("never throws, wherever the file is cut", () => {
    const place = fc.nat(shipped.length);
    fc.assert(
      fc.property(place, fc.nat(60), (from, length) => {
        const { problems } = reportOnRules(shipped.slice(0, from) + shipped.slice(from + length));
        for (const problem of problems) expect(problem.line).toBeGreaterThan(0);
      }),
    );
  });
});

describe("the engine", () => {
  /** The spans of the events in a record of 0 to 100 s, with `stream` as [seconds, kind]. */
  function found(text, stream, usable = [[0, 100]], state = {}) {
    const rules = parseRules(memorySource("test.xml", new TextEncoder().encode(text)));
    const elements = {
      seconds: Float64Array.from(stream, ([seconds]) => seconds),
      kinds: Uint16Array.from(stream, ([, kind = Kind.conductedQrs]) => kind),
    };
    const spans = usable.map(([startSeconds, endSeconds]) => ({ startSeconds, endSeconds }));
    const situation = { mode: "VVI", traits: new Set(), stateAt: () => state };
    return applyRules(rules, elements, spans, situation).map((event) => [
      event.startSeconds,
      event.endSeconds,
    ]);
  }
  const beats = (...times) => times.map((seconds) => [seconds]);
  const silence = file(
    finding('<not><next element="qrs" max="2 * meanRrMs - 500"/></not>', 'on="qrs" until="qrs"'),
  );

  it("works out sums of the running state, and finds nothing where it is unknown", () => {
    const stream = beats(96, 97, 99, 99.5);
    expect(found(silence, stream, undefined, { meanRrMs: 1000 })).toEqual([[97, 99]]);
    expect(found(silence, stream, undefined, { meanRrMs: Number.NaN })).toEqual([]);
  });

  it("judges nothing across a break, but sees a silence that lasts until one", () => {
    const state = { meanRrMs: 1000 };
    expect(
      found(
        silence,
        beats(1, 2, 9),
        [
          [0, 3],
          [8, 10],
        ],
        state,
      ),
    ).toEqual([]);
    expect(
      found(
        silence,
        beats(1, 2, 9),
        [
          [0, 6],
          [8, 10],
        ],
        state,
      ),
    ).toEqual([[2, 6]]);
  });

  it("sees thirteen elements either side and no more", () => {
    const text = file(finding('<next element="pulse"/>'));
    const stream = [
      ...beats(...Array.from({ length: 20 }, (_, at) => at + 1)),
      [21, Kind.atrialPulse],
    ];
    expect(found(text, stream)).toHaveLength(13);
  });

  it("joins repeats into one event, from the first that opens it", () => {
    const attributes = 'on="qrs" repeats="3" within="1500" opens="after-p"';
    const text = file(
      finding('<mode is="VVI"/>', attributes),
      rule("after-p", '<some element="p" min="-300" max="0"/>'),
    );
    const stream = [[1], [1.8, Kind.p], [2], [3], [4], [5], [9.8, Kind.p], [10], [11]];
    expect(found(text, stream)).toEqual([[2, 5]]);
  });

  it("works each rule out once, so that thirty doublings are quick", () => {
    const use = (at) => `<use rule="r${at}"/>`;
    const rules = Array.from({ length: 30 }, (_, at) =>
      rule(`r${at}`, at === 29 ? QRS : use(at + 1).repeat(2)),
    );
    expect(found(file(finding(use(0)), ...rules), beats(1))).toEqual([[1, 1]]);
  });
});

// The shipped rules on cycles written out here.

import { describe, expect, it } from "vitest";
import { parseProgramming } from "../../../../../host/desk/analysis/pacing/programming";
import { amid, read, SINUS, typesOf } from "../../../../support/cycles";

describe("one fault is one finding", () => {
  it.each([
    ["failure-to-capture", "a lost pulse", amid("V1000", "v1000")],
    ["failure-to-capture", "a lost pulse, then an escape beat", amid("V1000", "v1000 N500")],
    ["failure-to-capture", "a lost pulse after an atrial one", amid("D1000", "a820 v180")],
    ["failure-to-capture", "a lost atrial pulse", amid("A1000", "a1000")],
    ["failure-to-capture", "a lost tracking pulse", `${SINUS} v820 ${SINUS}`],
    ["failure-to-sense", "a pulse on the T wave", amid("V1000", "N750 v250")],
    ["failure-to-sense", "an early pulse that captures", amid("V1000", "N450 V550")],
    ["failure-to-sense", "an ectopic beat ignored by two chambers", amid("D1000", "E550 D450")],
    ["failure-to-sense", "an ectopic beat ignored while tracking", `${SINUS} E520 v300 ${SINUS}`],
    ["failure-to-sense", "a pulse just too soon for tracking", `${SINUS} E450 V410 ${SINUS}`],
    ["failure-to-sense", "a beat just before the atrial pulse", amid("D1000", "E710 D290")],
    ["failure-to-sense", "an ignored P wave", amid("A1000", "N750 A250")],
    ["failure-to-sense", "a pulse in the PR interval", amid("A1000", "a1000 N0")],
    ["failure-to-pace", "one missing pulse", amid("V1000", "V2000")],
    ["failure-to-pace", "a pulse delayed by oversensing", amid("V1000", "V1450")],
    ["failure-to-pace", "a silence that an escape beat ends", amid("V1000", "E1700")],
    ["failure-to-pace", "a silence after a sensed beat", amid("V1000", "N700 V2500")],
    ["failure-to-pace", "an atrial pulse left without its partner", amid("D1000", "a820 D1180")],
    ["failure-to-pace", "a missing atrial pulse", amid("A1000", "A2000")],
    ["failure-to-pace", "two late sinus beats in AAI", amid("A1000", "N1400 N1250 A880")],
    ["failure-to-pace", "a P wave that is not tracked", `${SINUS} V1650 ${SINUS}`],
    ["pacemaker-mediated-tachycardia", "an endless loop", amid("D1000", "E500 V500*12")],
    ["pacing-above-upper-rate", "a runaway", amid("V1000", "V290*8")],
  ])("%s: %s", (type, _, script) => {
    expect(typesOf(script)).toEqual([type]);
  });

  it("a device that senses nothing owes its pulse on time, whatever the heart does", () => {
    const script = amid("V1000", "N750 V1250");
    expect(typesOf(script, { pacemaker: "VOO:60" })).toEqual(["failure-to-pace"]);
  });

  it("a few ignored beats are a mode only if none is sensed for many minutes", () => {
    const ignoring = (cycles) => `${`D1000*${cycles} E550 D450 `.repeat(6)}D1000*5`;
    expect(typesOf(ignoring(20))).toEqual(Array(6).fill("failure-to-sense"));
    expect(typesOf(`${ignoring(100)} E550 D1000 D1000*5`)).toHaveLength(6);
    expect(read(ignoring(100))).toMatchObject({ events: [], summary: { mode: "DOO" } });
  });

  it("where the rate is not the one given", () => {
    expect(typesOf("V1300*20", { pacemaker: "VVI:60" })).toEqual(["pacing-below-lower-rate"]);
    expect(typesOf("V700*20", { pacemaker: "VVI:60" })).toEqual(["pacing-above-upper-rate"]);
    expect(typesOf("V700*20", { pacemaker: "VVIR:60" })).toEqual([]);
  });
});

describe("it is no fault", () => {
  it.each([
    ["hysteresis", amid("V1000", "N800 N1150 N1180 V1200"), "VVI:60"],
    ["deep hysteresis, once", amid("V1000", "N800 V1500"), "VVI:60"],
    ["fusion", amid("V1000", "F1000*3 N950"), "VVI:60"],
    ["an atrial pulse with normal conduction", amid("D1000", "A820 A1000*5 D1180"), "DDD:60"],
    ["a beat in the refractory period", amid("V1000", "E280 V720"), "VVI:60"],
    ["an ectopic beat that an atrial lead cannot see", amid("A1000", "E700 A300"), "AAI:60"],
    ["a P wave hidden in an ectopic beat", amid("A1000", "E700 A1400"), "AAI:60"],
    ["one late sinus beat, as after a hidden P wave", amid("A1000", "N1400 A880"), "AAI:60"],
    ["a beat that the atrial pulse blanked", amid("D1000", "E760 D240"), "DDD:60"],
    ["AV block in AAI", amid("A1000", "a1000 p80 A920"), "AAI:60"],
    ["the upper rate, after beats sensed early", `${SINUS} E450 V425 `.repeat(6) + SINUS, "VDD:50"],
    ["a P wave tracked after an ectopic beat", `${SINUS} E500 V520 ${SINUS}`, "VDD:50"],
    [
      "a sinus tachycardia that comes on slowly",
      `${SINUS} V760*3 V700*5 V640*8 V590*8 V550*20`,
      "VDD:50",
    ],
    [
      "a sinus node that comes down through the upper rate",
      `${SINUS} V880*20 V460*9 V470*3 V480*3 V495*3 V510*9`,
      "VDD:50",
    ],
    ["upper-rate Wenckebach", `${SINUS} ${"V460 V860 ".repeat(9)}V460*11 V860 V460`, "VDD:50"],
    ["a sensor's rate", "V1000*9 V900*3 V800*3 V700*3 V620*5 N450 V620*5 V750*3 V900*3", "VVIR:60"],
    ["a static discharge", amid("V1000", "V1000*15 s430 V570"), "VVI:60"],
    ["competition in VOO", "V1000*3 N700 v300 V1000 ".repeat(16).trim(), "VOO:60"],
  ])("%s", (_, script, pacemaker) => {
    expect(typesOf(script)).toEqual([]);
    expect(typesOf(script, { pacemaker })).toEqual([]);
  });

  it("when an unpaced patient pauses, unless there is said to be a pacemaker", () => {
    const script = amid("N800", "s400 N3000");
    expect(typesOf(script)).toEqual([]);
    expect(typesOf(script, { pacemaker: "VVI:60" })).toEqual(["failure-to-pace"]);
  });

  it.each(["gap", "noise", "lead-off"])("when the silence is a span of %s", (type) => {
    const events = [{ type, startSeconds: 10.6, endSeconds: 12.5, lead: 0 }];
    expect(typesOf(amid("V1000", "V3000"), { events })).toEqual([]);
  });

  it("when slow input has lost some of its pulses", () => {
    const lossy = `${"V1000*3 E1030 ".repeat(8)}V2000 V1000*5`;
    const { events, warnings, summary } = read(lossy, { sourceRateHz: 500 });
    expect(events).toEqual([]);
    expect(summary.pulsesTrusted).toBe(false);
    expect(warnings).toEqual([expect.stringMatching(/500 Hz.*not reported/)]);
    expect(typesOf("V1000*30 V2000 V1000*5", { sourceRateHz: 1000 })).toEqual(["failure-to-pace"]);
  });
});

describe("the summary", () => {
  it.each([
    ["V857*20", { mode: "VVI", lowerRateBpm: 70, avDelayMs: null, hysteresisBpm: null }],
    ["V1000*5 N800 V1200 V1000*5 N900 V1200", { mode: "VVI", lowerRateBpm: 60, hysteresisBpm: 51 }],
    [amid("V1000", "V2000*4"), { lowerRateBpm: 60, rateResponse: false }],
    ["V1000*6 V900*4 V750*20", { lowerRateBpm: 60, rateResponse: true }],
    ["A1200*20", { mode: "AAI", lowerRateBpm: 50 }],
    [`D1000*5 ${SINUS}`, { mode: "DDD", lowerRateBpm: 60, avDelayMs: 180 }],
    [`${SINUS} ${SINUS}`, { mode: "VDD", lowerRateBpm: null }],
    ["N800*20", { mode: null, source: null, pacedPercent: 0 }],
  ])("of %s", (script, expected) => {
    expect(read(script).summary).toMatchObject(expected);
  });

  it("takes no sensor's plateau for the lower rate, however short the rest", () => {
    const slowing = Array.from({ length: 45 }, (_, at) => `V${710 + 10 * at}`).join(" ");
    const { summary, events } = read(`V700*150 ${slowing} N600 V1170 V1200*4`);
    expect(summary).toMatchObject({ lowerRateBpm: 50, rateResponse: true });
    expect(events).toEqual([]);
  });

  it("has the shares and the histograms", () => {
    const { beatPercent, histograms } = read("D1000*6 V800*2 N700 F1000").summary;
    expect(beatPercent).toEqual({
      "dual-paced": 60,
      "ventricular-paced": 20,
      intrinsic: 10,
      fusion: 10,
      "atrial-paced": 0,
    });
    const filled = ({ counts, binMs }) =>
      Object.fromEntries(counts.flatMap((count, bin) => (count ? [[bin * binMs, count]] : [])));
    expect(filled(histograms.pulseToPulse)).toEqual({ 180: 6, 820: 5, 800: 2, 1700: 1 });
    expect(filled(histograms.pulseToQrs)).toEqual({ 80: 8, 10: 1 });
    expect(filled(histograms.qrsToPulse)).toEqual({ 740: 5, 720: 2, 970: 1 });
  });

  it("prefers what it is told, and warns when the record disagrees", () => {
    const { summary, warnings } = read("D1000*20", { pacemaker: "vvi:60" });
    expect(summary).toMatchObject({ mode: "VVI", source: "given" });
    expect(warnings).toEqual([expect.stringContaining("shows atrial pacing")]);
  });
});

it.each([
  "",
  "XYZ:60",
  "VVI:",
  "VVI:0",
  "VVI:60:1",
  "VVI:60,fast=1",
  "VVI:60,hysteresis=70",
  "DDD:60,sleep=70",
  "DDD,sleep=50",
])("--pacemaker %j is refused", (text) =>
  expect(() => parseProgramming(text)).toThrow("--pacemaker"),
);

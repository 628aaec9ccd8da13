// The makers' features, as cycles written out from their published timing.

import { describe, expect, it } from "vitest";
import { amid, read, SINUS, typesOf } from "../../../../support/cycles";

const ramp = (letter, from, to, step) =>
  Array.from({ length: (to - from) / step }, (_, at) => `${letter}${from + at * step}`).join(" ");
const IRREGULAR = "V500 V560 V500 V590 V520 V500";

describe("a feature is an observation, sets no setting and gives no failure", () => {
  it.each([
    [
      "managed-ventricular-pacing",
      "DDD:60",
      "A1000*9 a1000 a1000 V80 A920 A1000*9 a1000 a1000 V80 a920 a1000 V80 D1100 D1000*12",
    ],
    ["managed-ventricular-pacing", "DDD:60", "D1000*12 a820 a1000 V80 D1100 D1000*12"],
    ["safety-pacing", "DDD:60", amid("D1000", "a820 E10 v100")],
    ["safety-pacing", "DDD:60", amid("D1000", `a820 V110 ${"a890 V110 ".repeat(5)}D1070`)],
    ["safety-pacing", "DDD:60", amid("D1000", "a820 V120 a820 V120")],
    ["av-search", "DDD:60", amid("D1000", "a820 V300 ".repeat(8).trim())],
    ["av-search", "DDD:60", amid("D1000", "a820 V400 a600 V400 a600 V400 D780")],
    ["backup-pulse", "VVI:60", amid("V1000", "v1000 W80 V920")],
    ["backup-pulse", "DDD:60", amid("D1000", "a820 v180 W130 D870")],
    ["threshold-test", "VVI:60", amid("V1000", `${"V800*3 v800 W110 V690 ".repeat(3).trim()}`)],
    ["mode-switch", "DDD:60", `D1000*12 ${IRREGULAR} V857*20 D1000*12`],
    ["mode-switch", "DDD:60", `D1000*12 V500*10 ${ramp("V", 520, 740, 20)} V750*20 D1000*12`],
    ["rate-drop-response", "DDD:60", "D1000*9 N800*30 D950 D1000 D600*40 D632*10 D667*10 N640*12"],
    ["magnet-mode", "VVI:60", amid("V1000", "V600*3 V706*30")],
    ["magnet-mode", "DDD:60", amid("D1000", "D600*30")],
    ["magnet-mode", "VVI:60", `V1000*9 N800*12 ${"v200 V667 V667 N467 ".repeat(5)}N800*12`],
    ["sleep-rate", "DDD:60,sleep=50", `D1000*30 ${ramp("D", 1010, 1200, 10)} D1200*40`],
    ["sleep-rate", "VVI:60,sleep=50", "V1000*30 V1200*40 V1000*20"],
    ["pacing-mode-change", "DDD:60", "D1000*30 V923*30"],
    ["pacing-mode-change", "VVI:60", "V1000*30 V923*30"],
  ])("%s under %s: %s", (type, pacemaker, script) => {
    for (const options of [{}, { pacemaker }]) {
      const { events, summary } = read(script, options);
      expect(new Set(events.map((event) => event.type))).toEqual(new Set([type]));
      expect(summary).toMatchObject({
        mode: pacemaker.slice(0, 3),
        lowerRateBpm: 60,
        rateResponse: false,
      });
      expect(summary.sleepRateBpm).toBe(type === "sleep-rate" ? 50 : null);
    }
  });
});

it("a magnet that opens at 100 a minute is known where nothing else is paced", () => {
  const competing = "V706 V706 N406 v300 ".repeat(5);
  const { events } = read(`N660*20 V600*3 ${competing}N660*20`);
  expect(events.map(({ type }) => type)).toEqual(["magnet-mode"]);
});

it("the end of a long search for conduction is no rate-drop response", () => {
  const { events } = read(`D857*20 ${"a677 V330 ".repeat(8)}D857*40 N700*20`);
  expect(events.map(({ type }) => type)).toEqual(["av-search"]);
});

it("a pulse like the ventricular ones of pairs is ventricular, however late its beat", () => {
  const { summary } = read(`${"a655 L180 q165 ".repeat(6)}l650 q165 l680 q165 l640 q165`);
  expect(summary.pulseCounts).toMatchObject({ atrial: 6, ventricular: 9 });
});

describe("a feature hides no fault", () => {
  it.each([
    ["failure-to-pace", "crosstalk, with no backup pulse", amid("D1000", "a820 a850 D1030")],
    ["failure-to-capture", "a backup pulse that is lost too", amid("V1000", "v1000 v100 V900")],
    ["failure-to-capture", "a lost pulse under a magnet", amid("V1000", "V600*9 v600 V600*9")],
    [
      "failure-to-pace",
      "a missing pulse at the sleep rate",
      "V1000*30 V1200*30 V2400 V1200*9 V1000*20",
    ],
    ["failure-to-pace", "a missing pulse after a change of mode", "D1000*30 V923*20 V1846 V923*20"],
    ["failure-to-sense", "an ignored beat at a rate that is a magnet's", amid("V706", "N450 v256")],
    ["pacing-above-upper-rate", "a runaway with no tachycardia before it", amid("V1000", "V300*8")],
    ["pacemaker-mediated-tachycardia", "a loop of nine beats", amid("D1000", "E500 V500*9")],
  ])("%s: %s", (type, _, script) => {
    expect(
      typesOf(script).filter((found) => /^(failure|pacemaker|pacing-[ab])/.test(found)),
    ).toEqual([type]);
  });

  it("a slower rate than the given one is a finding, unless the sleep rate is given too", () => {
    const script = "V1000*30 V1200*40 V1000*20";
    expect(typesOf(script, { pacemaker: "VVI:60" })).toEqual(["pacing-below-lower-rate"]);
  });

  it("six cycles of T-wave oversensing do not set the lower rate", () => {
    const { summary, events } = read(amid("V1000", "V1000*20 V1333*6"));
    expect(summary).toMatchObject({ lowerRateBpm: 60, rateResponse: false });
    expect(events.map((event) => event.type)).toEqual(["pacing-below-lower-rate"]);
  });
});

it("pulses that sensed beats trigger stay out of the effective biventricular share", () => {
  const triggered = "b700 q15 b620 q15 b810 q15 b660 q15 b740 q15";
  const { events, summary } = read(`B1000*10 ${triggered} B985 B1000*4`);
  expect(events.map((event) => event.type)).toEqual(["triggered-pacing"]);
  expect(summary).toMatchObject({
    mode: "VVI",
    lowerRateBpm: 60,
    effectiveBiventricularPercent: 75,
  });
});

it("each failure names its chamber", () => {
  const chambersOf = (script) => read(script).events.map((event) => event.chamber);
  expect(chambersOf(amid("A1000", "a1000"))).toEqual(["atrial"]);
  expect(chambersOf(amid("D1000", "E710 D290"))).toEqual(["ventricular"]);
  expect(chambersOf(`${SINUS} v820 ${SINUS}`)).toEqual(["ventricular"]);
});

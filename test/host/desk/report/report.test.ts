import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { beforeAll, describe, expect, test } from "vitest";
import { axisOver } from "../../../../host/desk/report/chart.js";
import { findingsOf } from "../../../../host/desk/report/findings.js";
import { reportHtml } from "../../../../host/desk/report/report.js";
import { chooseStrips } from "../../../../host/desk/report/strip-choice.js";
import { number, share } from "../../../../host/desk/report/words.js";
import { holter, scratchFolder } from "../../../support/cli.js";
import { ROUGH, run, tenBusyDays, wordsOf } from "./readings.js";

const path = scratchFolder();
const written = (name) => readFileSync(path(name, "report.html"), "utf8");
const NOT_A_VALUE = /NaN|undefined|null|Infinity|\[object|\bfalse\b/;

let paced;
beforeAll(() => {
  paced = run("paced", path("paced"));
});

describe("the report of a paced patient", () => {
  test("says on its first page what the other files say", () => {
    const summary = JSON.parse(readFileSync(path("paced", "summary.json"), "utf8"));
    const words = wordsOf(written("paced"), "summary");
    const meanBpm = Math.round(summary.heartRate.meanBpm);
    expect(words).toContain(
      `${summary.beatCount} beats in 2 min, at a mean rate of ${meanBpm} bpm`,
    );
    expect(words).toContain(`1 pause of ${summary.pauses.longestSeconds.toFixed(1)} s`);
    expect(words).toContain("in DDD at 70 bpm (inferred)");
    expect(words).toContain("failure to pace (1), failure to capture (1) and failure to sense (1)");
    expect(written("paced")).not.toMatch(NOT_A_VALUE);
  });

  test("lists the findings most serious first", () => {
    expect(wordsOf(written("paced"), "findings")).toMatch(
      /Failure to pace.*Failure to capture.*Pause.*Failure to sense.*Patient's button/,
    );
  });

  test("shows the pulses, explains the missing HRV, and says what it rests on", () => {
    const report = written("paced");
    expect(wordsOf(report, "pacemaker")).toMatch(/Pulse to QRS.*Atrial.*pulses at 1 kHz.*bipolar/);
    expect(wordsOf(report, "variability")).toContain("too paced");
    expect(wordsOf(report, "basis")).toMatch(
      /Source paced.*Firmware holter-wasm \d.*when pause > 2 s.*not a diagnosis/,
    );
  });

  test("is the same from the card alone, wherever that lies", () => {
    cpSync(path("paced", "card.img"), path("moved.img"));
    expect(holter("read", path("moved.img"), "--out", path("again")).status).toBe(0);
    expect(written("again")).toBe(written("paced"));
  });

  test("names the rules if they are the user's own", () => {
    writeFileSync(path("mine.xml"), holter("rules").stdout);
    holter("read", path("paced", "card.img"), "--rules", path("mine.xml"), "--out", path("ruled"));
    expect(wordsOf(written("ruled"), "basis")).toContain("Pacemaker rules mine.xml");
    expect(wordsOf(written("paced"), "basis")).not.toContain("Pacemaker rules");
  });

  test("owns up to a damaged card on its first page", () => {
    const image = readFileSync(path("paced", "card.img"));
    writeFileSync(path("damaged.img"), image.fill(0x5a, image.length >> 2, image.length >> 1));
    expect(holter("read", path("damaged.img"), "--out", path("damaged")).status).toBe(0);
    expect(wordsOf(written("damaged"), "summary")).toMatch(/\d warning/);
    expect(wordsOf(written("damaged"), "findings")).toContain("Gap");
    expect(written("damaged")).not.toMatch(NOT_A_VALUE);
  });

  test("does not call a pacemaker sound when the input was too slow to tell", () => {
    const sound = { ...paced, events: [] };
    const unsure = {
      ...sound,
      pacing: {
        ...paced.pacing,
        pulsesTrusted: false,
        judgedPercent: { atrial: 0, ventricular: 0 },
      },
    };
    expect(wordsOf(reportHtml(sound), "summary")).toContain("No failure to capture");
    expect(wordsOf(reportHtml(unsure))).not.toMatch(/No failure to capture|none found/);
  });

  test("makes one line of a row of failures, and gives the time judged", () => {
    const events = [10, 11, 12, 50].map((startSeconds) => ({
      type: "failure-to-capture",
      chamber: "ventricular",
      startSeconds,
      endSeconds: startSeconds + 0.3,
    }));
    const pacing = { ...paced.pacing, judgedPercent: { atrial: 41, ventricular: 97 } };
    const words = wordsOf(reportHtml({ ...paced, events, pacing }));
    expect(words).toContain("failure to capture (2)");
    expect(words).toContain("3 times in 2.3 s");
    expect(words).toContain("judged in the atrium for 41");
  });

  test("gives the burden of fibrillation", () => {
    const longest = { startSeconds: 10, endSeconds: 55 };
    const fibrillation = { episodes: [longest], longest, seconds: 45, burdenPercent: 37.5 };
    const report = reportHtml({ ...paced, rhythm: { ...paced.rhythm, fibrillation } });
    expect(wordsOf(report, "summary")).toContain(
      "Atrial fibrillation for 37.5% of the analysable time (45 s in 1 episode)",
    );
  });

  test("gives the pulse wave's figures", () => {
    const wave = { channel: "PLETH", count: 9, medianIntervalMs: 850, medianArrivalMs: null };
    expect(wordsOf(reportHtml(paced, { ...wave, searchDelayMs: 0 }), "pulse-wave")).toMatch(
      /PLETH.*850 ms.*R peak –/,
    );
  });
});

describe("findings", () => {
  const withEvents = (...events) => ({
    ...paced,
    events: events.map(([type, startSeconds, endSeconds]) => ({ type, startSeconds, endSeconds })),
  });

  test("show both ends of a long pause", () => {
    const analysis = withEvents(["pause", 90, 120]);
    const [strip] = chooseStrips(analysis, findingsOf(analysis));
    expect(strip.rows.map((row) => row.startSeconds)).toEqual([88, 113]);
  });

  test("put a fast ventricular run before a longer slow one", () => {
    const row = (from, count, step) =>
      Array.from({ length: count }, (_, at) => ({ seconds: from + at * step, label: "V" }));
    const beats = [...row(10, 21, 1), ...row(50, 5, 0.25)];
    const analysis = withEvents(["ventricular-run", 10, 30], ["ventricular-run", 50, 51]);
    const [runs] = findingsOf({ ...analysis, beats });
    expect(runs.episodes.map((episode) => episode.startSeconds)).toEqual([50, 10]);
  });
});

describe("other records", () => {
  test("an arrhythmia has its ectopy, templates, intervals and HRV, and no pacemaker section", () => {
    run("arrhythmia", path("arrhythmia"));
    const report = written("arrhythmia");
    expect(wordsOf(report, "summary")).toMatch(/ventricular beats .* 6 beats at 1[56]\d bpm/);
    expect(wordsOf(report, "templates")).toMatch(/Normal.*Ventricular/);
    expect(wordsOf(report, "intervals")).toMatch(/QRS \d+ ms.*ST level, mV/);
    expect(wordsOf(report, "variability")).toMatch(/SDNN \d+ ms.*Each NN by the one before/);
    expect(wordsOf(report, "pacemaker")).toBe("");
    expect(report).not.toMatch(NOT_A_VALUE);
  });

  test("ten busy days stay under 5 MB, with a strip for each serious kind and a row a day", () => {
    const report = reportHtml(tenBusyDays(run(ROUGH, path("rough"), "--leads", "II,V1,V5")));
    expect(Buffer.byteLength(report)).toBeLessThan(5e6);
    expect(wordsOf(report, "strips")).toMatch(/Of 6,000 episodes, 5,9\d\d are left out/);
    for (const title of ["Failure to pace", "Failure to sense", "Pause", "Patient's button"])
      expect(wordsOf(report, "strips")).toMatch(new RegExp(`\\d ${title} [\\dt]`));
    expect(wordsOf(report, "days")).toMatch(/day 10 00:00 \d+ 240,000.*All \d+ 2,400,000/);
    expect(wordsOf(report, "hours").match(/ 10,000 /g)).toHaveLength(240);
  });
});

test("rounding hides nothing, and an axis holds whatever it is given", () => {
  expect([0, 0.01, 12.34, 99.99, 100].map(share)).toEqual([
    "0%",
    "<0.1%",
    "12.3%",
    ">99.9%",
    "100%",
  ]);
  expect([-0.001, -1234.5, Number.NaN].map((value) => number(value, 1))).toEqual([
    "0.0",
    "−1,234.5",
    "–",
  ]);
  expect(axisOver([0.13, Number.NaN, 0.47])).toMatchObject({ from: 0.1, to: 0.5 });
  for (const axis of [axisOver([]), axisOver([7, 7])]) expect(axis.to).toBeGreaterThan(axis.from);
});

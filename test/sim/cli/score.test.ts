// `holter score` and `holter detect`, on small records made here.

import { copyFileSync, mkdirSync, writeFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { holter, parseCsv, scratchFolder } from "../../support/cli";
import { dataPath, has } from "../../support/needs";
import { ecgOf, every } from "../../support/signals";

const path = scratchFolder();
const beats = every(0.8, 0.4, 20);

/** A record of 20 s at 250 Hz, with `labelled` as the normal beats of its reference. */
function writeRecord(name, signal, labelled) {
  writeFileSync(path(`${name}.hea`), `${name} 1 250 5000\n${name}.dat 16 200/mV 16 0 0 0 0 II\n`);
  const samples = Int16Array.from({ length: 5000 }, (_, at) => 200 * signal(at / 250));
  writeFileSync(path(`${name}.dat`), samples);
  const steps = labelled?.map((at, index) => Math.round((at - (labelled[index - 1] ?? 0)) * 250));
  if (steps) writeFileSync(path(`${name}.atr`), Uint16Array.of(...steps.map((it) => 1024 + it), 0));
}
writeRecord("whole", ecgOf(beats), beats);
writeRecord("inner", ecgOf(beats), beats.slice(2, -3));
writeRecord("flat", () => 0);

const score = (...args) => JSON.parse(holter("score", ...args, "--json").stdout);

describe("score", () => {
  it("says in its help what each suite measures", () => {
    expect(holter("score", "--help").stdout).toMatch(/Suites:\n {2}triggers +the default trigger/);
  });

  it("takes a folder's labelled records, from their start or from a given time", () => {
    const { records, gross, average } = score(path(), "--detector", "pan-tompkins");
    expect(records.map(({ record, fromSeconds }) => [record, fromSeconds])).toEqual([
      ["inner", 0],
      ["whole", 0],
    ]);
    expect(gross.qrs).toMatchObject({ hits: 45, missed: 0, extra: 5, positivePredictivity: 90 });
    expect(average.qrs.positivePredictivity).toBe(90);
    expect(score(path(), "--detector", "balda", "--from", "0:10.2").gross.qrs.hits).toBe(21);
  });

  it("scores the desk's reading", () => {
    expect(score(path("whole"), "--desk").gross.qrs).toMatchObject({ hits: 25, extra: 0 });
  });

  it("times labels by frames, in a record with two samples a frame", () => {
    mkdirSync(path("frames"));
    const record = path("frames", "double");
    writeFileSync(`${record}.hea`, "double 1 125 2500\ndouble.dat 16x2 200/mV 16 0 0 0 0 II\n");
    copyFileSync(path("whole.dat"), `${record}.dat`);
    // Fibrillation is labelled from the last beat on.
    const words = [...beats.map((_, at) => 1024 + (at ? 100 : 50)), 28 << 10, (63 << 10) + 6];
    writeFileSync(
      `${record}.atr`,
      Buffer.concat([Buffer.from(Uint16Array.from(words).buffer), Buffer.from("(AFIB\0\0\0")]),
    );
    expect(score(record).gross.qrs).toMatchObject({ hits: 25, extra: 0 });
    expect(score(record, "--suite", "fibrillation").gross.missed).toBeCloseTo(0.4);
  });

  it("can leave out the unlabelled ends", () => {
    expect(score(path("inner.hea"), "--labelled-only").gross.qrs).toMatchObject({
      hits: 20,
      extra: 0,
    });
  });

  it("scores tables of beats, by path or from a folder", () => {
    mkdirSync(path("out", "whole"), { recursive: true });
    const table = path("out", "whole", "beats.csv");
    writeFileSync(table, "\uFEFFlabel;time_s\r\nV;1,2\r\nN;0,54\r\nN;2,16\r\n");
    const { gross } = score(path("whole"), "--test", table);
    expect(gross).toMatchObject({
      qrs: { hits: 2, missed: 23, extra: 1 },
      ventricular: { extra: 1 },
    });
    expect(score(path("whole"), "--test", "beats.csv", "--test-dir", path("out")).gross).toEqual(
      gross,
    );
  });

  it("names a record that it cannot score, scores the rest, and fails", () => {
    expect(holter("score", path("flat"), path("whole"))).toMatchObject({
      status: 1,
      stdout: expect.stringMatching(/^whole +25 +0 +0 +100\.00 +100\.00/m),
      stderr: expect.stringContaining("flat.atr"),
    });
  });

  it.each([
    [2, "name the records", []],
    [2, "cannot be used with", [path("whole"), "--test", "x", "--detector", "balda"]],
    [2, "runs on the host", [path(), "--detector", "balda", "--engine", "v8"]],
    [2, "writes no card", [path(), "--detector", "balda", "--desk"]],
    [1, "before the scoring starts", [path("whole"), "--from", "5:00"]],
  ])("exits with %d and says %s", (status, words, args) => {
    const stderr = expect.stringContaining(words);
    expect(holter("score", ...args)).toMatchObject({ status, stdout: "", stderr });
  });

  it.skipIf(!has.data)("gives the gross and average statistics of sumstats", () => {
    const flags = ["--test", "osea", "--test-dir", dataPath("expected/bxb")];
    const { stdout } = holter("score", dataPath("mitdb"), ...flags);
    expect(stdout).toMatch(/^Gross +91285 +183 +304 +99.80 +99.67 +93.30 +92.93/m);
    expect(stdout).toMatch(/^Average +99.80 +99.65 +84.69 +75.85/m);
  });
});

describe("detect", () => {
  it("gives the same beats as CSV and as JSON, and names the lead", () => {
    const args = ["detect", path("whole"), "--detector", "fedotov"];
    const { stdout, stderr } = holter(...args);
    expect(stderr).toBe("25 beats in lead II\n");
    const times = JSON.parse(holter(...args, "--json").stdout).beats.map((beat) => beat.time_s);
    expect(times).toEqual(beats.map((seconds) => expect.closeTo(seconds, 2)));
    expect(parseCsv(stdout).map((row) => Number(row.time_s))).toEqual(times);
  });

  it("warns when it finds nothing", () => {
    expect(holter("detect", path("flat")).stderr).toMatch(/warning: no beats in 20\.0 s/);
  });
});

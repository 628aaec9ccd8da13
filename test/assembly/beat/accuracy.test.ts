// The default detector's floors on public recordings, through the command that users score with.

import { describe, expect, it } from "vitest";
import { holter } from "../../support/cli";
import { dataPath, has } from "../../support/needs";

const PACED = ["102", "104", "107", "217"];

function score(paths, ...flags) {
  const records = paths.map((path) => dataPath(path));
  return JSON.parse(holter("score", ...records, ...flags, "--json").stdout);
}

function expectFloors(tallies, sensitivity, predictivity) {
  const total = (key) => tallies.reduce((sum, tally) => sum + tally[key], 0);
  const hits = total("hits");
  expect((100 * hits) / (hits + total("missed"))).toBeGreaterThanOrEqual(sensitivity);
  expect((100 * hits) / (hits + total("extra"))).toBeGreaterThanOrEqual(predictivity);
}

describe.skipIf(!has.data)("the default detector", () => {
  it.each([
    ["1,2", 99.9, 99.9],
    ["1", 99.82, 99.8],
  ])("finds and labels MIT-BIH's beats in leads %s", (leads, sensitivity, predictivity) => {
    const { gross, records } = score(["mitdb"], "--leads", leads);
    expectFloors([gross.qrs], sensitivity, predictivity);
    const unpaced = records.filter(({ record }) => !PACED.includes(record));
    expect(unpaced).toHaveLength(44);
    expectFloors(
      unpaced.map((record) => record.ventricular),
      95,
      96.5,
    );
    expectFloors(
      unpaced.map((record) => record.supraventricular),
      67,
      81.5,
    );
  });

  it.each([
    ["12", 99.5, 97],
    ["06", 96, 90],
  ])("finds them under electrode motion at %s dB", (decibels, sensitivity, predictivity) => {
    const records = [`nstdb/118e${decibels}`, `nstdb/119e${decibels}`];
    for (const leads of ["1,2", "1"]) {
      expectFloors([score(records, "--leads", leads).gross.qrs], sensitivity, predictivity);
    }
  });

  it("finds them in LUDB's ten-second records", () => {
    const { gross } = score(["ludb"], "--reference", "ii", "--labelled-only");
    expectFloors([gross.qrs], 99.5, 99.5);
  });
});

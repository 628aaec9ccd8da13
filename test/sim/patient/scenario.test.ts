import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { SCENARIOS } from "../../../sim/patient/built-in";
import { parseScenario } from "../../../sim/patient/parse";
import { findScenario, openInput } from "../../../sim/player/input";
import { record } from "../../../sim/player/record";
import { holter, readCsv, scratchFolder } from "../../support/cli";
import { dataPath, has } from "../../support/needs";

const path = scratchFolder();

function fileOf(name, content) {
  writeFileSync(path(name), typeof content === "string" ? content : JSON.stringify(content));
  return path(name);
}

describe("a scenario", () => {
  it.each(Object.entries(SCENARIOS))("%s is valid as a file", (name, scenario) => {
    expect(parseScenario(name, JSON.stringify(scenario))).toEqual(scenario);
  });

  it.each([
    ['{\n"seconds": 5\n"leads": []}', "line 3: the scenario is not valid JSON"],
    ["[]", "the scenario must be an object"],
    [{ heart: { rate: 60 } }, 'heart has no key "rate"; its keys are rhythm, rateBpm'],
    [{ heart: { rateBpm: 900 } }, "heart.rateBpm must be at most 220, not 900"],
    [{ pacemaker: { mode: "XYZ" } }, "pacemaker.mode must be one of AAI"],
    [{ changes: [{ button: true }] }, "changes[0].atSeconds is missing"],
    [{ pacemaker: { hysteresisBpm: 70 } }, "hysteresisBpm (70) is above lowerRateBpm (60)"],
    [{ randomFaults: [{ type: "no-output", seconds: 1, perHour: 1 }] }, "needs a pacemaker"],
    [{ overlay: { record: "x" }, heart: {} }, "heart cannot be used with overlay"],
    [{ noiseRecords: ["absent"] }, 'there is no recording "absent"'],
    [
      {
        triplets: {
          values: [
            [0, 90, 1],
            [0, 80, 0],
            [0, 400, 0],
          ],
        },
      },
      "triplet 2 must end later",
    ],
  ])("%j is refused: %s", async (content, message) => {
    await expect(openInput(fileOf("bad.json", content))).rejects.toThrow(message);
  });

  it("is known by its content, and takes --leads", async () => {
    const file = fileOf("mine", `\uFEFF ${JSON.stringify({ seconds: 3, leads: ["I", "V2"] })}`);
    expect(await openInput(file)).toMatchObject({ frameCount: 1500, leads: ["I", "V2"] });
    expect((await openInput(file, { leads: ["2", "avf"] })).leads).toEqual(["V2", "aVF"]);
    await expect(openInput(file, { leads: ["3"] })).rejects.toThrow('no lead "3"');
  });

  it("that is built in gives way to a file of its name, but not to a folder", async () => {
    const before = process.cwd();
    fileOf("ddd.hea", "ddd 1 360\n");
    mkdirSync(path("vvi"));
    process.chdir(path());
    try {
      expect(await findScenario("ddd")).toBeUndefined();
      expect(await findScenario("vvi")).toBe(SCENARIOS.vvi);
    } finally {
      process.chdir(before);
    }
  });

  it.skipIf(!has.data)("lays pulses over MIT-BIH's paced beats", async () => {
    const overlay = await openInput(
      fileOf("over.json", { overlay: { record: dataPath("mitdb/107") } }),
    );
    expect(overlay.pulseSeconds).toHaveLength(2078);
  });
});

describe("holter synth", () => {
  it("writes a record whose pulses the recorder finds where the truth has them", async () => {
    expect(holter("synth", "biventricular", "--seconds", "12", "--out", path("made")).status).toBe(
      0,
    );
    const truth = readCsv(path("made.pulses.csv"));
    const { pulses } = await record(await openInput(path("made")));
    expect(pulses.length).toBeGreaterThan(20);
    expect(pulses).toHaveLength(truth.length);
    for (const [at, pulse] of pulses.entries())
      expect(Math.abs(pulse.seconds - truth[at].time_s)).toBeLessThan(0.000_25);
    expect(readFileSync(path("made.atr")).length).toBeGreaterThan(0);
  });

  it("lists the scenarios, and prints one to copy", () => {
    expect(holter("synth", "--list").stdout).toContain("endless-loop");
    expect(JSON.parse(holter("synth", "paced", "--print").stdout)).toEqual(SCENARIOS.paced);
    expect(holter("synth", "nothing", "--out", path("x"))).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("nor one of paced"),
    });
  });
});

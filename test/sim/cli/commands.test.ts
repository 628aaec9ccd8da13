import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { holter, parseCsv, readCsv, scratchFolder } from "../../support/cli";

const path = scratchFolder();
const first = holter("run", "paced", "--out", path("run"));
const card = path("run", "card.img");

describe("holter", () => {
  it("run records the built-in patient", () => {
    expect(first).toMatchObject({
      status: 0,
      stdout: expect.stringContaining("failure-to-capture"),
    });
    const summary = JSON.parse(readFileSync(path("run", "summary.json"), "utf8"));
    expect(readCsv(path("run", "beats.csv"))).toHaveLength(summary.beatCount);
    expect(readCsv(path("run", "pulses.csv"))).toHaveLength(summary.pulseCount);
    expect(summary.pulseCount).toBeGreaterThan(50);
  });

  it("run gives the same card again, and another for another seed", () => {
    holter("run", "paced", "--out", path("again"));
    holter("run", "paced", "--out", path("seeded"), "--seed", "7");
    expect(readFileSync(path("again", "card.img")).equals(readFileSync(card))).toBe(true);
    expect(readFileSync(path("seeded", "card.img")).equals(readFileSync(card))).toBe(false);
  });

  it("read gives what run gave", () => {
    expect(holter("read", card, "--out", path("read")).status).toBe(0);
    for (const name of ["beats.csv", "pulses.csv", "events.csv", "summary.json"]) {
      expect(readFileSync(path("read", name), "utf8")).toBe(
        readFileSync(path("run", name), "utf8"),
      );
    }
  });

  it("detect prints beats", () => {
    const beats = parseCsv(holter("detect", "paced").stdout);
    expect(beats.length).toBeGreaterThan(50);
    expect(Object.keys(beats[0]).slice(0, 2)).toEqual(["time_s", "label"]);
  });

  it("export writes a capture at 1 kHz", () => {
    holter("export", card, "--format", "csv", "--capture", "1", "--out", path("capture.csv"));
    const rows = readCsv(path("capture.csv"));
    expect(rows.length).toBeGreaterThanOrEqual(16_000);
    expect(rows[1].time_s - rows[0].time_s).toBeCloseTo(0.001, 9);
  });

  it.each([
    [1, "no-such-record", ["run", "no-such-record", "--out", path("run")]],
    [1, "no such file", ["read", "no-such-card", "--out", path("run")]],
    [1, "not a card", ["read", path("run", "beats.csv"), "--out", path("run")]],
    [
      1,
      "no capture 99",
      ["export", card, "--format", "csv", "--capture", "99", "--out", path("x.csv")],
    ],
    [1, "cannot be written", ["read", card, "--out", path("run", "beats.csv", "inside")]],
    [2, "--out", ["run", "paced"]],
    [2, "beliaev", ["detect", "paced", "--detector", "nonsense"]],
    [2, "whole number", ["detect", "paced", "--seed", "x"]],
  ])("exits with %d and says %s, and spoils no earlier output", (status, words, args) => {
    const contents = () =>
      readdirSync(path("run")).map((name) => readFileSync(path("run", name), "latin1"));
    const before = contents();
    const result = holter(...args);
    expect(result).toMatchObject({ status, stdout: "", stderr: expect.stringContaining(words) });
    expect(result.stderr).not.toMatch(/\n\s+at /);
    expect(contents()).toEqual(before);
  });

  it("read takes a cut card, and warns", () => {
    writeFileSync(path("cut.img"), readFileSync(card).subarray(0, 20_000));
    const result = holter("read", path("cut.img"), "--out", path("cut"));
    expect(result).toMatchObject({ status: 0, stderr: expect.stringContaining("cut short") });
  });
});

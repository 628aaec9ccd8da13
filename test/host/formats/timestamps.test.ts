import { describe, expect, it } from "vitest";
import { estimateCadence } from "../../../host/formats/text/cadence";
import { TimelineFit } from "../../../host/formats/text/timeline";
import { microvolts, readFiles } from "../../support/formats";

const ROWS = 9000;
const ECG = microvolts(ROWS, 360);
const EVE = Date.UTC(2023, 11, 31, 23, 59, 50);
const iso = (seconds) => new Date(Math.round(EVE + 1000 * seconds)).toISOString();
/** From −1 to 1, the same on every run. */
const noise = (at) => (Math.sin(at * at) * 1e4) % 1;

function read(heading, stamp, secondsAt = (at) => at / 360) {
  const rows = ECG.map((uv, at) => `${stamp(secondsAt(at), at)},${uv}\n`);
  return readFiles({ "t.csv": `${heading},ECG (uV)\n${rows.join("")}` });
}

const FORMS = [
  ["rounded to 1 ms", "time", (s) => s.toFixed(3)],
  ["rounded to 10 ms", "time", (s) => s.toFixed(2)],
  ["rounded to four figures", "time", (s) => s.toPrecision(4)],
  ["jittered", "time", (s, at) => (s + 0.002 * noise(at)).toFixed(5)],
  [
    "late in bursts",
    "time",
    (s, at) => (at % 2000 > 1950 ? s + (2000 - (at % 2000)) / 400 : s).toFixed(4),
  ],
  ["in ms", "t [ms]", (s) => Math.round(1000 * s)],
  ["in minutes", "min", (s) => (s / 60).toFixed(7)],
  ["since 1970 in s", "timestamp", (s) => (EVE / 1000 + s).toFixed(3), "2023-12-31T23:59:50"],
  ["since 1970 in ms", "timestamp", (s) => Math.round(EVE + 1000 * s), "2023-12-31T23:59:50"],
  ["in ns", "sensor timestamp [ns]", (s) => 599_616_000_000_000_000n + BigInt(Math.round(1e9 * s))],
  ["a clock through midnight", "clock", (s) => iso(s).slice(11, 23), "23:59:50"],
  ["minutes and seconds through the hour", "time", (s) => iso(s).slice(14, 23)],
  ["ISO dates", "date", iso, "2023-12-31T23:59:50"],
  [
    "dates with a zone",
    "",
    (s) => iso(s).replace("T", " ").replace("Z", "+02:00"),
    "2023-12-31T23:59:50",
  ],
  [
    "US dates",
    "Time",
    (s) =>
      `${s < 9.9995 ? "12/31/2023 11" : "1/1/2024 12"}${iso(s).slice(13, 23)} ${s < 9.9995 ? "PM" : "AM"}`,
    "2023-12-31T23:59:50",
  ],
];

describe("a time column", () => {
  it.each(FORMS)("%s gives the rate", async (_, heading, stamp, startTime) => {
    const found = await read(heading, stamp);
    expect(found).toMatchObject({ leads: ["ECG"], rateHz: 360, frameCount: ROWS, warnings: [] });
    expect(found.startTime).toBe(startTime);
  });

  it.each(FORMS)("%s shows a gap", async (_, heading, stamp) => {
    const found = await read(heading, stamp, (at) => (at < 3000 ? at : at + 1000) / 360);
    expect(found).toMatchObject({ rateHz: 360, frameCount: ROWS + 1000 });
    expect(found.samples[0].findIndex(Number.isNaN)).toBe(3000);
    expect(found.samples[0].findLastIndex(Number.isNaN)).toBe(3999);
  });

  it.each([
    ["whole seconds", (s) => iso(s + 0.4).slice(11, 19)],
    [
      "the time of unpacking",
      (_, at) => {
        const first = at - (at % 50);
        return (first / 360 + 2e-5 * (at - first) + 0.005 * noise(first)).toFixed(6);
      },
    ],
    ["a stamp for each packet", (_, at) => ((at - (at % 73)) / 360).toFixed(3)],
    ["a stamp on each packet's first row", (s, at) => (at % 73 === 0 ? s.toFixed(3) : "")],
  ])("%s gives the rate", async (_, stamp) => {
    expect(await read("time", stamp)).toMatchObject({
      rateHz: 360,
      frameCount: ROWS,
      warnings: [],
    });
  });

  it("keeps the rate where packets are lost all the time", async () => {
    const found = await read(
      "time",
      (s) => s.toFixed(3),
      (at) => (at + 5 * Math.floor(at / 50)) / 360,
    );
    expect(found).toMatchObject({ rateHz: 360, frameCount: ROWS + 5 * 179 });
  });

  it("does not guess between day and month", async () => {
    const found = await read("time", (s) => `05/03/2024 ${iso(s + 60).slice(11, 23)}`);
    expect(found).toMatchObject({ rateHz: 360, startTime: "00:00:50" });
    expect(found.said).toMatch(/day first or month first/);
  });

  it("says when it guessed the unit, and when the clock was set back", async () => {
    expect((await read("time", (s) => Math.round(1000 * s))).said).toMatch(/milliseconds.*--rate/);
    const back = await read("time", (s, at) => (at < 6000 ? s : s - 9).toFixed(3));
    expect(back).toMatchObject({ rateHz: 360, frameCount: ROWS });
    expect(back.said).toMatch(/goes back at sample 6001/);
  });

  it("keeps a fractional rate to well within a sample a day", () => {
    const stamps = Array.from({ length: 500_000 }, (_, at) => Math.round(at / 0.512508) / 1000);
    const fit = new TimelineFit("t", estimateCadence(stamps.slice(0, 4000)));
    for (const [row, stamp] of stamps.entries()) fit.add(row, stamp);
    const { step, gaps } = fit.finish();
    expect(gaps).toEqual([]);
    expect(Math.abs(step * 512.508 - 1) * 86_400 * 512.508).toBeLessThan(0.5);
  });
});

describe("stamps that are rounded to nearly a whole step", () => {
  const rounded = (heading, stamp, rateHz, isKept = () => true) => {
    const rows = ECG.flatMap((uv, at) => (isKept(at) ? `${stamp(at / rateHz)},${uv}\n` : []));
    return readFiles({ "t.csv": `${heading},ECG (uV)\n${rows.join("")}` });
  };
  const inSeconds = (seconds) => seconds.toFixed(3);
  const inMillis = (seconds) => Math.round(1000 * seconds);

  it.each([667, 720, 750, 800, 860, 960, 990, 999])("are no gaps at %d Hz", async (rate) => {
    for (const form of [
      ["time_s", inSeconds],
      ["t (ms)", inMillis],
    ]) {
      const { rateHz, frameCount, said } = await rounded(...form, rate);
      expect([rateHz, frameCount, said]).toEqual([expect.closeTo(rate, 0), ROWS, ""]);
    }
  });

  it("still show a real gap, and rows that were lost at 1 kHz", async () => {
    const gap = await rounded("time_s", inSeconds, 720, (at) => at < 2000 || at >= 2360);
    expect([gap.rateHz, gap.said]).toEqual([720, expect.stringMatching(/1 gap\(s\), 0.5 s/)]);
    const lossy = await rounded(
      "time_s",
      inSeconds,
      1000,
      (at) => at < 9 || Math.abs(noise(at)) > 0.02,
    );
    expect([lossy.rateHz, lossy.frameCount]).toEqual([1000, ROWS]);
  });
});

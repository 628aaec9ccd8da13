import { describe, expect, it } from "vitest";
import { errorUv, microvolts, readFiles } from "../../support/formats";

const ECG = microvolts(1500, 250);
const read = (content, options) => readFiles({ "ecg.txt": content }, options);
const comma = (text) => text.replaceAll(".", ",");
const utf16 = (text) => Buffer.from(text, "utf16le");

/** `row` gets a sample's seconds and mV as text, its µV and its index. */
function table(head, row, end = "\n") {
  const rows = ECG.map((uv, at) =>
    row({ s: (at / 250).toFixed(3), mv: String(uv / 1000), uv, at }),
  );
  return head + rows.join(end) + end;
}
const plain = (head = "time,II (mV)\n") => table(head, ({ s, mv }) => `${s},${mv}`);
const micro = (head) => table(head, ({ s, uv }) => `${s},${uv}`);
const withLine = (text, at, line) => text.split("\n").toSpliced(at, 0, line).join("\n");
const APPLE =
  'Name,A\nDate of Birth,"Jan 1, 1970"\nRecorded Date,2021-03-04 10:11:12 +0100\nSoftware Version,1.90\n' +
  "Sample Rate,250 hertz\n\n\nLead,Lead II\nUnit,µV\n\n";

describe("text with its rate and unit", () => {
  it.each([
    ["commas", plain()],
    [
      "semicolons and decimal commas",
      table("Zeit [s];II [mV]\n", ({ s, mv }) => comma(`${s};${mv}`)),
    ],
    ["tabs and CRLF", table("t\tII/mV\t\r\n", ({ s, mv }) => `${s}\t${mv}\t`, "\r\n")],
    ["CR alone", table("t,II_mV\r", ({ s, mv }) => `${s},${mv}`, "\r")],
    ["aligned spaces", table("  Time (s)   II (mV)\n", ({ s, mv }) => `  ${s}   ${mv}`)],
    ["spaces and decimal commas", table("t II (mV)\n", ({ s, mv }) => comma(`${s} ${mv}`))],
    ["quoted decimal commas", table('"t","II\n(mV)"\n', ({ s, mv }) => comma(`"${s}","${mv}"`))],
    [
      "exponents under a comment",
      table("# t II_mV\n", (r) => `${(+r.s).toExponential(18)} ${r.mv}`),
    ],
    ["thousands", table("t\tII (uV)\n", ({ s, uv }) => `${s}\t${uv.toLocaleString("en")}`)],
    ["a row of units", micro("time,II\ns,uV\n")],
    ["metadata", micro("Patient,7\nFilter,50 Hz\n\nUnits: microvolts\n2024\ntime,II\n\n")],
    ["an index called i", table("fs=250\ni,II (mV)\n", ({ mv, at }) => `${at},${mv}`)],
    ["a time called ecg_time", plain("ecg_time,II (mV)\n")],
    [
      "a rate for each column",
      table("Rate,250,250\nn,II (mV),HR\n", ({ mv, at }) => `${at},${mv},60`),
    ],
    ["full-width brackets and a dash for a unit", plain("t,II（mV）\n,-\n")],
    ["a month's name", table("when,II (mV)\n", ({ s, mv }) => `5 Mar 2024 10:00:0${s},${mv}`)],
    [
      "a clock, spaces and decimal commas",
      table("t II (mV)\n", (r) => comma(`10:00:0${r.s} ${r.mv}`)),
    ],
    ["a BOM", plain("\ufefftime,II (mV)\n")],
    ["UTF-16", utf16(micro("\ufefftime,II (µV)\n"))],
    ["UTF-16 with no mark", utf16(micro("time,II (μV)\n")).swap16()],
    ["Windows-1252", Buffer.from(micro("time,II (µV)\n"), "latin1")],
    ["code page 850", Buffer.from(micro("time,II (\xe6V)\n"), "latin1")],
    ["Windows-1251", Buffer.from(micro("time,II (\xec\xea\xc2)\n"), "latin1")],
    ["empty rows", `${withLine(withLine(plain(), 9, ""), 700, ",")},\n\n`],
    ["repeated headings", withLine(plain(), 800, "time,II (mV)")],
    [
      "an index and labels",
      table(",time_ms,II (mV),note\n", (r) => `${r.at},${4 * r.at},${r.mv},a b`),
    ],
    ["R's row names", table('"t" "II_mV"\n', ({ s, mv, at }) => `"${at + 1}" ${s} ${mv}`)],
    [
      "the time last",
      table("II (mV),HR,seconds\n", ({ s, mv, at }) => `${mv},${60 + (at % 7)},${s}`),
    ],
    ["an index and a rate", table("fs = 250\nsample,II (mV)\n", ({ mv, at }) => `${at},${mv}`)],
    [
      "rdsamp's interval",
      table("'sample interval','II'\n'0.004 sec','mV'\n", (r) => `${r.at},${r.mv}`),
    ],
    [
      "rdsamp's clock",
      table("'Elapsed time','II'\n'hh:mm:ss.mmm','mV'\n", (r) => `'0:0${r.s}',${r.mv}`),
    ],
    ["one column", table("# Sampling frequency (Hz): 250\nII (mV)\n", ({ mv }) => mv)],
    [
      "one column of decimal commas",
      table("Sample rate: 0,25 kHz\nII (mV)\n", ({ mv }) => comma(mv)),
    ],
    ["an Apple Watch export", table(APPLE, ({ uv }) => uv.toFixed(3))],
    [
      "the same in German",
      table('Messrate,"250,000 Hertz"\n\nAbleitung,II\nEinheit,µV\n\n', (r) =>
        comma(r.uv.toFixed(3)),
      ),
    ],
  ])("reads %s", async (_, content) => {
    const found = await read(content);
    expect(found).toMatchObject({ rateHz: 250, warnings: [] });
    expect(found.leads.join()).toMatch(/^(Lead )?II$/);
    expect(errorUv(found.samples[0], ECG)).toBeLessThan(0.01);
  });

  it("takes the comma under a unit's line for a decimal one, however smooth its digits", async () => {
    const head = 'Messrate,"250,000 Hertz"\n\nEinheit,µV\n\n';
    const found = await read(table(head, ({ uv }) => `${Math.round(uv + 2000)},500`));
    expect(found.samples).toHaveLength(1);
    expect(found.samples[0][0]).toBeCloseTo((Math.round(ECG[0] + 2000) + 0.5) / 1000, 5);
  });

  it("takes a comma among whole numbers for thousands, however steep the beat", async () => {
    const steep = ECG.map((uv, at) => (at % 200 === 75 ? 1278 : Math.min(uv, 99)));
    const rows = steep.map((uv) => `"${uv.toLocaleString("en")}"\n`);
    const found = await read(`fs=250\nII (uV)\n${rows.join("")}`);
    expect(errorUv(found.samples[0], steep)).toBeLessThan(0.01);
  });

  it("takes an Apple Watch's fractional rate and its start", async () => {
    const found = await read(table(APPLE.replace("250", "512.508"), ({ uv }) => uv));
    expect(found).toMatchObject({ rateHz: 512.508, startTime: "2021-03-04T10:11:12" });
  });

  it("converts OpenSignals' counts", async () => {
    const device = {
      device: "biosignalsplux",
      "sampling rate": 250,
      column: ["nSeq", "DI", "CH1", "CH2"],
      label: ["CH1", "CH2"],
      sensor: ["EMG", "ECG"],
      resolution: [16, 16],
    };
    const head = `# OpenSignals Text File Format\n# ${JSON.stringify({ a: device })}\n# EndOfHeader\n`;
    const count = (uv) => Math.round(((uv * 1.019) / 3000 + 0.5) * 65_536);
    const found = await read(table(head, ({ uv, at }) => `${at}\t0\t${at % 9}\t${count(uv)}\t`));
    expect(found).toMatchObject({ leads: ["ECG (CH2)"], rateHz: 250, warnings: [] });
    expect(errorUv(found.samples[0], ECG)).toBeLessThan(0.03);
  });
});

describe("text with no headings", () => {
  it.each([
    ["one column", table("", ({ mv }) => mv)],
    ["decimal commas", table("", ({ mv }) => comma(mv))],
    ["a time", plain("")],
    ["an index", table("", ({ mv, at }) => `${at},${mv}`)],
    ["an index that wraps", table("", ({ mv, at }) => `${at % 256};${mv}`)],
    ["pandas' numbering", table(",0\n", ({ mv, at }) => `${at},${mv}`)],
    ["a marker", table("", ({ mv, at }) => `${at % 200 === 0 ? 1 : 0} ${mv}`)],
  ])("finds the one lead beside %s", async (_, content) => {
    const { samples } = await read(content, { rate: 250, unit: "mV" });
    expect(samples).toHaveLength(1);
    expect(errorUv(samples[0], ECG)).toBeLessThan(0.01);
  });

  it("tells two columns of counts from decimal commas, and says so", async () => {
    const two = await read(
      table("", ({ uv }) => `${uv + 2000},${uv + 3000}`),
      { rate: 250 },
    );
    expect(two.samples).toHaveLength(2);
    expect(two.said).toMatch(/as two columns/);
  });
});

describe("gaps in text", () => {
  const isLost = (at) => at >= 500 && at < 750;
  const expected = ECG.map((uv, at) => (isLost(at) ? Number.NaN : uv));

  it.each([
    ["empty cells", table("t,II\n", ({ s, mv, at }) => `${s},${isLost(at) ? "" : mv}`)],
    ["NaN", table("", ({ mv, at }) => (isLost(at) ? "NaN" : mv))],
    ["a spreadsheet's #N/A", table("II\n", ({ mv, at }) => (isLost(at) ? "#N/A" : mv))],
    ["empty quotes", table("II\n", ({ mv, at }) => (isLost(at) ? '""' : mv))],
    ["blank lines", table("II\n", ({ mv, at }) => (isLost(at) ? "" : mv))],
    ["rows of empty cells", table("I,II\n", ({ mv, at }) => (isLost(at) ? "," : `${mv},${mv}`))],
    ["a jump in time", table("t,II\n", ({ s, mv, at }) => (isLost(at) ? "" : `${s},${mv}\n`), "")],
    [
      "a jump in an index",
      table("n,II\n", ({ mv, at }) => (isLost(at) ? "" : `${at},${mv}\n`), ""),
    ],
  ])("%s", async (_, content) => {
    const { samples } = await read(content, { rate: 250, unit: "mV" });
    expect(errorUv(samples[0], expected)).toBeLessThan(0.01);
  });
});

describe("bad text", () => {
  it.each([
    [table("II\n", ({ mv }) => mv), /--rate/],
    [table("index,II\n", ({ mv, at }) => `${at},${mv}`), /--rate/],
    [withLine(plain(), 900, "3.594,oops"), /line 901: "oops" in column 2 is not a number/],
    [withLine(plain(), 1, "0.000,oops"), /line 2: "oops"/],
    [table("t,I,II\n", ({ s, mv }) => `${s},${mv},(${mv})`), /line 2: .* in column 3/],
    [withLine(plain(), 2, "0.002,oops"), /line 3: "oops"/],
    [withLine(plain(), 900, "3.594,1,2"), /line 901: expected 2 cells/],
    [table("t,II\n", ({ s, uv }) => comma(`${s},${(uv / 1000).toFixed(3)}`)), /semicolons/],
    [table("t,PPG,SpO2\n", ({ s, mv }) => `${s},${mv},${mv}`), /1 PPG, 2 SpO2.*--leads/],
    [table("time_s,label\n", ({ s }) => `${s},N`), /no column of samples/],
    [table("t,II\n", ({ mv, at }) => `${(1500 - at) / 250},${mv}`), /backwards/],
    ["Dear reader,\nthis is a letter.\n", /no rows of samples/],
    [withLine(plain(), 9, "x".repeat(100_000)), /line 10: .*longer than the limit/],
    [`${"1,".repeat(2000)}1\n`.repeat(200), /limit of 1024/],
  ])("is refused, case %#", async (content, message) => {
    await expect(read(content)).rejects.toThrow(message);
  });

  it.each(["6.0", "End of data\nTotal,1500\n"])(
    "gives the rows before %j, with a warning",
    async (end) => {
      const found = await read(plain() + end);
      expect(errorUv(found.samples[0], ECG)).toBeLessThan(0.01);
      expect(found.said).toMatch(/line 1502/);
    },
  );
});

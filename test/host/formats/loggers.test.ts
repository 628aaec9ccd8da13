// Text as radio loggers, watches and sketches write it.

import { describe, expect, it } from "vitest";
import { errorUv, microvolts, readFiles } from "../../support/formats";

const [ECG, OTHER] = [0, 1].map((lead) => microvolts(3000, 250, lead));
const read = (content, options) => readFiles({ "log.txt": content }, options);
const lines = (...parts) => `${parts.flat().join("\n")}\n`;
const each = (row) => ECG.map((uv, at) => row(uv, at));
const comma = (uv) => String(uv / 1000).replace(".", ",");
const without = (isLost) => each((uv, at) => (isLost(at) ? Number.NaN : uv));

/** Each packet's `first` sample, its stamp in `ms`, and its samples of both leads. */
function packets(size) {
  return Array.from({ length: ECG.length / size }, (_, count) => {
    const first = count * size;
    const [uv, other] = [ECG, OTHER].map((lead) => lead.slice(first, first + size));
    return { count, first, ms: 5000 + 4 * first, uv, other };
  });
}
const numbered = (stem, size) => Array.from({ length: size }, (_, at) => stem + at);

function expectEcg(found, expected = ECG) {
  expect(found.rateHz).toBe(250);
  expect(errorUv(found.samples[0], expected)).toBeLessThan(0.01);
}

describe.each([
  ["a stamp for each sample", ({ ms, uv }) => uv.map((value, at) => `${ms + 4 * at},${value}`)],
  ["a stamp for each packet", ({ ms, uv }) => uv.map((value) => `${ms},${value}`)],
  ["a packet in each row", ({ ms, uv }) => `${ms},${uv}`],
  ["a packet in each cell", ({ ms, uv }) => `${ms},"[${uv.join(", ")}]"`],
])("packets with %s", (_, rowsOf) => {
  const all = packets(20);
  const log = (list) => read(lines("time_ms,ecg_uV", list.flatMap(rowsOf)));

  it("are sorted, the first ones and a long-delayed one too", async () => {
    const order = [1, 0, ...all.keys()].filter((at, place) => place < 2 || (at > 1 && at !== 30));
    const found = await log(order.toSpliced(90, 0, 30).map((at) => all[at]));
    expectEcg(found);
    expect(found.said).toMatch(/40 sample\(s\) out of order/);
  });

  it("are kept once, whether they come again at once or later", async () => {
    const found = await log(
      all.flatMap((one, at) => [
        one,
        ...(at % 5 === 0 ? [one] : []),
        ...(at === 99 ? [all[42]] : []),
      ]),
    );
    expectEcg(found);
    expect(found.said).toMatch(/620 duplicate sample/);
  });

  it.each([150, 9])("leave a gap where one in %d is lost", async (every) => {
    const isLost = (count) => count % every === 4;
    const found = await log(all.filter(({ count }) => !isLost(count)));
    expectEcg(
      found,
      without((at) => isLost(Math.floor(at / 20))),
    );
    expect(found.said).toMatch(/gap/);
  });
});

describe("rows with stamps", () => {
  it("are merged one by one, with the start of the earliest", async () => {
    const rows = each((uv, at) => `${1_710_496_800_000 + 4 * at},${uv}`);
    const found = await read(
      lines("t,II (uV)", rows[1], rows[0], rows.slice(2, 900), rows.slice(899)),
    );
    expectEcg(found);
    expect(found.startTime).toBe("2024-03-15T10:00:00");
  });

  it.each([
    ["one wrong stamp", (at) => (at === 700 ? 9e6 : 4 * at)],
    ["coarse stamps", (at) => 5 * Math.floor((4 * at) / 5)],
    ["stamps that jitter by many samples", (at) => 4 * at + Math.round(20 * Math.sin(at * at))],
  ])("keep their order and number under %s", async (_, stamp) => {
    const found = await read(
      lines(
        "t (ms),II (uV)",
        each((uv, at) => `${stamp(at)},${uv}`),
      ),
    );
    expect(errorUv(found.samples[0], ECG)).toBeLessThan(0.01);
    expect(found.said).not.toMatch(/order|duplicate/);
  });
});

describe("samples along rows", () => {
  const given = { rate: 250, unit: "uV" };
  const long = Array(8).fill(ECG).flat();

  it.each([
    ["one row", ECG.join(" ")],
    ["one row in brackets", `[${ECG.join(", ")}]\n`],
    ["one row after its name", lines("# a note", `II;${ECG.join(";")};`)],
    ["one row under pandas' numbering", lines([...ECG.keys()].join(), ECG.join())],
    [
      "columns that are numbered backwards",
      lines(
        numbered("s", 8).reverse().join(),
        packets(8).map(({ uv }) => uv.reverse().join()),
      ),
    ],
    ["one row after a stamp", `1710496800,${ECG}`],
    ["a few long rows after stamps", lines(packets(250).map(({ ms, uv }) => `${ms},${uv}`))],
    ["rows of two", lines(packets(2).map(({ uv }) => uv.join("\t")))],
    ["rows of a second", lines(packets(250).map(({ uv }) => uv.join()))],
    [
      "a last row that is short",
      lines(packets(10).map(({ uv }) => uv.join(" "))).replace(/ (\S+\n)$/, "\n$1"),
    ],
    [
      "a counter before and a battery after",
      lines(packets(8).map(({ count, uv }) => `${count},${uv},97`)),
    ],
    [
      "lists with their own delimiter",
      lines(
        "n,data",
        packets(25).map(({ count, uv }) => `${count},${uv.join(";")}`),
      ),
    ],
    [
      "a list among keys and values",
      lines("device,watch", `signal,"${ECG.join(" ")}"`, "mood,fine"),
    ],
  ])("are one lead in %s", async (_, content) => {
    const found = await read(content, given);
    expect(found.leads).toHaveLength(1);
    expectEcg(found);
  });

  it("may fill a line longer than a table's", async () => {
    expectEcg(await read(long.join(), given), long);
  });

  it.each([
    ["a row each", lines(`t,${each((_, at) => at / 250)}`, `I,${ECG}`, `II,${OTHER}`)],
    ["a row each with no names", lines("fs=250", ECG.join(" "), OTHER.join(" "))],
    [
      "a cell each",
      lines(
        "ms;I;II",
        packets(10).map(({ ms, uv, other }) => `${ms};[${uv}];[${other}]`),
      ),
    ],
    [
      "numbered columns",
      lines(
        ["ms", "hr", numbered("ch1_", 4), numbered("ch2_", 4)].join(),
        packets(4).map(({ ms, count, uv, other }) => [ms, 60 + (count % 7), uv, other].join()),
      ),
    ],
  ])("are two leads in %s", async (_, content) => {
    const found = await read(content, { unit: "uV" });
    expectEcg(found);
    expect(errorUv(found.samples[1], OTHER)).toBeLessThan(0.01);
  });

  it("take their rate and start from the cells beside them, and leave another recording out", async () => {
    const row = (day, uv) => `"2024-03-${day} 10:00:00",250,"[${uv}]",`;
    const found = await read(
      lines("date,frequency,signal,doctor", ",Hz,uV,", row(15, ECG), row(19, ECG.slice(77))),
    );
    expect(found).toMatchObject({ leads: ["signal"], startTime: "2024-03-15T10:00:00" });
    expectEcg(found);
    expect(found.said).toMatch(/left out 1 row/);
  });

  it("are not seen in a table of leads with numbered names", async () => {
    const rows = each((uv, at) =>
      numbered(0, 12)
        .map((lead) => uv + lead * OTHER[at])
        .join(),
    );
    expect((await read(lines(numbered("ch", 12).join(), rows), given)).leads).toEqual([
      "ch0",
      "ch1",
      "ch2",
    ]);
  });

  it("are refused at one that is no number", async () => {
    await expect(read(lines("# a", ECG.with(2000, "oops").join()), given)).rejects.toThrow(
      /line 2: its sample 2001, "oops", is not a number/,
    );
  });
});

describe("a sketch's lines", () => {
  const clock = (at) => new Date(36e6 + 4 * at).toISOString().slice(11, 23);
  const isOff = (at) => at < 100 || (at >= 1000 && at < 1750);

  it.each([
    ["ECG:1", (uv) => `ECG:${uv}`],
    ["BPM: 60, ECG: 1", (uv) => `BPM: 60, ECG: ${uv}`],
    ["Lead II=1 uV V1=2 uV", (uv, at) => `Lead II=${uv} uV V1=${OTHER[at]} uV`],
    [">I:1 and >II:2 by turns", (uv, at) => `>I:${uv}\n>II:${OTHER[at]}`],
    ["a rate now and then", (uv, at) => `ECG:${uv}${at % 200 === 9 ? "\nBPM:75" : ""}`],
    ["the monitor's stamps", (uv, at) => `${clock(at)} -> ECG:${uv}`],
    ["those stamps on bare values", (uv, at) => `${clock(at)} -> ${uv}`],
  ])("are read with %s", async (_, row) => {
    expectEcg(await read(lines("Starting...", "Sample rate: 250 Hz", each(row)), { unit: "uV" }));
  });

  it.each([
    ["!", (uv, off) => (off ? "!" : uv)],
    ["words", (uv, off) => (off ? "Leads off!" : uv)],
    ["! among names", (uv, off) => (off ? "!" : `ECG:${uv}`)],
    ["! after a name", (uv, off) => `ECG:${off ? "!" : uv}`],
    ["! in a cell", (uv, off, at) => `${at / 250},${off ? "!" : uv}`],
    ["! for a whole row", (uv, off, at) => (off ? "!" : `${at / 250},${uv}`)],
  ])("mark a lead that is off with %s", async (_, row) => {
    const content = lines(each((uv, at) => row(uv, isOff(at), at)));
    expectEcg(await read(content, { rate: 250, unit: "uV" }), without(isOff));
  });

  it("are refused at a value that is no number", async () => {
    const content = lines(each((uv, at) => `ECG:${at === 50 ? "oops" : uv}`));
    await expect(read(content, { rate: 250 })).rejects.toThrow(/line 51: "oops" is not a number/);
  });
});

describe("units in cells", () => {
  it.each([
    ["spaces", "time,II", (uv, at) => `${at / 250} s,${uv / 1000} mV`],
    ["no spaces and no headings", "", (uv, at) => `${4 * at}ms ${uv}µV`],
    ["decimal commas", "t;II", (uv, at) => `${comma(4 * at)} s;${comma(uv)} mV`],
    ["one column", "Interval: 4 ms", (uv) => `${uv / 1000} mV`],
    ["a range that changes", "fs=250", (uv) => (uv < 1000 ? `${uv} uV` : `${uv / 1000} mV`)],
  ])("are taken with %s", async (_, head, row) => {
    const found = await read(lines(head, each(row)));
    expect(found.warnings).toEqual([]);
    expectEcg(found);
  });
});

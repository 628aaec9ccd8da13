// Every parser of ours takes a spoilt file with a result or an InputError, and with bounded work.
// HOLTER_FUZZ=20 tries twenty times as many.

import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { joinBytes, memorySource, viewOf } from "../host/base/bytes";
import { InputError } from "../host/base/errors";
import { Random } from "../host/base/random";
import { checksumOf } from "../host/card/block";
import { Card } from "../host/card/card";
import { analyse } from "../host/desk/analysis/analyse";
import { parseRules } from "../host/desk/analysis/pacing/rules/check";
import { parseReview } from "../host/desk/analysis/review/format";
import { resultsOf } from "../host/desk/results/files";
import { readBeatTable } from "../host/formats/labels/beat-table";
import { openRecording } from "../host/formats/open";
import { readAnnotations } from "../host/formats/wfdb/annotations";
import { annotationBytes } from "../host/formats/wfdb/write-annotations";
import { compileProgram } from "../host/program/compile";
import { describeProgram } from "../host/program/decompile";
import { VirtualFlash } from "../sim/frontend/flash";
import { SCENARIOS } from "../sim/patient/built-in";
import { parseScenario } from "../sim/patient/parse";
import { recordTo } from "../sim/player/record";
import { aecgFile, dicomFile, matlab4File, matlab5File, museFile } from "./support/clinical";
import {
  edfFile,
  ishneFile,
  littleEndian,
  microvolts,
  movesenseFile,
  storeOf,
} from "./support/formats";
import { mutated } from "./support/mutate";
import { ecgOf, every, flatPulse, recordingOf } from "./support/signals";

const SCALE = Number(process.env.HOLTER_FUZZ ?? 1);
/** Opening may read a file so many times over. */
const MAX_PASSES = 40;
const MAX_CHUNK_FRAMES = 1 << 17;

/** `attempt` gets a generator of its own, so that a failing case can be run alone by its seed. */
async function fuzz(runs, attempt) {
  for (let seed = 0; seed < SCALE * runs; seed++) {
    try {
      await attempt(new Random(seed));
    } catch (error) {
      if (!(error instanceof InputError))
        throw new Error(`seed ${seed}: ${error}`, { cause: error });
      expect(error.message, `seed ${seed}`).toMatch(/^[^\n]{1,80}: ./);
    }
  }
}

/** Reads the first chunks, as a header may rightly claim weeks of missing samples. */
async function readSome(files) {
  const store = storeOf(files);
  let left = MAX_PASSES * Object.values(files).reduce((sum, { length }) => sum + length, 100);
  const metered = (source) => ({
    ...source,
    read(offset, length) {
      const bytes = source.read(offset, length);
      left -= bytes.length;
      if (left < 0) throw new Error("it was read too often");
      return bytes;
    },
  });
  const open = (path) => store.open(path) && metered(store.open(path));
  const recording = await openRecording(Object.keys(files)[0], { open }, { rate: 250 });
  let chunks = 0;
  let frames = 0;
  for await (const { leads, gapFrames = 0 } of recording.chunks({ jumpsGaps: true })) {
    expect(leads.map(({ length }) => length)).toEqual(recording.leads.map(() => leads[0].length));
    expect(leads[0].length).toBeLessThanOrEqual(MAX_CHUNK_FRAMES);
    frames += gapFrames + leads[0].length;
    if (++chunks === 20) return chunks;
  }
  expect(frames).toBe(recording.frameCount ?? frames);
  return chunks;
}

const ECG = microvolts(240, 125);
const rows = (row, size = 1) =>
  every(size, 0, ECG.length)
    .map((at) => `${row(ECG.slice(at, at + size), at)}\n`)
    .join("");
const signal = (name, format) => `r.dat ${format} 200(3)/mV 12 0 5 99 0 ${name}\n`;
const groups = [{ leads: [1, 2].map((code) => [`2:${code}`, "Lead", ECG]), padding: -32_768 }];
const variables = {
  s: { fields: { fs: 250, leads: { cells: ["I", "II"] }, x: { columns: [ECG, ECG] } } },
};
const edfSignals = [
  { label: "ECG II", samples: ECG, perRecord: 80 },
  { label: "V5", samples: ECG, perRecord: 40 },
];
const device = {
  device: "bitalino",
  column: ["n", "A1"],
  label: ["A1"],
  sensor: ["ECG"],
  resolution: [4, 10],
};

const RECORDINGS = {
  WFDB: {
    "r.hea": `r 2 250 100 8:00:00 1/2/2003\n${signal("I", "212x2:1+3")}${signal("II", 212)}`,
    "r.dat": littleEndian(ECG),
  },
  "WFDB in segments": {
    "m.hea": "m/4 1 250 500\nl 0\nr 200\n~ 100\nr 200\n",
    "l.hea": "l 1 250 0\n~ 0 200 12 0 0 0 0 I\n",
    "r.hea": `r 1 250 200 8:00:00\n${signal("I", 8)}`,
    "r.dat": littleEndian(ECG),
  },
  "EDF+": { a: edfFile(edfSignals, { reserved: "EDF+D", onsets: [0, 1, 5] }) },
  ISHNE: { a: ishneFile([ECG, ECG], ECG.length) },
  DICOM: { a: dicomFile(groups) },
  "DICOM, implicit": { a: dicomFile(groups, { syntax: "implicit", isOpenEnded: true }) },
  "DICOM, deflated": { a: dicomFile(groups, { syntax: "deflated" }) },
  aECG: { a: aecgFile([{ leads: { I: ECG } }, { leads: { II: ECG } }]) },
  MUSE: { a: museFile({ I: ECG, II: ECG }) },
  Movesense: { a: movesenseFile(ECG) },
  gzip: { "a.gz": gzipSync(movesenseFile(ECG)) },
  "MATLAB 4": { a: matlab4File({ fs: 250, units: "uV", ecg: ECG }, { type: "Int16" }) },
  "MATLAB 5": { a: matlab5File(variables, { type: "Int16" }) },
  "MATLAB 5, compressed": { a: matlab5File(variables, { isCompressed: true }) },
  "a table": { a: `Rate: 250 Hz\nt;II\ns;uV\n${rows((uv, at) => `${at / 250};${uv}`)}` },
  "a table with a clock": { a: rows((uv, at) => `${new Date(4 * at).toISOString()},${uv} uV`) },
  OpenSignals: {
    a: `# OpenSignals\n# ${JSON.stringify({ device })}\n${rows((uv, at) => `${at}\t${uv}`)}`,
  },
  "packets out of order": { a: `ms,ecg\n${rows((uv, at) => `${4 * (at ^ 8)},${uv}`, 8)}` },
  "a list in a cell": { a: `date,rate,signal\n2024-03-15 10:00:00,250,"[${ECG}]"\n` },
  "leads along rows": { a: `I,${ECG}\nII,${ECG}\n` },
  "names and values": { a: rows((uv, at) => (at % 50 === 9 ? "!" : `t:${4 * at},ECG:${uv}`)) },
};

describe("a spoilt recording", () => {
  it.each(Object.entries(RECORDINGS))("in %s", async (_, files) => {
    expect(await readSome(files)).toBeGreaterThan(0);
    await fuzz(40, (random) => {
      const name = random.pick(Object.keys(files));
      return readSome({ ...files, [name]: mutated(files[name], random) });
    });
  });
});

const marks = every(0.8, 0, 30).map((seconds, at) => ({
  seconds: seconds ** 2,
  symbol: "NV+"[at % 3],
  text: at % 3 ? "(N" : "",
}));
const aha = joinBytes(
  every(1, 0, 30).map((at) => littleEndian([0x4e00, 0, 200 * at, at, 0, 0, 0, 0])),
);
const program = readFileSync("host/program/default.triggers");
const review = {
  version: 1,
  patient: { age: 61 },
  edits: [{ action: "mark-noise", startSeconds: 1, endSeconds: 2 }],
};
const fromSource = (read) => (bytes) => read(memorySource("file", bytes), 250);

describe("other spoilt files:", () => {
  it.each([
    ["WFDB labels", joinBytes([...annotationBytes(marks, 250)]), fromSource(readAnnotations)],
    ["AHA labels", aha, fromSource(readAnnotations)],
    [
      "a table of beats",
      `time_s,label\n${rows((_, at) => `${at / 10},N`, 8)}`,
      fromSource(readBeatTable),
    ],
    ["a trigger program", program, (bytes) => compileProgram(`${bytes}`, "file")],
    ["a compiled one", compileProgram(`${program}`, "file"), describeProgram],
    [
      "pacemaker rules",
      readFileSync("host/desk/analysis/pacing/rules/pacemaker.xml"),
      fromSource(parseRules),
    ],
    ["a scenario", JSON.stringify(SCENARIOS.paced), (bytes) => parseScenario("file", `${bytes}`)],
    ["a review", JSON.stringify(review), (bytes) => parseReview("file", `${bytes}`)],
  ])("%s", async (_, content, parse) => {
    expect(parse(Buffer.from(content))).toBeDefined();
    await fuzz(60, (random) => parse(mutated(content, random)));
  });
});

describe("a spoilt card", async () => {
  const beats = every(0.8, 0.5, 8);
  const transients = beats.flatMap((at) => flatPulse(at - 0.06, [20, 5], 0.5));
  const flash = new VirtualFlash();
  await recordTo(
    flash,
    recordingOf(ecgOf(beats), { seconds: 8, leads: 2, transients, buttonSeconds: [3] }),
  );
  const starts = every(512, 0, flash.bytes.length);

  function readCard(bytes) {
    const card = new Card(memorySource("card.img", bytes));
    expect(card.readRecord(0, 2000)[0]).toHaveLength(2000);
    expect(card.readPace(0, 2000)).toHaveLength(2000);
    expect(card.readKilohertz(0, 2000)[0]).toHaveLength(8000);
    const { "report.html": _, ...tables } = resultsOf(analyse(card)).files;
    for (const pieces of Object.values(tables)) expect([...pieces].join("")).not.toBe("");
  }

  it("as it comes", () => fuzz(20, (random) => readCard(mutated(flash.bytes, random))));

  it("with its blocks in any order", () =>
    fuzz(10, (random) => {
      const order = starts.map((at) => (random.uniform() < 0.7 ? at : random.pick(starts)));
      readCard(joinBytes(order.map((at) => flash.bytes.subarray(at, at + 512))));
    }));

  it("with nonsense under sound checksums", () =>
    fuzz(60, (random) => {
      const bytes = flash.bytes.slice();
      for (let left = random.logUniform(1, 60); left > 0; left--) {
        // A block's header, its notes, or anywhere.
        const [from, to] = random.pick([
          [0, 16],
          [440, 508],
          [0, 508],
        ]);
        bytes[random.pick(starts) + Math.floor(random.uniform(from, to))] = random.int32();
      }
      for (const at of starts)
        viewOf(bytes).setUint32(at + 508, checksumOf(bytes.subarray(at)), true);
      readCard(bytes);
    }));
});

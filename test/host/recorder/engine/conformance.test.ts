// One suite for every engine. Each case checks what the card says, and that its bytes are V8's.

import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { Attachment, Setting, Status } from "../../../../assembly/contract/abi";
import { BLOCK_BYTES } from "../../../../assembly/contract/card";
import { FAST_MAX } from "../../../../assembly/contract/signal";
import { ENGINE_NAMES, openEngine } from "../../../../host/recorder/engines";
import { VirtualFlash } from "../../../../sim/frontend/flash";
import { SCENARIOS } from "../../../../sim/patient/built-in";
import { virtualPatient } from "../../../../sim/patient/patient";
import { openInput } from "../../../../sim/player/input";
import { recordTo } from "../../../../sim/player/record";
import { holter, scratchFolder } from "../../../support/cli";
import { convert, feedPeriods, recordWith } from "../../../support/frames";
import { dataPath, has } from "../../../support/needs";
import { firstDifference } from "../../../support/signals";

const path = scratchFolder();
const LEADS = ["II", "V1", "V5"];
const PERIODS = 5000;

const patient = (name, leads, seconds) =>
  virtualPatient({ ...SCENARIOS[name], leads: LEADS.slice(0, leads), seconds });
const paced = await convert(patient("ddd", 2, PERIODS / 250));
const feed = (recorder, from, to) => feedPeriods(recorder, paced, 2, from, to);
const typesOf = (card) => card.events.map((event) => event.type);

/** Three leads of full-scale noise, from a multiplicative hash. */
const noiseAt = (at) => Math.imul(at * at + 1, 0x9e3779b1);
const noise = {
  slow: Int16Array.from({ length: 3 * PERIODS }, (_, at) => noiseAt(at) >> 16),
  fast: Int32Array.from({ length: 96 * PERIODS }, (_, at) => noiseAt(at) % FAST_MAX),
};

async function withEngine(name, work) {
  const engine = await openEngine(name);
  try {
    return await work(engine);
  } finally {
    await engine.close();
  }
}

/** Plays the start of a recording, as `holter run` would. */
const played =
  (open, seconds = Infinity, options = {}) =>
  async (engine) => {
    const flash = new VirtualFlash();
    const enough = new AbortController();
    const onProgress = (done) => void (done >= seconds && enough.abort());
    await recordTo(flash, await open(), { ...options, engine, onProgress, signal: enough.signal });
    return flash;
  };

const driven =
  (leads, work, settings = () => ({})) =>
  (name) =>
    withEngine(name, (engine) => recordWith(leads, work, { ...settings(), engine }));

const CASES = [
  ...["208", "107"].map((record) => ({
    name: `MIT-BIH ${record}`,
    isSkipped: !has.data,
    record: played(() => openInput(dataPath("mitdb", record)), 60),
    check: (card) => expect(card.beats.length).toBeGreaterThan(60),
  })),
  ...["vvi", "ddd", "biventricular"].map((scenario, at) => ({
    name: `the scenario ${scenario} on ${at + 1} of 3 leads`,
    record: played(() => patient(scenario, at + 1, 20)),
    check: (card) => {
      expect(card.leads).toHaveLength(at + 1);
      expect(card.pulses).toHaveLength(patient(scenario, at + 1, 20).truth().pulses.length);
      expect(card.pulses).not.toEqual([]);
    },
  })),
  {
    name: "the 250 Hz path alone, for longer than one request holds",
    record: driven(
      2,
      (recorder) => {
        const slow = Int16Array.from({ length: 8 * PERIODS }, (_, at) => paced.slow[at % 10_000]);
        return recorder.feed(slow, new Int32Array());
      },
      () => ({ fastPath: false, detector: "beliaev" }),
    ),
    check: (card) => expect(card.periods).toBe(4 * PERIODS),
  },
  {
    name: "a short gap and one of 30 days",
    record: driven(2, async (recorder) => {
      await feed(recorder, 0, 1501);
      await recorder.skip(3);
      await feed(recorder, 1504, 3000);
      await recorder.skip(30 * 86_400 * 250);
      await feed(recorder, 3000, PERIODS);
    }),
    check: (card) => {
      expect(typesOf(card).filter((type) => type === "gap")).toHaveLength(2);
      expect(card.durationSeconds).toBe(30 * 86_400 + 20);
    },
  },
  {
    name: "the button",
    record: driven(2, async (recorder) => {
      await feed(recorder, 0, 2777);
      await recorder.pressButton();
      await feed(recorder, 2777, PERIODS);
    }),
    check: (card) => expect(card.events.find(({ type }) => type === "button").capture).toBe(1),
  },
  {
    name: "either converter running ahead",
    record: driven(2, async (recorder) => {
      await recorder.feed(paced.slow.subarray(0, 2 * 105), paced.fast.subarray(0, 2 * 3200));
      await recorder.feed(paced.slow.subarray(210, 400), paced.fast.subarray(6400, 2 * 6551));
      await recorder.feed(paced.slow.subarray(400), paced.fast.subarray(2 * 6551));
    }),
    check: (card) => expect(card.periods).toBe(PERIODS),
  },
  {
    name: "full-scale noise on a card that stalls",
    record: driven(3, async (recorder, flash) => {
      for (let from = 0; from < PERIODS; from += 1000) {
        flash.isStalled = from === 1000 || from === 2000;
        await feedPeriods(recorder, noise, 3, from, from + 1000);
      }
    }),
    check: (card) => expect(typesOf(card)).toContain("data-loss"),
  },
  {
    name: "a card that fills up",
    record: driven(
      3,
      (recorder) => recorder.feed(noise.slow, noise.fast),
      () => ({ flash: new VirtualFlash(40) }),
    ),
    check: (card) => expect(typesOf(card)).toContain("card-full"),
  },
];

const cards = new Map();

function cardOf(engine, { name, record }) {
  const key = `${engine} ${name}`;
  if (!cards.has(key)) cards.set(key, record(engine));
  return cards.get(key);
}

const start = (settings, attachments = []) => ({ kind: "start", settings, attachments });
const samples = (slow, fast) => ({
  kind: "samples",
  slow: new Int16Array(slow),
  fast: new Int32Array(fast),
});

for (const engine of ENGINE_NAMES) {
  describe.skipIf(engine === "cortex-m" && !has.arm)(engine, () => {
    for (const testCase of CASES) {
      it.skipIf(testCase.isSkipped)(`records ${testCase.name}`, async () => {
        const flash = await cardOf(engine, testCase);
        testCase.check(flash.read());
        expect(firstDifference(flash.bytes, (await cardOf("v8", testCase)).bytes)).toBe(-1);
      });
    }

    it("refuses bad settings and calls out of order, and goes on", () =>
      withEngine(engine, async (running) => {
        for (const [command, status] of [
          [{ kind: "button" }, Status.WrongState],
          [{ kind: "stop" }, Status.WrongState],
          [samples(1, 32), Status.WrongState],
          [start([[Setting.Leads, 4]]), Status.OutOfRange],
          [start([[Setting.Leads, -1]]), Status.OutOfRange],
          [start([[99, 1]]), Status.UnknownSetting],
          [start([], [[Attachment.Label, new Uint8Array(100_000)]]), Status.OutOfRange],
          [start([], [[Attachment.Program, Uint8Array.of(255, 255, 255)]]), Status.BadProgram],
          [start([]), Status.Ok],
          [{ kind: "gap", periods: -1 }, Status.OutOfRange],
          [samples(0, 0), Status.Ok],
          [samples(1000, 0), Status.InputFull],
          [{ kind: "stop" }, Status.Ok],
        ]) {
          expect((await running.execute(command, Infinity)).status, command.kind).toBe(status);
        }
      }));

    it("takes no more blocks than the card is ready for", () =>
      withEngine(engine, async (running) => {
        const blocksOf = async (command, budget) =>
          (await running.execute(command, budget)).blocks.length / BLOCK_BYTES;
        expect(await blocksOf(start([[Setting.Leads, 3]]), 0)).toBe(0);
        expect(await blocksOf({ kind: "samples", ...noise }, 3)).toBe(3);
        expect(await blocksOf({ kind: "stop" }, 0)).toBeGreaterThan(3);
      }));

    if (engine === "v8") return;
    it("gives V8's card.img from the command line", () => {
      const [ours, v8] = [engine, "v8"].map((name) => {
        expect(holter("run", "paced", "--engine", name, "--out", path(name)).status).toBe(0);
        return readFileSync(path(name, "card.img"));
      });
      expect(ours.length).toBeGreaterThan(20 * BLOCK_BYTES);
      expect(firstDifference(ours, v8)).toBe(-1);
    });
  });
}

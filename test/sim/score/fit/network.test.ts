import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { Random } from "../../../../host/base/random";
import { inputOf } from "../../../../host/desk/analysis/network/input";
import { RHYTHMS, WAVES } from "../../../../host/desk/analysis/network/layers";
import {
  integerWeights,
  WEIGHT_COUNT,
  weightsOfText,
} from "../../../../host/desk/analysis/network/network";
import { MODEL_SHAPES } from "../../../../sim/patient/waves";
import { writeExamples } from "../../../../sim/score/fit/models/network/examples/draw";
import {
  EXAMPLE_BYTES,
  TARGET,
  writeExample,
} from "../../../../sim/score/fit/models/network/examples/example";
import { readNoiseRecords } from "../../../../sim/score/fit/models/network/examples/noise";
import { weightsSource } from "../../../../sim/score/fit/models/network/fit";
import { between, Labels } from "../../../../sim/score/fit/models/network/labels";
import {
  play,
  sourceOf,
  trainingRecords,
} from "../../../../sim/score/fit/models/network/sources/records";
import { virtualSource } from "../../../../sim/score/fit/models/network/sources/virtual";
import { pythonWithTorch, train } from "../../../../sim/score/fit/models/network/training/plan";
import { databaseOf, isHeldOut } from "../../../../sim/score/patients";
import { dataPath, has } from "../../../support/needs";

describe("an example", () => {
  const counts = Int16Array.from({ length: 2560 }, (_, at) => 200 * Math.sin(at / 9));
  const labels = new Labels();
  labels.markBeats([102, 104].map((seconds) => ({ seconds, kind: "V", followsOn: true })));
  labels.mark("atrial", "yes", between(100, 110));
  const excerpt = {
    leads: [Float32Array.from(counts, (count) => count / 200)],
    pulses: [],
    labels,
    startSeconds: 100,
    speed: 2,
  };
  const written = (noise) => {
    const bytes = new Uint8Array(EXAMPLE_BYTES);
    writeExample(excerpt, new Float32Array(40).fill(noise), [], bytes);
    return {
      input: new Int16Array(bytes.buffer, 0, 640 * 16),
      wave: (name, seconds) => bytes[20480 + 8 * Math.floor(62.5 * seconds) + WAVES.indexOf(name)],
      rhythm: (name, seconds) =>
        bytes[25600 + 8 * Math.floor(seconds / 0.256) + RHYTHMS.indexOf(name)],
    };
  };

  it("has the desk's own input, and targets only where the labels say, at its speed", () => {
    const { input, wave, rhythm } = written(0);
    expect(input).toEqual(inputOf([counts.slice()], []));
    expect([0.5, 1, 1.5, 2, 3].map((seconds) => wave("beat", seconds))).toEqual([
      TARGET.unknown,
      100,
      0,
      100,
      TARGET.unknown,
    ]);
    expect([wave("ventricular", 1), wave("paced", 1), wave("p", 1.5)]).toEqual([
      100,
      0,
      TARGET.unknown,
    ]);
    expect([rhythm("atrial", 4), rhythm("atrial", 6)]).toEqual([100, TARGET.unknown]);
  });

  it("under heavy noise is unreadable, and does not ask for what cannot be seen", () => {
    const { wave, rhythm } = written(5);
    expect([wave("beat", 1), wave("beat", 1.5)]).toEqual([TARGET.unknown, 0]);
    expect([rhythm("unreadable", 4), rhythm("atrial", 4)]).toEqual([100, TARGET.unknown]);
  });
});

describe.skipIf(!has.data)("training", () => {
  const folder = mkdtempSync(join(tmpdir(), "holter-"));
  const examples = [0, 1].map((part) => join(folder, `${part}.examples`));
  let records;
  let write;
  beforeAll(async () => {
    records = trainingRecords(dataPath());
    const sources = [await virtualSource([MODEL_SHAPES], new Random(1))];
    const lastOfEach = new Map(records.map((record) => [databaseOf(record), record]));
    for (const record of lastOfEach.values()) sources.push(...(await play(record)).map(sourceOf));
    const noises = await readNoiseRecords(dataPath());
    write = (path, seed) => writeExamples(path, 100, sources, noises, new Random(seed));
    for (const [seed, path] of examples.entries()) write(path, seed);
  });
  afterAll(() => rmSync(folder, { recursive: true }));

  it("takes no held-out patient, and draws the same examples for a seed", () => {
    expect(records.length).toBeGreaterThan(6000);
    expect(records.filter(isHeldOut)).toEqual([]);
    write(join(folder, "again"), 0);
    const [first, second, again] = [...examples, join(folder, "again")].map((path) =>
      readFileSync(path),
    );
    expect([first.equals(again), first.equals(second)]).toEqual([true, false]);
  });

  it.skipIf(!has.torch)("gives weights that survive being written", async () => {
    const weights = await train(
      pythonWithTorch(),
      { examples, steps: 3, seed: 1 },
      folder,
      () => {},
    );
    expect(weights).toHaveLength(WEIGHT_COUNT);
    const text = /`([^`]*)`/.exec(weightsSource(weights))[1];
    expect(
      Buffer.from(weightsOfText(text).buffer).equals(Buffer.from(integerWeights(weights).buffer)),
    ).toBe(true);
  });
});

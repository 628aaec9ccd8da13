import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { build } from "esbuild";
import { beforeAll, describe, expect, it, onTestFinished } from "vitest";
import { MISSING } from "../../../../../assembly/contract/signal";
import { inputOf } from "../../../../../host/desk/analysis/network/input";
import { nearestMark } from "../../../../../host/desk/analysis/network/marks";
import {
  integerWeights,
  Network,
  WEIGHT_COUNT,
} from "../../../../../host/desk/analysis/network/network";
import { perceive } from "../../../../../host/desk/analysis/network/pass";
import { shippedNetwork } from "../../../../../host/desk/analysis/network/shipped";
import { virtualPatient } from "../../../../../sim/patient/patient";
import { record } from "../../../../../sim/player/record";
import {
  planOf,
  pythonWithTorch,
  TRAINING_FOLDER,
} from "../../../../../sim/score/fit/models/network/training/plan";
import { useBrowser } from "../../../../support/browser";
import { beatsAt, listen, signalOf } from "../../../../support/heart";
import { has } from "../../../../support/needs";
import { every, gaussian } from "../../../../support/signals";

const PERIODS = 4096;
const kernel = readFileSync("build/network.wasm");
let card;
let input;
beforeAll(async () => {
  const scenario = {
    seconds: 17,
    leads: ["II", "V1", "V5"],
    heart: { rateBpm: 55 },
    pacemaker: {},
  };
  card = await record(virtualPatient(scenario));
  input = inputOf(card.readRecord(0, PERIODS), card.pulses);
});

describe("the kernel", () => {
  it.skipIf(!has.torch)("gives PyTorch's outputs, to within its rounding", () => {
    const folder = mkdtempSync(join(tmpdir(), "holter-"));
    onTestFinished(() => rmSync(folder, { recursive: true }));
    writeFileSync(join(folder, "plan.json"), JSON.stringify(planOf({}, "")));
    writeFileSync(join(folder, "input"), input);
    execFileSync(pythonWithTorch(), ["-B", "test/host/desk/analysis/network/forward.py", folder], {
      env: { ...process.env, PYTHONPATH: TRAINING_FOLDER },
    });
    const read = (name) =>
      new Float32Array(new Uint8Array(readFileSync(join(folder, name))).buffer);
    const network = new Network(new WebAssembly.Module(kernel), integerWeights(read("weights")));
    for (const [name, odds] of Object.entries(network.run(input))) {
      const expected = read(name);
      expect(odds.length).toBe(expected.length);
      expect(Math.max(...expected) - Math.min(...expected)).toBeGreaterThan(1);
      const errors = expected.map((value, at) => Math.abs(value - odds[at] / 256));
      expect(Math.max(...errors)).toBeLessThan(0.05);
    }
  });

  it("gives the same for an input, whatever it ran before", () => {
    const short = input.slice(0, input.length / 4);
    const first = shippedNetwork().run(short).waves.slice();
    shippedNetwork().run(input);
    expect(shippedNetwork().run(short).waves).toEqual(first);
  });

  it("refuses weights that 16 bits cannot hold", () => {
    expect(() => integerWeights(new Float32Array(WEIGHT_COUNT).fill(8))).toThrow(/down0: 8 does/);
  });
});

describe.skipIf(!has.chromium)("in a browser", () => {
  const open = useBrowser();

  it("the network gives the same integers", async () => {
    const contents = ["input", "network", "network.weights"]
      .map((name) => `export * from "./${name}.ts";`)
      .join("");
    const { outputFiles } = await build({
      stdin: { contents, resolveDir: "host/desk/analysis/network" },
      ...{ bundle: true, write: false, globalName: "holter" },
    });
    const page = await open("data:text/html,<title>Network</title>");
    await page.addScriptTag({ content: outputFiles[0].text });
    const leads = card.readRecord(0, PERIODS).map((lead) => [...lead]);
    const found = await page.evaluate(
      async ([bytes, samples, pulses]) => {
        const module = await WebAssembly.compile(new Uint8Array(bytes));
        const network = new holter.Network(module, holter.weightsOfText(holter.WEIGHTS));
        const rows = holter.inputOf(
          samples.map((lead) => new Int16Array(lead)),
          pulses,
        );
        return Object.values(network.run(rows)).map((odds) => [...odds]);
      },
      [[...kernel], leads, card.pulses],
    );
    expect(found).toEqual(Object.values(shippedNetwork().run(input)).map((odds) => [...odds]));
  });
});

describe("the input", () => {
  it("is zero where a lead is missing, and does not depend on its offset", () => {
    const [lead] = card.readRecord(0, PERIODS);
    const plain = inputOf([lead.slice()], []);
    const moved = inputOf([lead.map((count) => count + 8000), lead.map(() => MISSING)], []);
    expect(Math.max(...plain)).toBeGreaterThan(256);
    expect(moved.filter((value, at) => Math.abs(value - plain[at]) > 1)).toHaveLength(0);
  });
});

describe("the pass", () => {
  it("marks each beat once, across the cuts between its pieces", async () => {
    const patient = virtualPatient({ seconds: 520, heart: { rateBpm: 150 } });
    const { beats, steps } = perceive(await record(patient, { fastPath: false }));
    const inside = (seconds) => seconds > 1 && seconds < 519;
    const truth = patient.truth().beats.filter(({ seconds }) => inside(seconds));
    expect(truth.filter(({ seconds }) => nearestMark(beats, seconds, 0.04) < 0)).toEqual([]);
    expect(beats.odds.filter((odds, at) => odds > 0 && inside(beats.seconds[at]))).toHaveLength(
      truth.length,
    );
    expect(steps.seconds).toHaveLength(Math.ceil(520 / 0.256));
  });

  it("marks the spikes that an ordinary recording keeps, and takes none for a beat", async () => {
    const [times, spikes] = [every(0.9, 0.5, 20), every(1.1, 0.85, 20)];
    const heart = signalOf(beatsAt(times));
    const spiked = (seconds) =>
      spikes.reduce((sum, at) => sum + 2 * gaussian(seconds - at, 0.002), heart(seconds));
    const found = perceive(await listen(spiked, 20));
    const sure = ({ seconds, odds }) => [...seconds].filter((_, at) => odds[at] > 0);
    expect(sure(found.spikes)).toEqual(spikes.map((at) => expect.closeTo(at, 1.7)));
    expect(sure(found.beats)).toEqual(times.map((at) => expect.closeTo(at, 1)));
  });

  it("marks the P waves that a pacemaker tracks", async () => {
    const patient = virtualPatient({
      seconds: 20,
      heart: { block: "complete", rateBpm: 80 },
      pacemaker: {},
    });
    const { pWaves } = perceive(await record(patient));
    const truth = patient.truth().pWaves.filter(({ seconds }) => seconds > 1 && seconds < 19);
    expect(truth.length).toBeGreaterThan(20);
    for (const { seconds } of truth)
      expect(pWaves.odds[nearestMark(pWaves, seconds, 0.04)]).toBeGreaterThan(0);
  });
});

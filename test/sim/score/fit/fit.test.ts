import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { Model, VentricularFeature } from "../../../../assembly/contract/models";
import { Random } from "../../../../host/base/random";
import { logOddsOf } from "../../../../host/base/trees";
import { virtualPatient } from "../../../../sim/patient/patient";
import { record } from "../../../../sim/player/record";
import { buildForFitting, observe } from "../../../../sim/score/fit/firmware";
import { fitByFold, foldOf } from "../../../../sim/score/fit/folds";
import { fitTrees, treesSource } from "../../../../sim/score/fit/learners/boosting";
import { fitLogistic } from "../../../../sim/score/fit/learners/logistic";
import { fitNetwork, networkLogOdds } from "../../../../sim/score/fit/learners/network";
import { isHeldOut, patientOf } from "../../../../sim/score/patients";

function drawn(count, logOdds) {
  const random = new Random(3);
  return Array.from({ length: count }, () => {
    const features = [1, random.normal(), random.normal()];
    return { features, isPositive: random.uniform() < 1 / (1 + Math.exp(-logOdds(features))) };
  });
}

describe("the learners", () => {
  const options = { seed: 1, trees: 60, depth: 3, rate: 0.2, ridge: 5, featureShare: 0.8 };

  it("logistic regression finds the weights that drew its examples", () => {
    const weights = fitLogistic(
      drawn(20_000, ([, x, y]) => -1 + 2 * x - 0.5 * y),
      0.01,
    );
    for (const [at, weight] of [-1, 2, -0.5].entries())
      expect(Math.abs(weights[at] - weight)).toBeLessThan(0.08);
  });

  it("trees learn what no line can, the same for one seed, and survive being written", async () => {
    const examples = drawn(4000, ([, x, y]) => (Math.hypot(x, y) < 1 ? 3 : -3));
    const trees = fitTrees(examples, options);
    expect(logOddsOf(trees, [1, 0.1, -0.2])).toBeGreaterThan(2);
    for (const far of [
      [1, 2, 0],
      [1, 0, -2],
    ])
      expect(logOddsOf(trees, far)).toBeLessThan(-2);
    expect(fitTrees(examples, options)).toEqual(trees);
    const source = encodeURIComponent(treesSource("TREES", ["one", "x", "y"], trees));
    const { TREES } = await import(`data:text/javascript,${source}`);
    expect([...TREES.nodes]).toEqual(trees.nodes);
  });

  it("a network learns a bend, keeps to a direction, and is not led by wrong labels", () => {
    const examples = drawn(3000, ([, x, y]) => 4 * Math.abs(x) - 3 - y).map((example, at) =>
      at % 20 === 0 ? { ...example, isPositive: false } : example,
    );
    const network = { seed: 1, units: 4, decay: 1e-4, distrust: 0.2, directions: [0, 0, 1] };
    const weights = fitNetwork(examples, network);
    const at = (x, y) => networkLogOdds(weights, [1, x, y]);
    expect(at(0, 0)).toBeLessThan(-1.5);
    expect(Math.min(at(-2, 0), at(2, 0))).toBeGreaterThan(3);
    const trusting = fitNetwork(examples, { ...network, distrust: 0 });
    expect(networkLogOdds(trusting, [1, 2, 0])).toBeLessThan(at(2, 0) - 0.25);
    expect(at(1, 1)).toBeGreaterThanOrEqual(at(1, -1));
  });

  it("trees keep to a feature's direction", () => {
    const examples = drawn(2000, ([, x]) => x + 2 * Math.sin(3 * x));
    const falls = (trees) =>
      Array.from({ length: 60 }, (_, at) => logOddsOf(trees, [1, at / 10 - 3, 0])).some(
        (value, at, all) => value < all[at - 1] - 1e-9,
      );
    expect(falls(fitTrees(examples, options))).toBe(true);
    expect(falls(fitTrees(examples, { ...options, directions: [0, 1, 0] }))).toBe(false);
  });
});

describe("the split", () => {
  it.each([
    ["mitdb/201", "mitdb/202"],
    ["mitdb/118", "nstdb/118e06"],
    ["edb/e0103", "qtdb/sele0103"],
    ["cpsc2021/data_92_4", "cpsc2021/data_92_12"],
  ])("knows that %s and %s are one patient", (one, other) => {
    expect(patientOf(`data/${one}`)).toBe(patientOf(`elsewhere/${other}`));
  });

  it("holds the same patients out of the network's training, wherever their records are", () => {
    const records = [101, 104, 116, 122, 207, 210, 213, 221, 231];
    const all = Array.from({ length: 135 }, (_, at) => 100 + at);
    expect(all.filter((name) => isHeldOut(`data/mitdb/${name}`))).toEqual(
      expect.arrayContaining(records),
    );
    expect(["mitdb/100", "nstdb/118e06", "cinc2017-more/A02001"].some(isHeldOut)).toBe(false);
    expect(["qtdb/sel104", "paced-icu/a639l", "cinc2017/A00001"].every(isHeldOut)).toBe(true);
  });

  it("fits without each fold's patients, whom the seed deals", () => {
    const deal = (seed) =>
      Array.from({ length: 100 }, (_, at) => ({
        fold: foldOf(`svdb/${800 + at}`, { seed, folds: 4 }),
      }));
    expect(deal(1)).not.toEqual(deal(2));
    const { without, all } = fitByFold(deal(1), 4, (kept) =>
      [...new Set(kept.map(({ fold }) => fold))].sort(),
    );
    expect([...without, all].map((folds) => folds.join(""))).toEqual([
      "123",
      "023",
      "013",
      "012",
      "0123",
    ]);
  });
});

it("the firmware that is fitted labels as the shipped one does, and takes other weights", async () => {
  const patient = () =>
    virtualPatient({
      seconds: 60,
      changes: [20, 30, 40].map((atSeconds) => ({
        atSeconds,
        ectopic: { chamber: "ventricular" },
      })),
    });
  const trial = { firmware: await buildForFitting(), model: Model.Ventricular };
  const labelsOf = ({ beats }) => beats.map(({ label }) => label).join("");
  const source = readFileSync("assembly/beat/ventricular.weights.ts", "utf8");
  const shipped = Int16Array.from(source.matchAll(/^ +(-?\d+),/gm), ([, weight]) => Number(weight));
  const { card, observations } = await observe(patient(), { ...trial, weights: shipped });
  expect(labelsOf(card)).toMatch(/V.*V.*V/);
  expect(labelsOf(card)).toBe(labelsOf(await record(patient(), { fastPath: false })));
  expect(observations[0].features[VentricularFeature.Constant]).toBe(1);
  const blank = await observe(patient(), {
    ...trial,
    weights: new Int16Array(shipped.length),
  });
  expect(labelsOf(blank.card)).not.toContain("V");
});

// The commands around the trigger program: check, program and run --program.

import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { expect, it } from "vitest";
import { compileProgram } from "../../../host/program/compile";
import { holter, readCsv, scratchFolder } from "../../support/cli";

const path = scratchFolder();

function saved(name, contents) {
  writeFileSync(path(name), contents);
  return path(name);
}

it("the default program can be copied and checked, however an editor saves it", () => {
  const copy = Buffer.from(`\uFEFF${holter("program").stdout.replaceAll("\n", "\r\n")}`, "utf16le");
  const { valid, events } = JSON.parse(holter("check", saved("copy", copy), "--json").stdout);
  expect(valid).toBe(true);
  expect(events.toSorted().join(" ")).toBe(
    "bigeminy bradycardia couplet irregular-rhythm pause tachycardia trigeminy ventricular-run",
  );
});

it("run raises a program's events, spaces their captures, and puts the program on the card", () => {
  const text = [
    "event driven\n  when paced\n  capture every 10 min\n",
    "event quiet\n  when paced for 3 beats\n  capture never\n",
  ].join("\n");
  expect(
    holter("run", "paced", "--program", saved("mine", text), "--out", path("out")).status,
  ).toBe(0);
  const capturesOf = (type) =>
    readCsv(path("out", "events.csv")).flatMap((row) => (row.type === type ? row.capture : []));
  expect(capturesOf("driven").length).toBeGreaterThan(10);
  expect(capturesOf("driven").filter(Boolean)).toHaveLength(1);
  expect(new Set(capturesOf("quiet"))).toEqual(new Set([""]));
  expect(holter("program", path("out", "card.img")).stdout).toBe(text);
});

it("check and run name the line of a mistake", () => {
  const file = saved("bad", "event long\n  when pause > 3\n");
  const refusal = {
    status: 1,
    stdout: "",
    stderr: `error: ${file}, line 2: 3 needs a unit: s or ms\n`,
  };
  expect(holter("check", file)).toMatchObject(refusal);
  expect(holter("run", "paced", "--program", file, "--out", path("none"))).toMatchObject(refusal);
  expect(existsSync(path("none"))).toBe(false);
});

it("the manual's examples compile", () => {
  const examples = [
    ...readFileSync("docs/triggers.md", "utf8").matchAll(/```triggers\n(.*?)```/gs),
  ];
  expect(examples.length).toBeGreaterThan(0);
  for (const [, text] of examples) expect(compileProgram(text, "manual").length).toBeGreaterThan(2);
});

it("check tells a rules file by its contents", () => {
  const rules = holter("rules").stdout;
  expect(holter("check", saved("rules", rules))).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/valid rules file\nEvents: .*failure-to-capture/),
  });
  expect(holter("check", saved("cut", rules.slice(0, -20)))).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/cut, line \d+: /),
  });
});

import { spawn } from "node:child_process";
import { once } from "node:events";
import {
  existsSync,
  readdirSync,
  readFileSync,
  statSync,
  truncateSync,
  writeFileSync,
} from "node:fs";
import { expect, it, vi } from "vitest";
import { HOLTER, holter, scratchFolder } from "../../support/cli";
import { has } from "../../support/needs";

const path = scratchFolder();

it("run takes many inputs, and a bad one stops none of the rest", () => {
  const result = holter("run", "paced", path("absent"), "paced", "--out", path("many"), "--json");
  expect(result.status).toBe(1);
  expect(result.stderr).toMatch(/^error: .*absent/m);
  expect(JSON.parse(result.stdout)).toMatchObject([
    { folder: path("many", "paced"), summary: { leads: expect.any(Array) } },
    { error: expect.stringContaining("absent") },
    { folder: path("many", "paced-2"), summary: { leads: expect.any(Array) } },
  ]);
  holter("run", "paced", "--out", path("one"));
  const alone = readFileSync(path("one", "card.img"));
  for (const name of ["paced", "paced-2"])
    expect(readFileSync(path("many", name, "card.img")).equals(alone)).toBe(true);
});

it.for(["v8", "cortex-m"])("Ctrl-C on %s leaves a card that reads", async (engine, { skip }) => {
  skip(engine === "cortex-m" && !has.arm);
  // Three days of zeros, which take no room on disk.
  writeFileSync(path("long.hea"), "long 1 250\nlong.dat 16 200/mV 16 0 0 0 0 II\n");
  writeFileSync(path("long.dat"), "");
  truncateSync(path("long.dat"), 3 * 86_400 * 250 * 2);
  const child = spawn(
    process.execPath,
    [HOLTER, "run", path("long"), "--out", path(engine), "--engine", engine],
    { detached: true },
  );
  const exit = once(child, "exit");
  const hasBegun = () =>
    existsSync(path(engine)) &&
    readdirSync(path(engine)).some((name) => statSync(path(engine, name)).size > 4096);
  await vi.waitUntil(hasBegun, { timeout: 60_000, interval: 10 });
  // A terminal signals the whole process group.
  process.kill(-child.pid, "SIGINT");
  expect(await exit).toEqual([130, null]);
  expect(readdirSync(path(engine)).filter((name) => name.startsWith("."))).toEqual([]);
  const result = holter("read", path(engine, "card.img"), "--out", path("read"), "--json");
  const summary = JSON.parse(result.stdout);
  expect(summary.durationSeconds).toBeGreaterThan(1);
  expect(summary.durationSeconds).toBeLessThan(3 * 86_400);
  expect(summary.warnings.join()).not.toMatch(/damaged|without a stop/);
});

import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { request } from "node:http";
import { beforeAll, describe, expect, it } from "vitest";
import { holter, scratchFolder } from "../../../support/cli.js";
import { useView, writeCard } from "../../../support/pages.js";
import { ecgOf, every, recordingOf } from "../../../support/signals.js";

describe("holter view's server", () => {
  const at = scratchFolder();
  const view = useView();
  let server: Awaited<ReturnType<typeof view>>;

  /** Unlike `fetch`, it sends the path and the headers as they are given. */
  async function send(path, options = {}) {
    const { hostname, port } = new URL(server.url);
    const [response] = await once(request({ hostname, port, path, ...options }).end(), "response");
    const body = (await response.toArray()).join("");
    return { status: response.statusCode, headers: response.headers, body };
  }

  beforeAll(async () => {
    await writeCard(at("card.img"), recordingOf(ecgOf(every(1, 0.5, 20)), { seconds: 20 }));
    server = await view(at("card.img"));
  });

  it("serves the page under a strict policy, with its libraries' notices", async () => {
    const { status, headers } = await send("/");
    expect(status).toBe(200);
    expect(headers["content-security-policy"]).toMatch(
      /^default-src 'none'.*frame-ancestors 'none'$/,
    );
    expect(headers["content-security-policy"]).not.toMatch(/'unsafe-/);
    expect((await send("/licences.txt")).body).toMatch(/uplot.*Permission is hereby granted/s);
  });

  it("sets no time after which it closes an idle connection", async () => {
    const { headers } = await send("/", { headers: { connection: "keep-alive" } });
    expect([headers.connection, headers["keep-alive"]]).toEqual(["keep-alive", undefined]);
  });

  it("answers to its own name only", async () => {
    const { port } = new URL(server.url);
    const statusFor = async (host) => (await send("/api/card", { headers: { host } })).status;
    expect(await statusFor(`localhost:${port}`)).toBe(200);
    for (const host of [`example.test:${port}`, `localhost.example.test:${port}`, "localhost"])
      expect(await statusFor(host)).toBe(403);
  });

  it("serves nothing else, and only to GET", async () => {
    for (const path of [
      "/card.img",
      "/../../../package.json",
      "/%2e%2e/simulator/main.js",
      "/api/",
    ])
      expect((await send(path)).status).toBe(404);
    expect((await send("/api/card", { method: "POST" })).status).toBe(405);
    expect((await send("/api/card")).body).not.toContain(at());
  });

  it.each([
    ["tile?level=11&index=0&filter=raw", "level"],
    ["tile?level=0&index=3&filter=raw", "index"],
    ["tile?level=0&index=-1&filter=raw", "index"],
    ["tile?level=0&index=0&filter=constructor", "filter"],
    ["stages?detector=default&lead=0&start=0&seconds=1e9", "seconds"],
    ["stages?detector=default&lead=1&start=0&seconds=5", "lead"],
    ["stages?detector=default&lead=0&start=21&seconds=5", "start"],
    ["stages", "detector"],
  ])("refuses %s", async (query, name) => {
    const { status, body } = await send(`/api/${query}`);
    expect([status, body]).toEqual([400, expect.stringContaining(`${name} must be`)]);
  });

  it("says why it cannot start", () => {
    writeFileSync(at("notes.txt"), "not a card");
    const failure = (text) => ({ status: 1, stdout: "", stderr: expect.stringContaining(text) });
    expect(holter("view", at("notes.txt"))).toMatchObject(failure("this is not a card"));
    const { port } = new URL(server.url);
    expect(holter("view", at("card.img"), "--port", port)).toMatchObject(failure("it is in use"));
  });

  it("outlives its card, and ends cleanly on Ctrl-C", async () => {
    writeFileSync(at("card.img"), "");
    expect(await send("/api/tile?level=0&index=0&filter=raw")).toMatchObject({
      status: 500,
      body: expect.stringContaining("the card changed"),
    });
    server.child.kill("SIGINT");
    expect(await once(server.child, "exit")).toEqual([0, null]);
  });
});

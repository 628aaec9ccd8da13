import { once } from "node:events";
import { copyFileSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { beforeAll, describe, expect, it } from "vitest";
import { MAX_CHANGE_BYTES } from "../../../../host/desk/viewer/data/protocol.js";
import { TOKEN_HEADER } from "../../../../host/desk/web/policy.js";
import { analyse } from "../../../../sim/library/index.js";
import { holter, scratchFolder } from "../../../support/cli.js";
import { useView } from "../../../support/pages.js";

const GOLDEN = "test/host/card/golden/version-1.img";
const relabel = (atSeconds) => ({ action: "relabel-beat", atSeconds, label: "V" });

describe("the viewer's review file", () => {
  const at = scratchFolder();
  const view = useView();
  const saved = () => JSON.parse(readFileSync(at("card.review.json"), "utf8"));
  let server: Awaited<ReturnType<typeof view>>;
  let token = "";

  const get = async (name) => (await fetch(`${server.url}api/${name}`)).json();
  async function post(name, change, headers = {}) {
    const response = await fetch(`${server.url}api/${name}`, {
      method: "POST",
      headers: { origin: new URL(server.url).origin, [TOKEN_HEADER]: token, ...headers },
      body: typeof change === "string" ? change : JSON.stringify(change),
    });
    await response.text();
    return response.status;
  }
  const step = async (direction) =>
    post("step", { direction, revision: (await get("progress")).review.revision });
  async function start() {
    server = await view(at("card.img"));
    ({ token } = await get("card"));
  }

  beforeAll(async () => {
    copyFileSync(GOLDEN, at("card.img"));
    await start();
  });

  it("takes nothing but a small, sound change from its own page", async () => {
    const edits = { edits: [relabel(2.5)] };
    for (const headers of [
      { [TOKEN_HEADER]: "" },
      { [TOKEN_HEADER]: token.replace(/.$/, "x") },
      { origin: "null" },
      { origin: "http://example.test" },
    ])
      expect(await post("edits", edits, headers)).toBe(403);
    expect(await post("edits", " ".repeat(MAX_CHANGE_BYTES + 1))).toBe(413);
    for (const change of ["{", { edits: [relabel(-1)] }, { ...edits, path: at("other.json") }])
      expect(await post("edits", change)).toBe(400);
    expect(await post("details", { details: { edits: [] }, were: {} })).toBe(400);
    expect((await fetch(`${server.url}api/edits`)).status).toBe(405);
    expect(readdirSync(at())).toEqual(["card.img"]);
  });

  it("keeps what two tabs send at once, and undoes an action at a time", async () => {
    await Promise.all([
      post("edits", { edits: [relabel(2.5)] }),
      post("edits", { edits: [relabel(3.38)] }),
    ]);
    const both = { edits: [relabel(4.248), relabel(5.124)] };
    const { revision } = (await get("progress")).review;
    for (const _ of ["once", "again after a lost answer"]) await post("edits", both);
    expect(await post("step", { direction: "undo", revision })).toBe(409);
    expect(saved().edits).toHaveLength(4);
    await step("undo");
    expect(saved().edits).toHaveLength(2);
    await step("redo");
    expect(saved().edits.slice(2)).toEqual(both.edits);

    const conclude = (conclusion) => post("details", { details: { conclusion }, were: {} });
    expect([await conclude("First"), await conclude("Second"), saved().conclusion]).toEqual([
      200,
      409,
      "First",
    ]);
  });

  it("loses nothing when it is killed, or when the file is edited beside it", async () => {
    server.child.kill("SIGKILL");
    await once(server.child, "exit");
    await start();
    writeFileSync(at("card.review.json"), JSON.stringify({ ...saved(), reviewer: "By hand" }));
    await post("edits", { edits: [relabel(6.012)] });
    expect(saved()).toMatchObject({
      reviewer: "By hand",
      conclusion: "First",
      edits: { length: 5 },
    });
    await expect
      .poll(async () => (await get("findings")).beatLabels, { timeout: 60_000 })
      .toMatch(/^..VVVVV\//);
    expect(readFileSync(at("card.img")).equals(readFileSync(GOLDEN))).toBe(true);
  });

  it("gives the report that `read` gives", async () => {
    await (await analyse(at("card.img"), { review: at("card.review.json") })).write(at("out"));
    const response = await fetch(`${server.url}report.html`);
    expect(await response.text()).toBe(readFileSync(at("out", "report.html"), "utf8"));
  });

  it("never writes over a file that is not this card's review", async () => {
    const others = JSON.stringify({ ...saved(), card: { name: "other", fingerprint: "0" } });
    writeFileSync(at("card.review.json"), others);
    expect(await post("edits", { edits: [relabel(8.508)] })).toBe(500);
    expect(holter("view", at("card.img")).stderr).toContain("made for another card");
    expect(readFileSync(at("card.review.json"), "utf8")).toBe(others);
  });
});

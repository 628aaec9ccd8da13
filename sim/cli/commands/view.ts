import type { Command } from "commander";
import { UsageError } from "../../../host/base/errors.js";
import { imagePathOf } from "../../../host/card/file.js";
import { type AnalysisFlags, analysisOptionsOf } from "../../../host/desk/options.js";
import { addAnalysisOptions } from "../options/desk.js";
import { wholeNumber } from "../options/numbers.js";
import { examples, inform, print } from "../terminal.js";

interface ViewFlags extends AnalysisFlags {
  readonly review?: string;
  readonly port?: number;
  readonly open: boolean;
}

const OPENERS: Partial<Record<NodeJS.Platform, string>> = { darwin: "open", win32: "explorer" };

async function openBrowser(url: string): Promise<void> {
  const { spawn } = await import("node:child_process");
  spawn(OPENERS[process.platform] ?? "xdg-open", [url], { stdio: "ignore", detached: true })
    .on("error", () => inform("No browser could be started: open the address yourself."))
    .unref();
}

async function view(path: string | undefined, flags: ViewFlags): Promise<void> {
  const { serveSimulator, serveViewer } = await import("../../../host/desk/viewer/server/view.js");
  if (path === undefined && flags.review !== undefined)
    throw new UsageError("--review needs the card that it belongs to");
  const { port = 0, review = `${path?.replace(/\.img$/i, "")}.review.json` } = flags;
  const server = await (path === undefined
    ? serveSimulator(port)
    : serveViewer(path, review, port, analysisOptionsOf(flags)));
  const stopped = new Promise((resolve) =>
    process.once("SIGINT", resolve).once("SIGTERM", resolve),
  );
  print(server.url);
  inform(`Serving ${path ?? "the live simulator"} to this machine only. Ctrl-C stops.`);
  if (path !== undefined) inform(`Edits are saved in ${review}.`);
  if (flags.open && process.stdout.isTTY) await openBrowser(server.url);
  await stopped;
  await server.close();
}

export function addCommand(program: Command): void {
  const command = program
    .command("view")
    .description("open a card in the viewer, or with no card the live simulator")
    .argument("[card]", "a card image, or the folder of a mounted card", imagePathOf)
    .option(
      "--port <number>",
      "the port on 127.0.0.1 (default: a free one)",
      wholeNumber(0, 65_535),
    )
    .option(
      "--review <file>",
      "the review to show and to save edits in (default: CARD.review.json)",
    )
    .option("--no-open", "only print the address; do not start a browser")
    .addHelpText("after", examples("holter view", "holter view out/card.img --port 8080"))
    .action(view);
  addAnalysisOptions(command);
}

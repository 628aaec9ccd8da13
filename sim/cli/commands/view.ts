import type { Command } from "commander";
import { type AnalysisFlags, analysisOptionsOf } from "../../../host/desk/options.js";
import { addAnalysisOptions } from "../options/desk.js";
import { wholeNumber } from "../options/numbers.js";
import { examples, inform, print } from "../terminal.js";

interface ViewFlags extends AnalysisFlags {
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
  const { port = 0 } = flags;
  const server = await (path === undefined
    ? serveSimulator(port)
    : serveViewer(path, port, analysisOptionsOf(flags)));
  const stopped = new Promise((resolve) =>
    process.once("SIGINT", resolve).once("SIGTERM", resolve),
  );
  print(server.url);
  inform(`Serving ${path ?? "the live simulator"} to this machine only. Ctrl-C stops.`);
  if (flags.open && process.stdout.isTTY) await openBrowser(server.url);
  await stopped;
  await server.close();
}

export function addCommand(program: Command): void {
  const command = program
    .command("view")
    .description("open a card in the viewer, or with no card the live simulator")
    .argument("[card]", "a card image")
    .option(
      "--port <number>",
      "the port on 127.0.0.1 (default: a free one)",
      wholeNumber(0, 65_535),
    )
    .option("--no-open", "only print the address; do not start a browser")
    .addHelpText("after", examples("holter view", "holter view out/card.img --port 8080"))
    .action(view);
  addAnalysisOptions(command);
}

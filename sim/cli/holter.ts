#!/usr/bin/env node
import { packageVersion } from "../../host/base/node/files.js";

// A reader such as `head` may close the pipe early; that is no error.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") throw error;
  process.exit();
});

const args = process.argv.slice(2);
// Scripts ask for the version often, and it needs nothing more loaded.
if (args.length === 1 && args[0] === "--version") process.stdout.write(`${packageVersion()}\n`);
else process.exitCode = await (await import("./main.js")).main(args);

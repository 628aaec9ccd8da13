#!/usr/bin/env node
import { setFlagsFromString } from "node:v8";
import { main } from "./main.js";

// On a machine with memory to spare, V8 lets garbage grow to several times what is alive. Ten days
// keep a million beats alive, so that would be most of the process's size.
setFlagsFromString("--heap-growing-percent=10");

// A reader such as `head` may close the pipe early; that is no error.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") throw error;
  process.exit();
});

process.exitCode = await main(process.argv.slice(2));

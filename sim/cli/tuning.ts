// V8's settings for the commands that analyse cards.

import { setFlagsFromString } from "node:v8";

/**
 * The desk is thousands of small functions, and each thread compiles its own. Left alone, the V8 of
 * Node.js 20 spends a fifth of a day's reading on that. Other versions name these flags otherwise.
 */
const FOR_NODE_20 = [
  "--interrupt-budget=600000",
  "--max-inlined-bytecode-size=200",
  "--max-inlined-bytecode-size-cumulative=300",
  // An inlined `map` makes another kind of array than the plain one, and all that reads it is compiled again.
  "--no-turbo-inline-array-builtins",
];

export function tuneForDesk(): void {
  // On a machine with memory to spare, V8 lets garbage grow to several times what is alive. Ten days
  // keep a million beats alive, so that would be most of the process's size.
  setFlagsFromString("--heap-growing-percent=10");
  if (process.versions.node.startsWith("20.")) setFlagsFromString(FOR_NODE_20.join(" "));
}

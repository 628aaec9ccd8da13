// V8's settings for the commands that analyse cards.

import { setFlagsFromString } from "node:v8";

/** The compiler's flags must be left alone: a change while it is at work can abort the process. */
export function tuneForDesk(): void {
  // On a machine with memory to spare, V8 lets garbage grow to several times what is alive. Ten days
  // keep a million beats alive, so that would be most of the process's size.
  setFlagsFromString("--heap-growing-percent=10");
}

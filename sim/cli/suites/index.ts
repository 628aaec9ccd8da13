import type { Suite } from "../suite.js";

/** By the name that `--suite` takes. Only the one that is asked for is loaded. */
export const SUITES: Record<string, () => Promise<{ suite: Suite }>> = {
  triggers: () => import("./triggers.js"),
  pulses: () => import("./pulses.js"),
  overlay: () => import("./overlay.js"),
  pacemaker: () => import("./pacemaker.js"),
  "sound-pacemakers": () => import("./sound-pacemakers.js"),
  spikes: () => import("./spikes.js"),
  waves: () => import("./waves.js"),
  "p-count": () => import("./p-count.js"),
  fibrillation: () => import("./fibrillation.js"),
  interference: () => import("./interference.js"),
};

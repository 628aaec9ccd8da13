import type { Suite } from "./suite.js";

interface Entry {
  /** For `holter score --help`, which loads no suite. */
  readonly description: string;
  load(): Promise<{ suite: Suite }>;
}

/** By the name that `--suite` takes. */
export const SUITES: Readonly<Record<string, Entry>> = {
  triggers: {
    description: "the default trigger program's events against rhythm labels",
    load: () => import("./triggers.js"),
  },
  pulses: {
    description:
      "the firmware on modelled pulses, over modelled ECG and over any unpaced records given",
    load: () => import("./pulses.js"),
  },
  overlay: {
    description:
      "paced labels on real records with pulses laid over, and false pulses on unpaced ones",
    load: () => import("./overlay.js"),
  },
  pacemaker: {
    description: "failures to capture, sense and pace, in virtual patients (modelled pulses)",
    load: () => import("./pacemaker.js"),
  },
  "sound-pacemakers": {
    description: "false findings in a day of sound pacing in each mode (modelled pulses)",
    load: () => import("./sound-pacemakers.js"),
  },
  spikes: {
    description: "real records that the desk calls paced, against their headers (for LUDB)",
    load: () => import("./spikes.js"),
  },
  waves: {
    description: "P, QRS and T waves and their boundaries against LUDB's labels",
    load: () => import("./waves.js"),
  },
  "p-count": {
    description: "none, one or several P waves in a cycle, on modelled signals under white noise",
    load: () => import("./p-count.js"),
  },
  fibrillation: {
    description: "the duration of atrial fibrillation against rhythm labels such as MIT-BIH's",
    load: () => import("./fibrillation.js"),
  },
  interference: {
    description: "the interference filters, on 30 s of each record with modelled interference",
    load: () => import("./interference.js"),
  },
};

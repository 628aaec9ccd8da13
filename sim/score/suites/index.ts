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
    load: () => import("./triggers/suite.js"),
  },
  pulses: {
    description:
      "the firmware on modelled pulses, over modelled ECG and over any unpaced records given",
    load: () => import("./pulses/suite.js"),
  },
  overlay: {
    description:
      "paced labels on real records with pulses laid over, and false pulses on unpaced ones",
    load: () => import("./pulses/overlay-suite.js"),
  },
  pacemaker: {
    description: "failures to capture, sense and pace, in virtual patients (modelled pulses)",
    load: () => import("./pacing/failures-suite.js"),
  },
  "pacemaker-faults": {
    description: "atrial and left-ventricular faults, inhibition, loops and changes of mode",
    load: () => import("./pacing/subtle-suite.js"),
  },
  "sound-pacemakers": {
    description:
      "false findings in a sound day in each mode and with each feature (modelled pulses)",
    load: () => import("./pacing/sound-suite.js"),
  },
  "sound-days": {
    description: "false findings in ten sound pacemakers' days, in real noise (modelled pulses)",
    load: () => import("./pacing/days-suite.js"),
  },
  "paced-icu": {
    description:
      "pulses, beats and failures in real bedside patients, against model-labelled times",
    load: () => import("./pacing/bedside-suite.js"),
  },
  "paced-beats": {
    description: "the desk's paced beats in real records, against their labels",
    load: () => import("./pacing/beats-suite.js"),
  },
  spikes: {
    description: "real records that the desk calls paced, against their headers or a REFERENCE.csv",
    load: () => import("./pacing/spikes-suite.js"),
  },
  waves: {
    description: "P, QRS and T waves and their boundaries against LUDB's labels",
    load: () => import("./waves/suite.js"),
  },
  qt: {
    description: "QT intervals against the QT Database's labels",
    load: () => import("./waves/qt-suite.js"),
  },
  "block-and-st": {
    description:
      "AV block and ST episodes against labels such as MIT-BIH's and the European ST-T's",
    load: () => import("./waves/episodes-suite.js"),
  },
  "p-count": {
    description: "none, one or several P waves in a cycle, on modelled signals under white noise",
    load: () => import("./waves/p-count-suite.js"),
  },
  fibrillation: {
    description: "atrial fibrillation, its short episodes and flutter against rhythm labels",
    load: () => import("./fibrillation/suite.js"),
  },
  danger: {
    description:
      "ventricular fibrillation, tachycardia and pauses against labels and alarms' verdicts",
    load: () => import("./danger/suite.js"),
  },
  "false-findings": {
    description: "serious findings that a record's labels do not bear out, in 24 hours",
    load: () => import("./findings/suite.js"),
  },
  classes: {
    description: "fibrillation and flutter in short records that a REFERENCE.csv labels as a whole",
    load: () => import("./fibrillation/classes-suite.js"),
  },
  peaks: {
    description: "the recorder's and the desk's R peaks within 75 ms, as CPSC 2019 scores them",
    load: () => import("./peaks/suite.js"),
  },
  interference: {
    description: "the interference filters, on 30 s of each record with modelled interference",
    load: () => import("./interference/suite.js"),
  },
};

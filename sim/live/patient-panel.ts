// The controls of the virtual patient.

import { MODES } from "../../host/desk/analysis/pacing/programming.js";
import { eventTitle } from "../../host/desk/drawing/legend.js";
import { byId, element, onKeys } from "../../host/desk/web/page/dom.js";
import { type Patient, virtualPatient } from "../patient/patient.js";
import {
  BLOCKS,
  type Change,
  DEFAULT_HEART,
  DEFAULT_NOISE,
  DEFAULT_PACEMAKER,
  FAULTS,
  type Fault,
  FOCI,
  type HeartSettings,
  type NoiseSettings,
  RHYTHMS,
} from "../patient/scenario.js";

const CHUNK_SECONDS = 0.1;
/** Two or three cycles: long enough to see, and short enough for a patient who depends on pacing. */
const FAULT_SECONDS = 2.5;
const POLARITIES = ["bipolar", "unipolar"] as const;
const PREMATURE_BEAT: Change = { ectopic: { chamber: "ventricular" } };

/** A fault of sensing shows only when there is a beat to miss, so one is given. */
function faultOf(type: Fault["type"]): Change {
  return {
    fault: { type, seconds: FAULT_SECONDS },
    ...(type === "undersensing" && PREMATURE_BEAT),
  };
}

export class PatientPanel {
  // The patient depends on the pacemaker, so that faults show, and the sinus rate hovers about its
  // lower rate, so that the atrium is now paced and now tracked.
  private readonly heart: HeartSettings = {
    ...DEFAULT_HEART,
    rateBpm: 58,
    variability: 0.06,
    block: "complete",
    escapeBpm: 20,
  };
  private readonly noise: NoiseSettings = { ...DEFAULT_NOISE };
  private readonly pacing = {
    mode: DEFAULT_PACEMAKER.mode as (typeof MODES)[number] | "none",
    lowerRateBpm: DEFAULT_PACEMAKER.lowerRateBpm,
    polarity: "bipolar" as (typeof POLARITIES)[number],
  };
  private patient: Patient | undefined;
  private readonly faults = FAULTS.map((type) => this.button(eventTitle(type), faultOf(type)));

  constructor() {
    const { heart, pacing, noise } = this;
    const section = (title: string, ...rows: HTMLElement[]): HTMLElement =>
      element("section", {}, element("h2", {}, title), ...rows);
    const happenings = [
      this.button("Ectopic beat", PREMATURE_BEAT),
      this.button("Ventricular run", {
        ectopic: { chamber: "ventricular", beats: 6, rateBpm: 160 },
      }),
      this.button("Sinus pause", { pauseSeconds: 3.5 }),
      this.button("Standstill", { standstillSeconds: 6 }),
    ];
    byId("patient").append(
      section(
        "Heart",
        this.choice("Rhythm", heart, "rhythm", RHYTHMS),
        this.choice("AV block", heart, "block", BLOCKS),
        this.choice("VT focus", heart, "focus", FOCI),
        this.slider("Rate", heart, "rateBpm", [20, 200, 1], "/min"),
        this.slider("Atrial ectopy", heart, "atrialEctopicsPerMinute", [0, 30, 1], "/min"),
        this.slider("Ventr. ectopy", heart, "ventricularEctopicsPerMinute", [0, 30, 1], "/min"),
        this.slider("ST shift", heart, "stMv", [-0.5, 0.5, 0.05], " mV"),
        element("div", { className: "buttons" }, ...happenings),
      ),
      section(
        "Pacemaker",
        this.choice("Mode", pacing, "mode", ["none", ...MODES]),
        this.choice("Pulses", pacing, "polarity", POLARITIES),
        this.slider("Lower rate", pacing, "lowerRateBpm", [30, 120, 5], "/min"),
        element("div", { className: "buttons faults" }, ...this.faults),
      ),
      section(
        "Noise",
        this.slider("Drift", noise, "driftMv", [0, 1, 0.05], " mV"),
        this.slider("Mains", noise, "mainsMv", [0, 0.5, 0.01], " mV"),
        this.slider("Muscle", noise, "muscleMv", [0, 0.5, 0.01], " mV"),
        this.slider("Electrode pops", noise, "popsPerMinute", [0, 60, 1], "/min"),
      ),
    );
    const faultKeys = this.faults.map((button, at) => [at + 1, () => button.click()]);
    onKeys({ v: () => happenings[0].click(), ...Object.fromEntries(faultKeys) });
  }

  /** A patient as the controls now describe, whom they steer from here on. */
  admit(): Patient {
    this.patient = virtualPatient(
      { seconds: Infinity, leads: ["II", "V1", "V5"], ...this.settings },
      { name: "virtual patient", chunkSeconds: CHUNK_SECONDS },
    );
    return this.patient;
  }

  private get settings(): Pick<Change, "heart" | "pacemaker" | "noise"> {
    const { mode, lowerRateBpm, polarity } = this.pacing;
    const pulses = { atrialPulse: { polarity }, ventricularPulse: { polarity } };
    const pacemaker = mode === "none" ? null : { mode, lowerRateBpm, ...pulses };
    return { heart: { ...this.heart }, noise: { ...this.noise }, pacemaker };
  }

  /** Only the part that has changed is sent, so that more noise does not restart the pacemaker. */
  private steer(changed: object): void {
    const { heart, noise, pacemaker } = this.settings;
    this.patient?.steer(
      changed === this.heart ? { heart } : changed === this.noise ? { noise } : { pacemaker },
    );
    for (const button of this.faults) button.disabled = pacemaker === null;
  }

  private button(title: string, change: Change): HTMLButtonElement {
    return element("button", { onclick: () => this.patient?.steer(change) }, title);
  }

  private choice<Settings extends object, Key extends keyof Settings>(
    title: string,
    settings: Settings,
    key: Key,
    values: readonly (Settings[Key] & string)[],
  ): HTMLElement {
    const options = values.map((value) => new Option(eventTitle(value), value));
    const select = element("select", { ariaLabel: title }, ...options);
    select.value = String(settings[key]);
    select.onchange = () => {
      settings[key] = values[select.selectedIndex];
      this.steer(settings);
    };
    return element("label", { className: "setting" }, title, select);
  }

  private slider<Key extends string>(
    title: string,
    settings: Record<NoInfer<Key>, number>,
    key: Key,
    range: readonly [least: number, greatest: number, step: number],
    unit: string,
  ): HTMLElement {
    const [min, max, step] = range.map(String);
    const value = String(settings[key]);
    const input = element("input", { type: "range", ariaLabel: title, min, max, step, value });
    const output = element("output", { ariaHidden: "true" }, value + unit);
    input.oninput = () => {
      settings[key] = input.valueAsNumber;
      output.value = input.value + unit;
      this.steer(settings);
    };
    return element("label", { className: "setting" }, title, input, output);
  }
}

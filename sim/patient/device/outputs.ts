// A pacemaker's output stages: the pulses that leave it, and what faults make of them.

import type { PacedChamber } from "../../../host/desk/analysis/pacing/programming.js";
import { BREATHING_HZ } from "../atria.js";
import type { Organs } from "../organs.js";
import { pulseShape } from "../pulse.js";
import type { PacemakerSettings, PulseSpec } from "../scenario.js";
import type { Timer } from "../timers.js";
import type { PulseOutcome } from "../truth.js";
import type { TestPulse } from "./threshold-test.js";

/** A backup pulse is about twice the programmed one. */
const BACKUP_SHARE = 1.8;
/** A leadless pacemaker's electrodes are 2 cm apart, and Medtronic's pulse is this short. */
const LEADLESS_PULSE: PulseSpec = { millivolts: 3, widthMs: 0.24 };
/** Pulses that a sensed beat triggers leave as near together as they can. */
const TRIGGERED_GAP_MS = 4;
/** The beat that a fallen atrial lead evokes reaches the ventricular lead this long after its pulse. */
const CROSSING_SECONDS = 0.06;

export class Outputs {
  /** Those of the last ventricular pulse, for the ones that follow it. */
  private settings: PacemakerSettings | undefined;
  private readonly second: Timer;
  private readonly backup: Timer;
  private readonly reached: Timer;

  constructor(private readonly body: Organs) {
    this.reached = body.timers.add((seconds) => body.pacemaker.sense("ventricular", seconds));
    this.second = body.timers.add((seconds) => {
      if (this.settings) this.emit(this.settings, "ventricular", seconds, "second");
    });
    this.backup = body.timers.add((seconds) => {
      const outcome = body.ventricles.pace(seconds, false, "paced");
      if (this.settings) this.emit(this.settings, "ventricular", seconds, outcome, BACKUP_SHARE);
    });
  }

  /** These two return whether a pulse left the pacemaker, which times its cycle from it either way. */
  paceAtrium(settings: PacemakerSettings, seconds: number): boolean {
    const { faults, atria, ventricles } = this.body;
    if (this.isWithheld("atrial", seconds)) return false;
    const isDisplaced = faults.isActive("lead-in-ventricle", "atrial", seconds);
    const outcome = isDisplaced
      ? "lost"
      : atria.pace(seconds, faults.isActive("loss-of-capture", "atrial", seconds));
    if (isDisplaced && ventricles.pace(seconds, false, "paced") === "captured")
      this.reached.seconds = seconds + CROSSING_SECONDS;
    faults.notePulse("atrial", seconds, outcome);
    this.emit(settings, "atrial", seconds, outcome);
    return true;
  }

  paceVentricle(settings: PacemakerSettings, seconds: number, test?: TestPulse): boolean {
    const { faults, ventricles, episodes } = this.body;
    if (this.isWithheld("ventricular", seconds)) return false;
    const { biventricularMs, backupPulseMs, site } = settings;
    const isTooWeak = test?.isTooWeak ?? faults.isActive("loss-of-capture", "ventricular", seconds);
    const isLeftLost =
      biventricularMs !== null && faults.isActive("loss-of-capture", "left-ventricular", seconds);
    const alone = site === "conduction-system" ? "conducted" : "paced";
    const shape = biventricularMs === null || isLeftLost ? alone : "biventricular";
    const outcome = ventricles.pace(seconds, isTooWeak, shape);
    const backupMs = test ? test.backupMs : outcome === "lost" && backupPulseMs;
    // A pulse that is backed up has not failed the patient.
    faults.notePulse("ventricular", seconds, backupMs ? "captured" : outcome);
    if (isLeftLost && outcome === "captured") faults.notePulse("left-ventricular", seconds, "lost");
    this.emit(settings, "ventricular", seconds, outcome, test?.share);
    this.settings = settings;
    if (biventricularMs !== null) this.second.seconds = seconds + biventricularMs / 1000;
    if (backupMs) this.backup.seconds = seconds + backupMs / 1000;
    if (backupMs && !test) episodes.markFeature("backup-pulse", seconds);
    return true;
  }

  /** Paces both ventricles into a beat that has just been sensed. */
  trigger(settings: PacemakerSettings, seconds: number): void {
    if (this.paceVentricle({ ...settings, biventricularMs: TRIGGERED_GAP_MS }, seconds))
      this.body.episodes.markFeature("triggered-pacing", seconds);
  }

  private isWithheld(chamber: PacedChamber, seconds: number): boolean {
    const { faults } = this.body;
    const isDead = faults.isActive("no-output", chamber, seconds);
    if (isDead) faults.noteWithheld("no-output", chamber, seconds);
    return isDead;
  }

  private emit(
    { atrialPulse, ventricularPulse, site, pulseGain, pulseSwing }: PacemakerSettings,
    chamber: PacedChamber,
    seconds: number,
    outcome: PulseOutcome,
    share = 1,
  ): void {
    const usual = site === "leadless" ? LEADLESS_PULSE : {};
    const spec = chamber === "atrial" ? atrialPulse : { ...usual, ...ventricularPulse };
    const shape = pulseShape(spec, chamber);
    const breath = 1 + pulseSwing * Math.sin(2 * Math.PI * BREATHING_HZ * seconds);
    const millivolts = share * pulseGain * breath * shape.millivolts;
    this.body.truth.pulses.push({ seconds, chamber, outcome, ...shape, millivolts });
  }
}

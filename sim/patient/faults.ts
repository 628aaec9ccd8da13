// The faults in force, and the record of how each one showed.

import type { PacedChamber } from "../../host/desk/analysis/pacing/programming.js";
import { MUSCLE_GRAINS } from "./muscle.js";
import type { Organs } from "./organs.js";
import type { Fault, FaultChamber } from "./scenario.js";
import type { Timer } from "./timers.js";
import type { PulseOutcome, TrueFailure } from "./truth.js";

/** Muscle potentials pass for beats at about these intervals. */
const FALSE_SENSE_SECONDS = [0.15, 0.35] as const;
/** A pulse this soon after a wave reached the lead lies inside that wave, as in ordinary fusion. */
const INSIDE_WAVE_SECONDS = 0.085;
/** A pulse's own after-potential outlasts the blanking, and a paced T wave the refractory period. */
const ECHOES = {
  atrial: { type: "crosstalk", seconds: 0.03 },
  ventricular: { type: "t-wave-oversensing", seconds: 0.333 },
} as const;

interface Episode {
  readonly type: Fault["type"];
  readonly chambers: readonly FaultChamber[];
  readonly endSeconds: number;
  readonly number: number;
}

/** Something went wrong at `seconds`, and what follows decides whether it shows. */
interface Lapse {
  readonly seconds: number;
  readonly episode: Episode;
}

export class Faults {
  private episodes: Episode[] = [];
  private count = 0;
  private readonly unsensed: Partial<Record<FaultChamber, Lapse>> = {};
  private readonly withheld: Partial<Record<FaultChamber, Lapse>> = {};
  private readonly falseSense: Timer;
  private readonly echo: Timer;
  private echoCause: Fault["type"] = "crosstalk";

  constructor(private readonly body: Organs) {
    this.falseSense = body.timers.add((seconds) => {
      for (const chamber of ["atrial", "ventricular"] as const) {
        const isMuscle = this.isActive("myopotentials", chamber, seconds);
        if (!isMuscle && !this.isActive("oversensing", chamber, seconds)) continue;
        if (isMuscle)
          body.draw(body.random.pick(MUSCLE_GRAINS), seconds, body.random.pick([1, -1]));
        body.pacemaker.sense(chamber, seconds, isMuscle ? "myopotentials" : "oversensing");
        this.falseSense.seconds = seconds + body.random.uniform(...FALSE_SENSE_SECONDS);
      }
    });
    this.echo = body.timers.add((seconds) =>
      body.pacemaker.sense("ventricular", seconds, this.echoCause),
    );
  }

  inject({ type, chamber, seconds }: Fault, nowSeconds: number): void {
    const main = type === "lead-in-ventricle" ? "atrial" : this.body.pacemaker.mainChamber;
    const usual: PacedChamber[] = type === "no-output" ? ["atrial", "ventricular"] : [main];
    this.episodes = this.episodes.filter((episode) => episode.endSeconds > nowSeconds);
    this.episodes.push({
      type,
      chambers: chamber ? [chamber] : usual,
      endSeconds: nowSeconds + seconds,
      number: ++this.count,
    });
    if (type === "oversensing" || type === "myopotentials") this.falseSense.seconds = nowSeconds;
  }

  isActive(type: Fault["type"], chamber: FaultChamber, seconds: number): boolean {
    return (this.latest(type, chamber)?.endSeconds ?? 0) > seconds;
  }

  noteUnsensed(chamber: PacedChamber, seconds: number): void {
    const episode = this.latest("undersensing", chamber);
    this.unsensed[chamber] = episode && { seconds, episode };
  }

  /** When the latest wave that should have been sensed reached the lead. */
  unsensedSeconds(chamber: PacedChamber): number {
    return this.unsensed[chamber]?.seconds ?? -Infinity;
  }

  /** The chamber's next pulse is not early, whatever went unsensed before. */
  noteSensed(chamber: PacedChamber): void {
    this.unsensed[chamber] = undefined;
  }

  /** A pulse that is due at `seconds` will not come. */
  noteWithheld(type: Fault["type"], chamber: PacedChamber, seconds: number): void {
    const episode = this.latest(type, chamber);
    this.withheld[chamber] ??= episode && { seconds, episode };
  }

  /** The chamber beats or is paced, which ends any wait for a pulse. */
  noteActivity(chamber: FaultChamber, seconds: number): void {
    const lapse = this.withheld[chamber];
    this.withheld[chamber] = undefined;
    if (lapse && seconds > lapse.seconds)
      this.show("failure-to-pace", lapse.episode, chamber, lapse.seconds, seconds);
  }

  notePulse(chamber: FaultChamber, seconds: number, outcome: PulseOutcome): void {
    this.noteActivity(chamber, seconds);
    const lapse = this.unsensed[chamber];
    this.unsensed[chamber] = undefined;
    if (lapse && seconds - lapse.seconds > INSIDE_WAVE_SECONDS)
      this.show("failure-to-sense", lapse.episode, chamber, seconds, seconds);
    const isDisplaced = this.isActive("lead-in-ventricle", chamber, seconds);
    const cause = isDisplaced ? "lead-in-ventricle" : "loss-of-capture";
    const loss = outcome === "lost" && this.latest(cause, chamber);
    if (loss) this.show("failure-to-capture", loss, chamber, seconds, seconds);
    const echo = chamber !== "left-ventricular" && ECHOES[chamber];
    if (!echo || !this.isActive(echo.type, "ventricular", seconds)) return;
    this.echo.seconds = seconds + echo.seconds;
    this.echoCause = echo.type;
  }

  private latest(type: Fault["type"], chamber: FaultChamber): Episode | undefined {
    let latest: Episode | undefined;
    for (const episode of this.episodes) {
      const isLater = episode.endSeconds > (latest?.endSeconds ?? 0);
      if (episode.type === type && isLater && episode.chambers.includes(chamber)) latest = episode;
    }
    return latest;
  }

  private show(
    type: TrueFailure["type"],
    { type: cause, number: episode }: Episode,
    chamber: FaultChamber,
    startSeconds: number,
    endSeconds: number,
  ): void {
    this.body.truth.failures.push({ type, cause, chamber, episode, startSeconds, endSeconds });
  }
}

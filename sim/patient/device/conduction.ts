// The two ways in which a pacemaker waits for the heart's own conduction.

import type { Organs } from "../organs.js";
import type { PacemakerSettings } from "../scenario.js";

/** Boston Scientific's AV search: after so many paced cycles, a longer delay for up to so many. */
const SEARCH = { everyCycles: 32, cycles: 8 };
/** Medtronic goes over to DDD when two of four atrial cycles have no ventricular event. */
const BLOCK = { missed: 2, of: 4 };
/** It then checks for conduction after a minute, and after twice as long each time, up to 16 hours. */
const CHECK_SECONDS = { first: 60, longest: 16 * 3600 };

export class AvSearch {
  private pacedCycles = 0;
  private isLong = false;

  constructor(private readonly body: Organs) {}

  extraMs({ avSearchMs }: PacemakerSettings): number {
    return this.isLong ? (avSearchMs ?? 0) : 0;
  }

  noteVentricle({ avSearchMs }: PacemakerSettings, seconds: number, isPaced: boolean): void {
    this.pacedCycles = isPaced && avSearchMs !== null ? this.pacedCycles + 1 : 0;
    if (this.pacedCycles < (this.isLong ? SEARCH.cycles : SEARCH.everyCycles)) return;
    this.pacedCycles = 0;
    this.isLong = !this.isLong;
    this.body.episodes.noteFeature("av-search", seconds, this.isLong);
  }
}

/** Managed ventricular pacing: AAI with a backup pulse, and DDD while conduction fails. */
export class ManagedPacing {
  private state: "atrial" | "dual" | "checking" = "atrial";
  private missed: boolean[] = [];
  private hasBeat = true;
  private waitSeconds = CHECK_SECONDS.first;
  private checkSeconds = 0;

  constructor(private readonly body: Organs) {}

  isAtrialOnly({ managedVentricularPacing, mode }: PacemakerSettings): boolean {
    return managedVentricularPacing && mode === "DDD" && this.state !== "dual";
  }

  noteAtrium(seconds: number): void {
    this.missed = [...this.missed, !this.hasBeat].slice(-BLOCK.of);
    if (!this.hasBeat) this.body.episodes.markFeature("managed-ventricular-pacing", seconds);
    this.hasBeat = false;
  }

  /** Whether the ventricular event was the first since an atrial one, and so no ectopic beat. */
  noteVentricle(seconds: number): boolean {
    const wasAwaited = !this.hasBeat;
    const misses = this.missed.filter(Boolean).length;
    this.hasBeat = true;
    if (this.state === "dual") {
      if (seconds >= this.checkSeconds) this.state = "checking";
    } else if (misses >= (this.state === "checking" ? 1 : BLOCK.missed)) {
      const longer = Math.min(2 * this.waitSeconds, CHECK_SECONDS.longest);
      this.waitSeconds = this.state === "checking" ? longer : CHECK_SECONDS.first;
      this.checkSeconds = seconds + this.waitSeconds;
      this.state = "dual";
      this.missed = [];
    } else if (wasAwaited) this.state = "atrial";
    return wasAwaited;
  }
}

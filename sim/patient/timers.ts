import type { Random } from "../../host/base/random.js";

/** Something that happens once its time has been set and has come. */
export class Timer {
  seconds = Infinity;

  constructor(readonly action: (seconds: number) => void) {}

  cancel(): void {
    this.seconds = Infinity;
  }
}

/** One clock for the heart, the pacemaker and the script, so that all happens in order of time. */
export class Timers {
  private readonly timers: Timer[] = [];

  add(action: (seconds: number) => void): Timer {
    const timer = new Timer(action);
    this.timers.push(timer);
    return timer;
  }

  /** Fires every timer that is due before `endSeconds`, those that they set included. */
  runUntil(endSeconds: number): void {
    for (;;) {
      let next = this.timers[0];
      for (const timer of this.timers) if (timer.seconds < next.seconds) next = timer;
      const { seconds } = next;
      if (seconds >= endSeconds) return;
      next.cancel();
      next.action(seconds);
    }
  }
}

/** The wait for the next event of a Poisson process. */
export function waitSeconds(random: Random, perMinute: number): number {
  return perMinute > 0 ? (-60 * Math.log(1 - random.uniform())) / perMinute : Infinity;
}

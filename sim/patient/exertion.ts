// How hard the patient is working, from 0 to 1. The sinus node and the pacemaker's sensor follow it.

import type { Random } from "../../host/base/random.js";
import type { HeartSettings } from "./scenario.js";
import { type Timer, type Timers, waitSeconds } from "./timers.js";

/** The heart rate settles within a minute or two of a change of work. */
const SETTLING_SECONDS = 30;
const EXERCISE_SECONDS = [60, 300] as const;
const EXERCISE_LEVELS = [0.3, 0.9] as const;

export class Exertion {
  private level = 0;
  private levelSeconds = 0;
  private resting = 0;
  private exercise = 0;
  private perHour = 0;
  private readonly turn: Timer;

  constructor(
    timers: Timers,
    private readonly random: Random,
  ) {
    this.turn = timers.add((seconds) => {
      this.at(seconds);
      this.exercise = this.exercise > 0 ? 0 : random.uniform(...EXERCISE_LEVELS);
      this.scheduleTurn(seconds);
    });
  }

  set({ activity, exercisesPerHour }: HeartSettings, seconds: number): void {
    this.level = seconds === 0 ? activity : this.at(seconds);
    this.resting = activity;
    this.perHour = exercisesPerHour;
    this.scheduleTurn(seconds);
  }

  at(seconds: number): number {
    const target = Math.max(this.resting, this.exercise);
    const kept = Math.exp((this.levelSeconds - seconds) / SETTLING_SECONDS);
    this.level = target + (this.level - target) * kept;
    this.levelSeconds = seconds;
    return this.level;
  }

  private scheduleTurn(seconds: number): void {
    this.turn.seconds =
      seconds +
      (this.exercise > 0
        ? this.random.uniform(...EXERCISE_SECONDS)
        : waitSeconds(this.random, this.perHour / 60));
  }
}

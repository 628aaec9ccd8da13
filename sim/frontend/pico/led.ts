// Reads the board's LED as a person would: a round of flashes (.) or blinks (-), then a rest.

import { MILLIS } from "./bus.js";

export const LIGHTS = {
  recording: ".",
  "a lead is off": "..",
  finished: "...",
  "low battery": "-",
  "no card": "--",
  "the card is not prepared": "---",
  "a write failed": "----",
  "the card is full": "-----",
  "no converter": "------",
  "it crashed and restarted": "-------",
};
export type Light = keyof typeof LIGHTS;

const LONGEST_FLASH = 150 * MILLIS;
const SHORTEST_REST = 1000 * MILLIS;

export class Led {
  private readonly shown: Light[] = [];
  private marks = "";
  private changedAt = 0;

  set(isLit: boolean, now: number): void {
    if (isLit) this.rounds(now);
    else this.marks += now - this.changedAt > LONGEST_FLASH ? "-" : ".";
    this.changedAt = now;
  }

  /** What each whole round has meant. One that a reset cut short may mean nothing, or mislead. */
  rounds(now: number): readonly Light[] {
    if (this.marks !== "" && now - this.changedAt >= SHORTEST_REST) {
      const light = (Object.keys(LIGHTS) as Light[]).find((name) => LIGHTS[name] === this.marks);
      if (light) this.shown.push(light);
      this.marks = "";
    }
    return this.shown;
  }
}

// Atrial undersensing with two chambers: a P wave clear of any refractory period, and then an atrial
// pulse all the same.

import { median } from "../../../../base/statistics.js";
import type { CardEvent } from "../../../../card/events.js";
import { hasAtrial } from "../paced-cycles.js";
import type { AtrialCycle } from "./cycles.js";

/**
 * In log odds: a wave counts for what it has over the first, and for the second more if the sinus rhythm
 * foretold it. Waves within a few seconds bear one another out, and together they need the third.
 */
const EVIDENCE = { even: Number(process.env.SE ?? 2), onTime: Number(process.env.SO ?? 3.5), least: Number(process.env.SL ?? 3.6), most: Number(process.env.SM ?? 3.5), apartSeconds: 3.5 };
/** The sinus cycle is the usual one of the tracked among so many, and a wave is on time within this share. */
const SINUS = { cycles: 20, least: 4, share: 0.1 };

/** Whether the wave came one sinus cycle after the last, while the sinus node outran the pacemaker. */
function isOnTime(all: readonly AtrialCycle[], at: number): boolean {
  const tracked = all
    .slice(Math.max(at - SINUS.cycles, 0), at + SINUS.cycles)
    .filter(({ cycle }, place, near) => !hasAtrial(cycle) && !hasAtrial(near[place - 1]?.cycle) && cycle.ownBeats === 0);
  if (tracked.length < SINUS.least || !all[at - 1]) return false;
  const sinus = median(tracked.map(({ cycle }) => cycle.interval));
  const { own, earlier } = all[at - 1];
  return [own, earlier].some(
    (last) => Math.abs((Number(all[at].earlier?.seconds) - Number(last?.seconds)) / sinus - 1) <= SINUS.share,
  );
}

export function ignoredPWaves(all: readonly AtrialCycle[]): CardEvent[] {
  const groups: { seconds: number; evidence: number }[][] = [];
  for (const [at, { cycle, earlier }] of all.entries()) {
    if (!hasAtrial(cycle) || !earlier || earlier.odds <= EVIDENCE.even - EVIDENCE.onTime) continue;
    const evidence = earlier.odds - EVIDENCE.even + (isOnTime(all, at) ? EVIDENCE.onTime : 0);
    if (evidence <= 0) continue;
    const wave = { seconds: cycle.atrial, evidence: Math.min(evidence, EVIDENCE.most) };
    const group = groups.at(-1) ?? [];
    if (wave.seconds - Number(group.at(-1)?.seconds) <= EVIDENCE.apartSeconds) group.push(wave);
    else groups.push([wave]);
  }
  return groups
    .filter((group) => group.reduce((sum, { evidence }) => sum + evidence, 0) >= EVIDENCE.least)
    .flat()
    .map(({ seconds }) => ({ type: "failure-to-sense", chamber: "atrial", startSeconds: seconds, endSeconds: seconds + 0.3 }));
}

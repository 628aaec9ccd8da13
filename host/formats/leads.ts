// Which of a file's channels are ECG leads.

import { MAX_LEADS } from "../../assembly/contract/signal.js";
import { InputError, UsageError } from "../base/errors.js";
import type { Channel, SignalFile, Warn } from "./signal-file.js";
import { isUnstated, millivoltsPer } from "./units.js";

export const TWELVE_LEADS = "I II III aVR aVL aVF V1 V2 V3 V4 V5 V6".split(" ");

const SAYS_ECG = /(?<![a-z])e[ck]g|electrocardio|elektrokardio|экг/i;
/** Limb, chest, modified, Frank and EASI leads, and those between two chest electrodes. */
const LEAD_NAME =
  /^((ml|d|l)?i{1,3}|d[1-3]|-?av[rlf]|v[1-9]?r?|v[1-9]-v[1-9]|m(od)?v[1-6]|mcl[1-6]?|ml[1-6]?|c[cms][1-6]|v[xyz]|[ae]-?s|a-?i)$/;
/** Signals that are derived from an ECG, or that describe one. */
const DERIVED = wordsLike(
  "hrv?|rri?|ibi|bpm|rate|peaks?|beats?|quality|status|mark(er)?s?|events?|annot[a-z]*|labels?",
  "flags?|trig(ger)?|off|edr|resp[a-z]*",
);
const OTHER_SIGNAL = wordsLike(
  "e[emo]g|eda|gsr|ppg|bvp|pleth[a-z]*|pulse|s[ap]o|abp|art|bp|nibp|pap|cvp|icp|pressure|(et)?co",
  "(air)?flow|thor[a-z]*|abd[a-z]*|snor[a-z]*|chin|leg|[lr]oc|temp[a-z]*|acc(el[a-z]*|[xyz])?",
  "gyr[a-z]*|mag[xyz]?|pos(ition)?|activity|light|sound|pcg|scg|batt[a-z]*|class|target",
);
/** The 10–20 system's electrodes. */
const SCALP = /^(fp|af|f|fc|ft|c|cp|t|tp|p|po|o)(z|\d\d?)(?![a-z\d])/i;
const LISTED_CHANNELS = 40;

function wordsLike(...patterns: string[]): RegExp {
  return new RegExp(`(?<![a-z])(${patterns.join("|")})(?![a-z])`, "i");
}

/** `ECG Lead II`, `lead_ii` and `II-Ref` are all `ii`. */
export function bareName(name: string): string {
  return name.toLowerCase().replace(/e[ck]g|lead|ableitung|-ref$|[\s_.:()]/g, "");
}

export function isEcgName(name: string): boolean {
  return (SAYS_ECG.test(name) && !DERIVED.test(name)) || LEAD_NAME.test(bareName(name));
}

export function namesOtherSignal(name: string): boolean {
  return DERIVED.test(name) || OTHER_SIGNAL.test(name);
}

function kindOf({ name, unit, isEcg }: Channel): "ecg" | "other" | "unknown" {
  if (isEcg === false) return "other";
  const mayBeVoltage = millivoltsPer(unit) !== undefined || isUnstated(unit);
  // A name that says ECG outweighs a misspelt unit; a bare `V` or `I` does not.
  if (isEcgName(name) && (mayBeVoltage || SAYS_ECG.test(name))) return "ecg";
  if (!mayBeVoltage || namesOtherSignal(name)) return "other";
  if (isEcg) return "ecg";
  return SCALP.test(name) ? "other" : "unknown";
}

function listed(channels: readonly Channel[]): string {
  const items = channels
    .slice(0, LISTED_CHANNELS)
    .map(({ name, unit }, index) => `${index + 1} ${name}${unit && ` (${unit})`}`);
  const more = channels.length - items.length;
  return `its channels are ${items.join(", ")}${more > 0 ? ` and ${more} more` : ""}`;
}

/** By its name, however loosely spelt, or by its number from 1. */
export function findChannel({ name, channels }: SignalFile, wanted: string): number {
  const lower = wanted.toLowerCase();
  const tests: ((channel: Channel, index: number) => boolean)[] = [
    (channel) => channel.name === wanted,
    (channel) => [channel.name, ...(channel.aliases ?? [])].some((n) => n.toLowerCase() === lower),
    (_, index) => /^\d+$/.test(wanted) && index === Number(wanted) - 1,
    (channel) => bareName(wanted) !== "" && bareName(channel.name) === bareName(wanted),
  ];
  const index = tests.map((test) => channels.findIndex(test)).find((found) => found >= 0);
  if (index === undefined)
    throw new InputError(name, `there is no lead "${wanted}"; ${listed(channels)}`);
  if (channels[index].fault)
    throw new InputError(name, `${channels[index].name} cannot be read: ${channels[index].fault}`);
  return index;
}

/** The channels that are labelled as ECG or, failing any, those that could be one. */
export function ecgChannels(channels: readonly Channel[]): number[] {
  const kinds = channels.map(kindOf);
  // Among EEG channels, one with an unknown name is one more of them.
  const hasEeg = channels.some(({ name }) => /eeg|^(fp[12z]|[fcpo]z)\b/i.test(name));
  const wanted = kinds.includes("ecg") || hasEeg ? "ecg" : "unknown";
  return [...kinds.keys()].filter((index) => kinds[index] === wanted);
}

/** The indexes of the channels that `wanted` names, or of the first three ECG leads. */
export function chooseLeads(
  file: SignalFile,
  wanted: readonly string[] | undefined,
  warn: Warn,
): number[] {
  if (wanted) {
    if (wanted.length > MAX_LEADS) throw new UsageError(`--leads takes at most ${MAX_LEADS} leads`);
    return wanted.map((lead) => findChannel(file, lead));
  }
  const { channels } = file;
  const candidates = ecgChannels(channels);
  const sound = candidates.filter((index) => !channels[index].fault);
  const faults = candidates
    .filter((index) => channels[index].fault)
    .map((index) => `${channels[index].name} cannot be read: ${channels[index].fault}`);
  if (sound.length === 0) {
    const cause = faults[0] ?? `no ECG lead was found; ${listed(channels)}; choose with --leads`;
    throw new InputError(file.name, cause);
  }
  if (sound.length < MAX_LEADS) faults.slice(0, MAX_LEADS).forEach(warn);
  const chosen = sound.slice(0, MAX_LEADS);
  if (channels.length > 1 && kindOf(channels[chosen[0]]) === "unknown") {
    const names = chosen.map((index) => channels[index].name).join(", ");
    warn(`no channel is labelled as an ECG; took ${names} (choose with --leads)`);
  }
  return chosen;
}

// What a sound pacemaker does on purpose, recognised from the makers' published timing.

import { firstIndex } from "../../../../base/search.js";
import { byStart, type CardEvent, type Span } from "../../../../card/events.js";
import type { Pulse } from "../../../../card/pulses.js";
import { SpanSet } from "../../spans.js";
import { FAILURES } from "../failures.js";
import type { Observation } from "../observations.js";
import type { PacedCycle } from "../paced-cycles.js";
import { avSearch, managedPacing, safetyPacing, usualAvDelay } from "./av-timing.js";
import { fasterPacing } from "./faster.js";
import { explains, type Feature, plateausOf, type Timing, TOO_FAST } from "./feature.js";
import { backupPulses, conductionSystemPacing, leadlessPacing, triggeredPacing } from "./pulses.js";
import { slowerPacing } from "./slower.js";
import { atrialOverdrive, rateSmoothing } from "./stepping.js";
import { untrackedPacing } from "./untracked.js";

/** Spans of one feature with no more than this between them are one observation. */
const JOIN_SECONDS = 5;
/** The strip of a change shows this much of the new mode. */
const CHANGE_SECONDS = 3;

/** What only the samples could tell. */
interface Sampled {
  readonly pulses: readonly Pulse[];
  readonly bursts: readonly Span[];
  readonly narrow: readonly PacedCycle[];
}

export class Features {
  /** In order of their start. */
  private readonly all: Feature[] = [];
  /** The interval of the sleep rate, given or seen, or `NaN`. */
  readonly sleepSeconds: number;

  /** Each recogniser passes over what those before it have explained. */
  constructor(record: Omit<Timing, "plateaus">, { pulses, bursts, narrow }: Sampled) {
    const timing = { ...record, plateaus: plateausOf(record.cycles) };
    const add = (features: readonly Feature[]): void => {
      const taken = this.spansOf();
      for (const feature of features)
        if (!taken.touches((feature.startSeconds + feature.endSeconds) / 2)) this.all.push(feature);
    };
    const type = "anti-tachycardia-pacing";
    add(
      bursts.map(({ startSeconds, endSeconds }) => ({
        type,
        startSeconds,
        endSeconds,
        explains: [...FAILURES, ...TOO_FAST],
      })),
    );
    const overdrive = atrialOverdrive(timing);
    // Overdrive holds one rate after another, and any of them could pass for a feature's.
    const steady =
      overdrive.length > 0
        ? { ...timing, plateaus: timing.plateaus.filter((it) => !it.isAtrial) }
        : timing;
    add([...backupPulses(timing), ...fasterPacing(steady)]);
    const usualAv = usualAvDelay(timing, this.spansOf());
    const managed = managedPacing(timing, usualAv);
    add(managed);
    add(safetyPacing(timing, usualAv));
    if (managed.length === 0) add(avSearch(timing, usualAv));
    add(triggeredPacing(timing));
    this.all.push(...untrackedPacing(timing, this.spansOf()));
    const slower = slowerPacing(steady, this.spansOf());
    const hasChanged = this.changes.length > 0;
    this.all.push(...slower.features.filter((one) => one.type === "sleep-rate" || !hasChanged));
    this.sleepSeconds = slower.sleepSeconds;
    const sites = [...conductionSystemPacing(narrow), ...leadlessPacing(timing, pulses)];
    for (const feature of [...sites, ...overdrive, ...rateSmoothing(timing)])
      this.all.push(feature);
    this.all.sort(byStart);
  }

  /** When the mode or the rate changed for good. */
  get changes(): number[] {
    return this.all
      .filter(({ type }) => type === "pacing-mode-change")
      .map((one) => one.startSeconds);
  }

  has(...types: Observation[]): boolean {
    return this.all.some(({ type }) => types.includes(type));
  }

  /** The spans of these features or, with none named, of all that leave the programmed timing. */
  spansOf(...types: Observation[]): SpanSet {
    return new SpanSet(
      this.all.filter((one) => (types.length > 0 ? types.includes(one.type) : !one.keepsTiming)),
    );
  }

  /** A function from a time to the escape interval that a feature keeps then, or else `Infinity`. */
  escapes(): (seconds: number) => number {
    const own = this.all.filter(({ escapeSeconds }) => Number(escapeSeconds) > 0);
    return (seconds) => {
      const feature = own[firstIndex(own.length, (at) => own[at].startSeconds > seconds) - 1];
      return feature?.endSeconds >= seconds ? Number(feature.escapeSeconds) : Infinity;
    };
  }

  /** The findings, which are in order, that no feature accounts for. */
  unexplained(findings: readonly CardEvent[]): CardEvent[] {
    let open: Feature[] = [];
    let next = 0;
    return findings.filter((finding) => {
      while (this.all[next]?.startSeconds <= finding.startSeconds) open.push(this.all[next++]);
      open = open.filter(({ endSeconds }) => endSeconds >= finding.startSeconds);
      return !open.some((feature) => explains(feature, finding));
    });
  }

  observations(durationSeconds: number): CardEvent[] {
    const joined: { type: string; startSeconds: number; endSeconds: number }[] = [];
    const lasts = new Map<string, (typeof joined)[number]>();
    for (const { type, startSeconds, endSeconds: own } of this.all) {
      const endSeconds = Math.min(
        own + (type === "pacing-mode-change" ? CHANGE_SECONDS : 0),
        durationSeconds,
      );
      const last = lasts.get(type);
      if (
        last &&
        startSeconds - last.endSeconds <= JOIN_SECONDS &&
        type !== "anti-tachycardia-pacing"
      ) {
        last.endSeconds = Math.max(last.endSeconds, endSeconds);
        continue;
      }
      joined.push({ type, startSeconds: Math.max(startSeconds, 0), endSeconds });
      lasts.set(type, joined[joined.length - 1]);
    }
    return joined;
  }
}

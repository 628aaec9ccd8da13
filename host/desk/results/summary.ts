// `summary.json`: the reading in numbers. Lists that grow with the beats are in the CSV files.

import { countEach, greatest } from "../../base/lists.js";
import { figure } from "../../base/statistics.js";
import type { Card } from "../../card/card.js";
import { hasPassed, type SelfTest } from "../../card/self-test.js";
import type { Analysis } from "../analysis/analyse.js";
import {
  type BlockSummary,
  type StSummary,
  summariseBlock,
  summariseSt,
} from "../analysis/episodes/summary.js";
import type { Hrv } from "../analysis/hrv/hrv.js";
import type { PulseWaves } from "../analysis/pulse-wave.js";
import { type PulseWaveSummary, summarisePulseWaves } from "../analysis/pulse-wave.js";
import type { ReviewSummary } from "../analysis/review/apply.js";
import type { Ectopy } from "../analysis/rhythm/ectopy.js";
import type { SequenceGroup, ShapeGroup } from "../analysis/rhythm/groups.js";
import type { Burden, Episodes, Hour } from "../analysis/rhythm/rhythm.js";
import { lengthOf, spansOfType } from "../analysis/spans.js";
import type { Interval, Intervals } from "../analysis/waves/intervals.js";

type EctopySummary = Omit<Ectopy, "runs" | "coupletSpans"> & { readonly runs: number };

interface SelfTestSummary extends Omit<SelfTest, "lead"> {
  readonly lead: string;
  readonly hasPassed: boolean;
}

interface BurdenSummary extends EpisodesSummary {
  readonly seconds: number | null;
  readonly burdenPercent: number;
}

interface EpisodesSummary {
  readonly count: number;
  readonly longestSeconds: number | null;
  readonly longestAtSeconds: number | null;
}

/** Medians. */
interface IntervalsSummary
  extends Readonly<Record<Interval, number | null>>,
    Pick<Intervals, "measuredBeats" | "flaggedPercent"> {
  readonly stMv: readonly (number | null)[];
}

export interface Summary extends Pick<Analysis, "heartRate" | "pacing" | "warnings"> {
  readonly durationSeconds: number;
  readonly analysablePercent: number;
  readonly leads: readonly string[];
  readonly beatCount: number;
  readonly pulseCount: number;
  readonly captureCount: number;
  readonly eventCounts: Readonly<Record<string, number>>;
  readonly ventricular: EctopySummary;
  readonly supraventricular: EctopySummary;
  readonly ventricularFibrillation: EpisodesSummary & { readonly seconds: number | null };
  readonly pauses: EpisodesSummary & { readonly withPWaves: number };
  readonly avBlock: BlockSummary;
  readonly stEpisodes: StSummary;
  readonly atrialFibrillation: BurdenSummary;
  readonly atrialFlutter: BurdenSummary;
  readonly intervals: IntervalsSummary;
  readonly hrv: Omit<Hrv, "poincare" | "spectrum">;
  readonly shapes: readonly Omit<ShapeGroup, "waveform">[];
  readonly sequences: readonly SequenceGroup[];
  readonly hours: readonly Hour[];
  /** These two only where the board measured them. */
  readonly clock?: { readonly errorPercent: number | null; readonly isCorrected: boolean };
  readonly selfTests?: readonly SelfTestSummary[];
  /** Only where the input has a PPG, as a card holds none. */
  readonly pulseWave?: PulseWaveSummary;
  /** Only where a review was applied. */
  readonly review?: ReviewSummary;
}

function summariseEctopy({ coupletSpans: _, ...ectopy }: Ectopy): EctopySummary {
  return { ...ectopy, runs: ectopy.runs.length };
}

function summariseBurden(burden: Burden): BurdenSummary {
  const { seconds, burdenPercent } = burden;
  return { ...summariseEpisodes(burden), seconds: figure(seconds), burdenPercent };
}

function summariseEpisodes({ episodes, longest }: Episodes): EpisodesSummary {
  return {
    count: episodes.length,
    longestSeconds: longest && figure(lengthOf(longest), 3),
    longestAtSeconds: longest && figure(longest.startSeconds, 3),
  };
}

function summariseIntervals(intervals: Intervals): IntervalsSummary {
  return {
    ...intervals,
    pqMs: intervals.pqMs.median,
    qrsMs: intervals.qrsMs.median,
    qtMs: intervals.qtMs.median,
    qtcBazettMs: intervals.qtcBazettMs.median,
    qtcFridericiaMs: intervals.qtcFridericiaMs.median,
    stMv: intervals.stMv.map((lead) => lead.median),
  };
}

function summariseBoard({ clock, selfTests, leads }: Card): Pick<Summary, "clock" | "selfTests"> {
  const { errorPercent, isCorrected } = clock;
  return {
    ...(errorPercent !== undefined && {
      clock: { errorPercent: figure(errorPercent, 3), isCorrected },
    }),
    ...(selfTests.length > 0 && {
      selfTests: selfTests.map((test) => ({
        ...test,
        lead: leads[test.lead],
        hasPassed: hasPassed(test),
      })),
    }),
  };
}

export function summarise(analysis: Analysis, pulseWaves?: PulseWaves): Summary {
  const { rhythm, groups } = analysis;
  const { poincare: _plot, spectrum: _density, ...hrv } = analysis.hrv;
  const arrests = spansOfType(analysis.events, "ventricular-fibrillation");
  const eventCounts = countEach(analysis.events.map(({ type }) => type));
  return {
    durationSeconds: analysis.card.durationSeconds,
    analysablePercent: rhythm.analysablePercent,
    leads: analysis.card.leads,
    beatCount: analysis.beats.length,
    pulseCount: analysis.pulses.length,
    captureCount: analysis.card.captures.length,
    eventCounts: Object.fromEntries(eventCounts),
    heartRate: analysis.heartRate,
    ventricular: summariseEctopy(rhythm.ventricular),
    supraventricular: summariseEctopy(rhythm.supraventricular),
    ventricularFibrillation: {
      ...summariseEpisodes({ episodes: arrests.spans, longest: greatest(arrests.spans, lengthOf) }),
      seconds: figure(arrests.seconds),
    },
    pauses: {
      ...summariseEpisodes(rhythm.pauses),
      withPWaves: analysis.events.filter(({ kind }) => kind === "p-waves").length,
    },
    avBlock: summariseBlock(analysis.events),
    stEpisodes: summariseSt(analysis.events, analysis.card.leads),
    atrialFibrillation: summariseBurden(rhythm.fibrillation),
    atrialFlutter: summariseBurden(rhythm.flutter),
    intervals: summariseIntervals(analysis.intervals),
    pacing: analysis.pacing,
    hrv,
    shapes: groups.byShape.map(({ waveform: _, ...group }) => group),
    sequences: groups.bySequence,
    hours: rhythm.hours,
    warnings: analysis.warnings,
    ...summariseBoard(analysis.card),
    ...(pulseWaves && { pulseWave: summarisePulseWaves(pulseWaves) }),
    ...(analysis.review && { review: analysis.review.summary }),
  };
}

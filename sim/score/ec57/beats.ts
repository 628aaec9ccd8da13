// Beat-by-beat comparison as ANSI/AAMI EC57 lays it down, with the counts that WFDB's bxb gives.
// Calling an F or a Q beat ventricular is neither right nor wrong.

import type { Mark } from "../../../host/formats/labels/mark.js";

export type BeatClass = "N" | "S" | "V" | "F" | "Q";
/** `O` stands for no beat: the other side has one too many. */
export type Outcome = BeatClass | "O";
/** Counts of pairs, by reference class and then by test class. */
export type Confusion = Record<Outcome, Record<Outcome, number>>;

export interface Pair {
  readonly seconds: number;
  readonly reference: Outcome;
  readonly test: Outcome;
}

export const LEARNING_SECONDS = 300;
/** Two marks this near to one another may be a match. */
export const BEAT_WINDOW_SECONDS = 0.15;
const OUTCOMES: readonly Outcome[] = ["N", "S", "V", "F", "Q", "O"];
const CLASS_SYMBOLS: Record<BeatClass, string> = {
  N: "NLRB",
  S: "AaJSejn",
  V: "VrE",
  F: "F",
  Q: "/fQ?",
};
const CLASSES = new Map(
  Object.entries(CLASS_SYMBOLS).flatMap(([kind, symbols]) =>
    [...symbols].map((symbol) => [symbol, kind as BeatClass]),
  ),
);

export function classOf(symbol: string): BeatClass | undefined {
  return CLASSES.get(symbol);
}

interface Tick {
  readonly at: number;
  readonly kind: Outcome;
}

/** The beats outside ventricular flutter, and the spans of flutter, on the record's sample grid. */
function beatsOf(
  marks: readonly Mark[],
  rateHz: number,
): { beats: Tick[]; flutter: [number, number][] } {
  const beats: Tick[] = [];
  const flutter: [number, number][] = [];
  for (const { seconds, symbol } of marks) {
    const at = Math.round(seconds * rateHz);
    const open = flutter.at(-1);
    // A stray flutter wave is no beat, but takes part in the matching.
    const kind = symbol === "!" ? "O" : classOf(symbol);
    if (open?.[1] === Infinity) open[1] = symbol === "]" ? at : Infinity;
    else if (symbol === "[") flutter.push([at, Infinity]);
    else if (kind) beats.push({ at, kind });
  }
  return { beats, flutter };
}

/** Pairs each beat between two times with its match on the other side, or with `O`. */
export function pairBeats(
  reference: readonly Mark[],
  test: readonly Mark[],
  rateHz: number,
  fromSeconds = LEARNING_SECONDS,
  endSeconds = Infinity,
): Pair[] {
  const { beats: truth, flutter } = beatsOf(reference, rateHz);
  const found = beatsOf(test, rateHz).beats;
  const window = Math.round(BEAT_WINDOW_SECONDS * rateHz);
  const start = Math.round(fromSeconds * rateHz);
  const time = (beats: Tick[], index: number): number =>
    beats[index]?.at ?? (index < 0 ? -Infinity : Infinity);
  let r = truth.filter((beat) => beat.at < start).length;
  let t = found.filter((beat) => beat.at < start).length;

  // At the edge of the learning period, the last test beat inside it may be the first match, and
  // the first one outside it may belong to a reference beat that is not counted.
  const distance = (index: number): number => Math.abs(time(truth, r) - time(found, index));
  if (distance(t - 1) <= window && distance(t - 1) < distance(t)) t--;
  else if (time(found, t) - start <= window && distance(t + 1) < distance(t)) t++;

  const pairs: Pair[] = [];
  const end = Math.min(Math.round(endSeconds * rateHz), Number.MAX_VALUE);
  while (Math.min(time(truth, r), time(found, t)) <= end) {
    const gap = distance(t);
    const isTestFirst = time(found, t) < time(truth, r);
    // The earlier beat takes the later one, unless its own successor is nearer to it and has no
    // better match of its own.
    const rival = isTestFirst ? distance(t + 1) : Math.abs(time(found, t) - time(truth, r + 1));
    const nextGap = Math.abs(time(truth, r + 1) - time(found, t + 1));
    if (gap <= window && (gap < rival || nextGap < rival)) {
      pairs.push({
        seconds: truth[r].at / rateHz,
        reference: truth[r++].kind,
        test: found[t++].kind,
      });
    } else if (!isTestFirst) {
      pairs.push({ seconds: truth[r].at / rateHz, reference: truth[r++].kind, test: "O" });
    } else {
      const { at, kind } = found[t++];
      const isInFlutter = flutter.some(([from, to]) => at >= from && at <= to);
      if (!isInFlutter) pairs.push({ seconds: at / rateHz, reference: "O", test: kind });
    }
  }
  return pairs.filter((pair) => pair.reference !== "O" || pair.test !== "O");
}

/** The test marks that the reference's beats span, for databases that leave the ends unlabelled. */
export function withinLabels(reference: readonly Mark[], test: readonly Mark[]): Mark[] {
  const beats = reference.filter(({ symbol }) => CLASSES.has(symbol));
  const from = (beats[0]?.seconds ?? Infinity) - BEAT_WINDOW_SECONDS;
  const to = (beats.at(-1)?.seconds ?? 0) + BEAT_WINDOW_SECONDS;
  return test.filter(({ seconds }) => seconds >= from && seconds <= to);
}

export function confusionOf(pairs: Iterable<Pair>): Confusion {
  const row = (): Record<string, number> =>
    Object.fromEntries(OUTCOMES.map((outcome) => [outcome, 0]));
  const confusion = Object.fromEntries(OUTCOMES.map((outcome) => [outcome, row()])) as Confusion;
  for (const { reference, test } of pairs) confusion[reference][test]++;
  return confusion;
}

export interface Tally {
  readonly hits: number;
  readonly missed: number;
  readonly extra: number;
}

function sumOf(confusion: Confusion, references: string, tests: string): number {
  return ([...references] as Outcome[])
    .flatMap((reference) => ([...tests] as Outcome[]).map((test) => confusion[reference][test]))
    .reduce((a, b) => a + b);
}

/** Of the test's beats that are not ventricular, the percentage that it calls so; `null` of none. */
export function falseVentricularRate(confusions: readonly Confusion[]): number | null {
  const sum = (references: string, tests: string): number =>
    confusions.reduce((all, confusion) => all + sumOf(confusion, references, tests), 0);
  const [wrong, right] = [sum("NSO", "V"), sum("NSFQO", "NSFQ")];
  return wrong + right > 0 ? (100 * wrong) / (wrong + right) : null;
}

/** The three detection tasks of EC57. */
export function talliesOf(
  confusion: Confusion,
): Record<"qrs" | "ventricular" | "supraventricular", Tally> {
  const sum = (references: string, tests: string): number => sumOf(confusion, references, tests);
  return {
    qrs: { hits: sum("NSVFQ", "NSVFQ"), missed: sum("NSVFQ", "O"), extra: sum("O", "NSVFQ") },
    // Calling a fusion or an unclassifiable beat ventricular is neither right nor wrong.
    ventricular: { hits: sum("V", "V"), missed: sum("V", "NSFQO"), extra: sum("NSO", "V") },
    supraventricular: { hits: sum("S", "S"), missed: sum("S", "NVFQO"), extra: sum("NVFO", "S") },
  };
}

/** In percent, or `null` with nothing to find. */
export function sensitivity({ hits, missed }: Tally): number | null {
  return hits + missed > 0 ? (100 * hits) / (hits + missed) : null;
}

/** In percent, or `null` with nothing found. */
export function predictivity({ hits, extra }: Tally): number | null {
  return hits + extra > 0 ? (100 * hits) / (hits + extra) : null;
}

/** In percent, or `null` where there is nothing to divide by. */
export interface Percentages {
  readonly sensitivity: number | null;
  readonly positivePredictivity: number | null;
}

export function withPercentages<T extends Tally>(tally: T): T & Percentages {
  return { ...tally, sensitivity: sensitivity(tally), positivePredictivity: predictivity(tally) };
}

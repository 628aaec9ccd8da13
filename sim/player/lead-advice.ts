// A file may have more leads than the recorder takes, and a pacing spike may show in only a few.

import { MAX_LEADS } from "../../assembly/contract/signal.js";
import { InputError } from "../../host/base/errors.js";
import { greatest } from "../../host/base/lists.js";
import { diskStore } from "../../host/base/node/files.js";
import type { Recording } from "../../host/base/recording.js";
import type { Beat } from "../../host/card/beats.js";
import { surveyOf } from "../../host/desk/analysis/survey.js";
import { type InputOptions, listChannels, openRecording } from "../../host/formats/open.js";
import { record } from "./record.js";

/** So much of the start is tried, in at most twelve more leads. */
const TRIAL_SECONDS = 20;
const MAX_TRIALS = 4;
/** Other leads are worth naming if they show this many more paced beats. */
const MIN_GAIN = 3;

function openingOf(recording: Recording): Recording {
  const frameCount = Math.round(TRIAL_SECONDS * recording.rateHz);
  return {
    ...recording,
    frameCount: Math.min(recording.frameCount ?? Infinity, frameCount),
    async *chunks() {
      let left = frameCount;
      for await (const { leads } of recording.chunks()) {
        yield { leads: leads.map((lead) => lead.subarray(0, left)) };
        left -= leads[0].length;
        if (left <= 0) return;
      }
    },
  };
}

/** How many of the first beats are paced, and how many are not. */
function tally(beats: readonly Beat[]): [paced: number, others: number] {
  const first = beats.filter(({ seconds }) => seconds < TRIAL_SECONDS);
  const paced = first.filter(({ pacing }) => pacing !== "intrinsic").length;
  return [paced, first.length - paced];
}

/** A warning, if leads that were not `played` show pacing that the desk's `beats` lack. */
export async function leadAdvice(
  path: string,
  options: InputOptions,
  played: readonly string[],
  beats: readonly Beat[],
): Promise<string[]> {
  const [seen, others] = tally(beats);
  if (seen > others) return [];
  const channels = await listChannels(path, diskStore);
  const unplayed = channels
    .map(({ name, isEcg }, at) => ({ name, isEcg, number: String(at + 1) }))
    .filter(({ name, isEcg }) => isEcg && !played.includes(name));
  const trials: { names: string[]; paced: number }[] = [];
  for (let from = 0; from < Math.min(unplayed.length, MAX_TRIALS * MAX_LEADS); from += MAX_LEADS) {
    const group = unplayed.slice(from, from + MAX_LEADS);
    try {
      const recording = await openRecording(path, diskStore, {
        ...options,
        leads: group.map(({ number }) => number),
      });
      const [paced] = tally(surveyOf(await record(openingOf(recording))).beats);
      trials.push({
        names: group.map(({ name, number }) => (/^[a-z]\w*$/i.test(name) ? name : number)),
        paced,
      });
    } catch (error) {
      // A lead that nobody asked for may be broken.
      if (!(error instanceof InputError)) throw error;
    }
  }
  const best = greatest(trials, ({ paced }) => paced);
  if (!best || best.paced < seen + MIN_GAIN) return [];
  return [
    `pacing spikes show in leads that were not played; give --leads ${best.names.join(",")} to read them`,
  ];
}

import { surveyOf } from "../../host/desk/analysis/survey";
import { reindexWaves } from "../../host/desk/analysis/waves/reindex";
import { record } from "../../sim/player/record";
import { ecgOf, every, recordingOf } from "./signals";

const SECONDS = 40;

/**
 * Gives `made(labels, options)`: the survey of a card of 40 s, with beats of its own. Each character
 * is a beat one interval on, or with a space none; normal beats fill the rest.
 */
export async function surveyWith() {
  const ecg = ecgOf(every(1, 0.5, SECONDS));
  const survey = surveyOf(await record(recordingOf(ecg, { seconds: SECONDS })));
  return (labels, { events = [], rrSeconds = 1, card = {} } = {}) => {
    const beats = [...labels]
      .map((label, at) => ({ label, seconds: (at + 1) * rrSeconds }))
      .concat(
        every(1, labels.length * rrSeconds + 1, SECONDS).map((seconds) => ({
          label: "N",
          seconds,
        })),
      )
      .filter(({ label }) => label !== " ")
      .map((beat) => ({ ...survey.beats[0], ...beat }));
    const waves = reindexWaves(survey.waves, new Int32Array(beats.length).fill(10));
    waves.shiftSeconds.fill(0);
    return {
      ...survey,
      card: Object.assign(Object.create(survey.card), card),
      beats,
      waves,
      events,
    };
  };
}

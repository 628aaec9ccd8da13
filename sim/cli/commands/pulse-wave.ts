import type { Command } from "commander";
import { InputError } from "../../../host/base/errors.js";
import { diskStore } from "../../../host/base/node/files.js";
import { findPulseWaves, summarisePulseWaves } from "../../../host/desk/analysis/pulse-wave.js";
import { pulseWaveCsv } from "../../../host/desk/results/pulse-wave-csv.js";
import { listChannels, openRecording } from "../../../host/formats/open.js";
import { openPpg } from "../../../host/formats/ppg.js";
import { detectBeats } from "../../player/detect.js";
import type { OpenOptions } from "../../player/open-options.js";
import { addInputOptions } from "../options/input.js";
import { examples, inform, printJson, printPieces, warn } from "../terminal.js";

interface PulseWaveFlags extends OpenOptions {
  readonly channel?: string;
  readonly ecg: boolean;
  readonly json?: boolean;
}

async function pulseWave(input: string, flags: PulseWaveFlags): Promise<void> {
  const channels = await listChannels(input, diskStore);
  const ppg = await openPpg(input, diskStore, flags);
  if (!ppg) {
    const names = channels.map(({ name }) => name).join(", ");
    throw new InputError(
      input,
      `no channel is labelled as a PPG; name one of ${names} with --channel`,
    );
  }
  const hasEcg =
    flags.leads !== undefined || channels.some(({ name, isEcg }) => isEcg && name !== ppg.leads[0]);
  const ecg = flags.ecg && hasEcg ? await openRecording(input, diskStore, flags) : undefined;
  const beats = ecg ? (await detectBeats(ecg, { seed: flags.seed })).beats : [];
  const found = await findPulseWaves(
    ppg,
    beats.map((beat) => beat.seconds),
  );

  const how =
    ecg && beats.length > 0
      ? `after ${beats.length} beats in ${ecg.leads.join(", ")}`
      : "by threshold, without ECG";
  inform(`${found.waves.length} pulses in ${found.channel}, ${how}`);
  warn([...new Set([...ppg.warnings, ...(ecg?.warnings ?? [])])]);
  if (flags.json)
    printJson({ ...summarisePulseWaves(found), beatCount: beats.length, waves: found.waves });
  else await printPieces(pulseWaveCsv(found));
}

export function addCommand(program: Command): void {
  const command = program
    .command("pulse-wave")
    .description("find the pulses of a PPG, and print their intervals and arrival times")
    .argument("<input>", "a recording with a PPG channel")
    .option("--channel <name>", "the PPG's name or number (default: the first labelled as one)")
    .option("--no-ecg", "find the pulses by threshold, even if the recording has an ECG")
    .option("--json", "print the figures and the pulses as JSON")
    .addHelpText("after", examples("holter pulse-wave challenge2015/a103l > pulse-wave.csv"))
    .action(pulseWave);
  addInputOptions(command);
}

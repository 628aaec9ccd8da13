import { type Command, InvalidArgumentError, Option } from "commander";
import { InputError, UsageError } from "../../../host/base/errors.js";
import { isHostDetector } from "../../../host/detectors/registry.js";
import { secondsOfClock } from "../../../host/formats/start-time.js";
import type { OpenOptions } from "../../player/open-options.js";
import { matchesTable, statisticsOf, statisticsTable } from "../../score/ec57/statistics.js";
import type { ScoredRecord, ScoreJob } from "../../score/score-record.js";
import { SUITES } from "../../score/suites/index.js";
import { addInputOptions } from "../options/input.js";
import { wholeNumber } from "../options/numbers.js";
import { addDetectorOptions, type DetectorFlags } from "../options/recorder.js";
import { withProgress } from "../progress.js";
import {
  complain,
  examples,
  glossary,
  inform,
  print,
  printJson,
  printTable,
  printTables,
  warn,
} from "../terminal.js";

interface ScoreFlags extends OpenOptions, DetectorFlags {
  readonly reference: string;
  readonly test?: string;
  readonly testDir?: string;
  readonly desk?: boolean;
  readonly heldOut?: boolean;
  readonly from?: number;
  readonly labelledOnly?: boolean;
  readonly fastPath?: boolean;
  readonly jobs?: number;
  readonly suite?: string;
  readonly seconds?: number;
  readonly noise?: number;
  readonly json?: boolean;
}

/** Seconds, or a time as WFDB writes it: `5:00` or `1:05:00`. */
function timeInSeconds(text: string): number {
  if (!/^(\d+:){0,2}\d+(\.\d+)?$/.test(text))
    throw new InvalidArgumentError("Expected seconds, or minutes and seconds such as 5:00.");
  return secondsOfClock(text.split(":"));
}

function gainOf(text: string): number {
  if (/^\d+(\.\d+)?$/.test(text) && Number(text) <= 20) return Number(text);
  throw new InvalidArgumentError("Expected a number from 0 to 20, such as 0.15.");
}

async function heldOutOf(paths: readonly string[]): Promise<string[]> {
  const { listRecords } = await import("../../../host/formats/labels/records.js");
  const { isHeldOut } = await import("../../score/patients.js");
  const records = listRecords(paths, "hea").filter(isHeldOut);
  if (records.length > 0) return records;
  throw new UsageError("--held-out leaves no record: name a database's folder, such as mitdb");
}

async function runSuite(name: string, records: string[], flags: ScoreFlags): Promise<void> {
  const { suite } = await SUITES[name].load();
  const { figures, tables } = await withProgress("Scoring", (onProgress) =>
    suite(records, { ...flags, onProgress }),
  );
  if (flags.json) printJson(figures);
  else printTables(tables);
}

function jobsOf(records: readonly string[], flags: ScoreFlags): ScoreJob[] {
  const { detector, engine, converters, seed, fastPath, reference, test, testDir, labelledOnly } =
    flags;
  const mayBePath = records.length === 1;
  return records.map((record) => ({
    record,
    open: flags,
    detect: { detector, engine, converters, seed, fastPath },
    reference,
    test: test === undefined ? undefined : { annotator: test, folder: testDir, mayBePath },
    desk: flags.desk,
    fromSeconds: flags.from,
    labelledOnly,
  }));
}

async function scoreBeats(paths: string[], flags: ScoreFlags): Promise<void> {
  if (paths.length === 0) throw new UsageError("name the records to score, or their folder");
  if (flags.testDir && !flags.test)
    throw new UsageError("--test-dir needs --test, as in --test qrs");
  if (flags.desk && isHostDetector(flags.detector))
    throw new UsageError(
      `${flags.detector} runs on the host, and writes no card for --desk to read`,
    );
  const { listRecords } = await import("../../../host/formats/labels/records.js");
  const { runJobs } = await import("../../../host/base/node/workers.js");
  const jobs = jobsOf(listRecords(paths, flags.reference), flags);
  const outcomes = await withProgress("Scoring", (onProgress) =>
    runJobs<ScoreJob, ScoredRecord>(new URL("../../score/score-record.js", import.meta.url), jobs, {
      threads: flags.jobs,
      onProgress,
    }),
  );

  const scored: ScoredRecord[] = [];
  const errors: string[] = [];
  for (const outcome of outcomes) {
    if (outcome.status === "fulfilled") scored.push(outcome.value);
    else if (outcome.reason instanceof InputError) errors.push(outcome.reason.message);
    else throw outcome.reason;
  }
  warn(scored.flatMap(({ score, warnings }) => warnings.map((text) => `${score.record}: ${text}`)));
  errors.forEach(complain);
  if (errors.length > 0) process.exitCode = 1;
  if (scored.length === 0) return;

  const statistics = statisticsOf(scored.map(({ score }) => score));
  if (flags.from === undefined && statistics.records.some((row) => row.fromSeconds === 0))
    inform("Records of five minutes or less are scored from their start.");
  if (flags.json) return printJson({ ...statistics, errors });
  printTable(statisticsTable(statistics));
  const matches = matchesTable(statistics);
  if (matches.length > 0) {
    print("");
    printTable(matches);
  }
}

export function addCommand(program: Command): void {
  const beatOptions = ["reference", "test", "testDir", "from", "labelledOnly", "fastPath", "desk"];
  const detectorOptions = ["detector", "engine"];
  const command = program
    .command("score")
    .description(
      "score beats, runs and episodes against reference labels by ANSI/AAMI EC57, or run another suite",
    )
    .argument("[records...]", "WFDB records, with or without .hea, or folders of them")
    .option("--reference <annotator>", "the ending of the reference's files", "atr")
    .addOption(
      new Option(
        "--test <annotator>",
        "score another program's labels: their files' ending, or one annotation or CSV file",
      ).conflicts([...detectorOptions, "converters", "fastPath", "desk"]),
    )
    .option("--test-dir <dir>", "where those files are (default: beside the records)")
    .option("--from <time>", "where scoring starts (default: 5:00, or 0 if shorter)", timeInSeconds)
    .option("--labelled-only", "ignore beats before the reference's first and after its last")
    .option("--fast-path", "run the 8 kHz path too, as `run` does")
    .option("--desk", "score the desk's reading, as `run` gives it, in place of the recorder's")
    .option("--held-out", "score only the patients that the desk's network has not learnt from")
    .option("--jobs <n>", "records at a time (default: one a core)", wholeNumber(1, 256))
    .addOption(
      new Option("--suite <name>", "make another of the measurements below")
        .choices(Object.keys(SUITES))
        .conflicts([...beatOptions, ...detectorOptions]),
    )
    .option("--seconds <n>", "the length of a suite's modelled recordings", wholeNumber(1))
    .option("--noise <gain>", "add nstdb's noise to the suites of pacemaker faults", gainOf)
    .option("--json", "print the figures as JSON")
    .addHelpText("after", `\nSuites:\n${glossary(SUITES, "  ")}`)
    .addHelpText(
      "after",
      examples(
        "holter score mitdb",
        "holter score svdb --desk --held-out",
        "holter score mitdb/100 mitdb/2*.hea --leads 1 --detector beliaev --json",
        "holter score mitdb --test gqrs --test-dir results",
        "holter score mitdb/100 --test out/beats.csv",
        "holter score ludb --reference ii --labelled-only",
        "holter score --suite waves ludb",
      ),
    )
    .action(async (paths: string[], flags: ScoreFlags) => {
      const records = flags.heldOut ? await heldOutOf(paths) : paths;
      await (flags.suite ? runSuite(flags.suite, records, flags) : scoreBeats(records, flags));
    });
  addInputOptions(command);
  addDetectorOptions(command);
}

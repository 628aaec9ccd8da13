import { type Command, Option } from "commander";
import { FAST_COUNTS_PER_MV, FAST_RATE_HZ } from "../../../assembly/contract/signal.js";
import { InputError, UsageError } from "../../../host/base/errors.js";
import { SCENARIOS } from "../../patient/built-in.js";
import type { Scenario } from "../../patient/scenario.js";
import { findScenario } from "../../player/input.js";
import type { OpenOptions } from "../../player/open-options.js";
import { adcKernel } from "../../player/record.js";
import { wholeNumber } from "../options/numbers.js";
import { namesFolder, writeFiles } from "../options/output.js";
import { examples, glossary, print, printJson, warn } from "../terminal.js";

interface SynthFlags extends Pick<OpenOptions, "leads" | "seed"> {
  readonly out?: string;
  readonly rate: number;
  readonly seconds?: number;
  readonly list?: boolean;
  readonly print?: boolean;
  readonly json?: boolean;
}

function list(flags: SynthFlags): void {
  const rows = Object.entries(SCENARIOS).map(([name, { description }]) => [name, description]);

  if (flags.json) printJson(Object.fromEntries(rows));
  else print(glossary(SCENARIOS));
}

async function write(
  name: string,
  scenario: Scenario,
  out: string,
  flags: SynthFlags,
): Promise<void> {
  const { recordPath, wfdbFiles } = await import("../../../host/formats/wfdb/write.js");
  const { openScenario } = await import("../../player/scenarios.js");
  const { sampledAt } = await import("../../frontend/sampled.js");
  const { truthAnnotations, truthTables } = await import("../../patient/truth-files.js");
  const { leads, seed, rate } = flags;
  const patient = await openScenario(name, scenario, { leads, seed });
  const truth = patient.truth();
  const record = recordPath(out);
  const files = wfdbFiles(sampledAt(patient, rate, adcKernel()), record, {
    format: 24,
    countsPerMv: FAST_COUNTS_PER_MV,
    annotations: truthAnnotations(truth),
    comments: [`Modelled by holter synth. ${scenario.description ?? ""}`],
  });
  for (const [ending, pieces] of Object.entries(truthTables(truth)))
    files.push({ path: `${record}.${ending}`, pieces });
  await writeFiles(files, []);

  const { beats, pulses, failures } = truth;
  warn(patient.warnings);
  if (rate < FAST_RATE_HZ && pulses.length > 0)
    warn([`at ${rate} Hz the pacing pulses lose their shape; ${FAST_RATE_HZ} Hz holds it`]);
  const counts = {
    beatCount: beats.length,
    pulseCount: pulses.length,
    failureCount: failures.length,
  };
  if (flags.json) printJson({ record, rateHz: rate, ...counts });
  else
    print(`Wrote ${record} at ${rate} Hz, with ${beats.length} beats and ${pulses.length} pulses`);
}

async function synth(name: string | undefined, flags: SynthFlags): Promise<void> {
  if (flags.list) return list(flags);
  if (name === undefined) throw new UsageError("name a scenario; --list shows those built in");
  if (flags.out === undefined && !flags.print) throw new UsageError("give --out PATH, or --print");
  if (flags.out !== undefined && namesFolder(flags.out))
    throw new UsageError("--out is a record's path, such as out/patient, not a folder");
  const found = await findScenario(name);
  if (!found) {
    const names = Object.keys(SCENARIOS).join(", ");
    throw new InputError(name, `it is neither a scenario's JSON file nor one of ${names}`);
  }
  if (found.overlay && flags.seconds) throw new UsageError("--seconds cannot cut an overlay");
  const scenario = { ...found, seconds: flags.seconds ?? found.seconds };
  if (flags.out === undefined) printJson(scenario);
  else await write(name, scenario, flags.out, flags);
}

export function addCommand(program: Command): void {
  program
    .command("synth")
    .description("write a virtual patient's recording as WFDB, with its ground truth")
    .argument("[scenario]", "a JSON file, or the name of a built-in scenario")
    .option("--out <path>", "the record to write, without its extension")
    .option("--rate <hz>", "its sampling rate", wholeNumber(250, 32_000), FAST_RATE_HZ)
    .option("--seconds <n>", "its length (default: the scenario's)", wholeNumber(1, 30 * 86_400))
    .option("--leads <list>", "up to three of the twelve, such as II,V5", (text) =>
      text.split(",").map((lead) => lead.trim()),
    )
    .option("--seed <n>", "seeds the virtual patient", wholeNumber(0, 2 ** 32 - 1))
    .option("--list", "list the built-in scenarios")
    .addOption(
      new Option("--print", "print the scenario as JSON, to copy and edit").conflicts("out"),
    )
    .option("--json", "print the result as JSON")
    .addHelpText(
      "after",
      examples(
        "holter synth --list",
        "holter synth paced --out out/patient",
        "holter synth ddd --print > mine.json",
      ),
    )
    .action(synth);
}

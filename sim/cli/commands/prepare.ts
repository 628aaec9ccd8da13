import { type Command, InvalidArgumentError } from "commander";
import { MAX_LEADS } from "../../../assembly/contract/signal.js";
import { packageVersion } from "../../../host/base/node/files.js";
import { formatStartTime, parseStartTime } from "../../../host/formats/start-time.js";
import { defaultProgram, loadProgram } from "../../../host/program/files.js";
import { MAX_DAYS, prepareCard } from "../../../host/recorder/prepare.js";
import { withProgress } from "../progress.js";
import { examples, print } from "../terminal.js";

interface PrepareFlags {
  readonly leads?: readonly string[];
  readonly days: number;
  readonly program?: string;
  readonly label?: string;
  readonly start?: string;
}

function leadNames(text: string): string[] {
  const isCount = /^\d$/.test(text);
  const names = isCount
    ? Array.from({ length: Number(text) }, (_, lead) => `lead ${lead + 1}`)
    : text.split(",").map((name) => name.trim());
  if (names.length < 1 || names.length > MAX_LEADS || names.includes(""))
    throw new InvalidArgumentError(`Expected 1 to ${MAX_LEADS}, or so many names such as II,V5.`);
  return names;
}

function days(text: string): number {
  if (/^\d*\.?\d+$/.test(text) && Number(text) > 0 && Number(text) <= MAX_DAYS) return Number(text);
  throw new InvalidArgumentError(`Expected a number above 0, up to ${MAX_DAYS}.`);
}

function startTime(text: string): string {
  const whole = text.replace(" ", "T").replace(/T\d\d:\d\d$/, "$&:00");
  if (whole.includes("T") && formatStartTime(parseStartTime(whole)) === whole) return whole;
  throw new InvalidArgumentError("Expected a local date and time such as 2026-03-14T09:30.");
}

function localTimeNow(): string {
  const now = new Date();
  return new Date(now.getTime() - 60_000 * now.getTimezoneOffset()).toISOString().slice(0, 19);
}

async function prepare(folder: string, flags: PrepareFlags): Promise<void> {
  const label = {
    leads: flags.leads ?? leadNames("2"),
    source: flags.label,
    startTime: flags.start ?? localTimeNow(),
    detector: "default",
    firmware: packageVersion(),
  };
  const program = flags.program === undefined ? defaultProgram() : loadProgram(flags.program);
  const { path, bytes } = await withProgress("Preparing", (onProgress) =>
    prepareCard(folder, { label, settings: { program }, days: flags.days }, onProgress),
  );
  print(`Prepared  ${path}, ${Math.round(bytes / 1e6)} MB`);
  print(
    `For       ${flags.days} ${flags.days === 1 ? "day" : "days"}, leads ${label.leads.join(", ")}`,
  );
  print(`Start     ${label.startTime}: the board has no clock, so switch it on then`);
}

export function addCommand(program: Command): void {
  program
    .command("prepare")
    .description("make a mounted card ready for the Pico recorder")
    .argument("<folder>", "where the card, formatted as FAT32, is mounted")
    .option("--leads <leads>", "how many, or their names by channel (default: 2)", leadNames)
    .option("--days <n>", "how long to record", days, 1)
    .option("--program <file>", "a trigger program (default: what `holter program` prints)")
    .option("--label <text>", "what the report calls the recording")
    .option("--start <time>", "when the board will be switched on (default: now)", startTime)
    .addHelpText(
      "after",
      examples('holter prepare /media/card --leads II,V5 --days 2 --label "Volunteer 7"'),
    )
    .action(prepare);
}

import { type Command, InvalidArgumentError, Option } from "commander";
import { MAX_LEADS } from "../../../assembly/contract/signal.js";
import { UsageError } from "../../../host/base/errors.js";
import { packageVersion } from "../../../host/base/node/files.js";
import { formatStartTime, parseStartTime } from "../../../host/formats/start-time.js";
import { defaultProgram, loadProgram } from "../../../host/program/files.js";
import {
  BOARDS,
  type BoardName,
  type ChannelMap,
  MAX_CHANNELS,
} from "../../../host/recorder/boards.js";
import { MAX_DAYS, prepareCard } from "../../../host/recorder/prepare.js";
import { withProgress } from "../progress.js";
import { examples, glossary, print, warn } from "../terminal.js";

const DEFAULT_LEADS = 2;

interface PrepareFlags {
  readonly leads?: readonly string[];
  readonly board?: BoardName;
  readonly channels?: ChannelMap;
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

function channelMap(text: string): ChannelMap {
  const channels = text.split(",").map((cell) => (/^\s*-?\d\s*$/.test(cell) ? Number(cell) : 0));
  const numbers = new Set(channels.map(Math.abs));
  const isEach = [...numbers].every((number) => number >= 1 && number <= MAX_CHANNELS);
  if (isEach && numbers.size === channels.length && channels.length <= MAX_LEADS) return channels;
  throw new InvalidArgumentError(
    `Expected 1 to ${MAX_LEADS} different channels from 1 to ${MAX_CHANNELS}, such as 2,1; a minus inverts one.`,
  );
}

/** The leads' names, and their channels unless the board is left to choose. */
function wiringOf({ leads, board, channels }: PrepareFlags): {
  leads: readonly string[];
  channels?: ChannelMap;
} {
  const offered = board && BOARDS[board].channels;
  const count =
    leads?.length ?? channels?.length ?? Math.min(offered?.length ?? Infinity, DEFAULT_LEADS);
  if (channels && channels.length !== count)
    throw new UsageError(
      `--leads has ${count} and --channels has ${channels.length}: give a channel for each lead`,
    );
  if (offered && offered.length < count)
    throw new UsageError(`--leads has ${count}, and the board ${board} has only ${offered.length}`);
  return {
    leads: leads ?? leadNames(String(count)),
    channels: channels ?? offered?.slice(0, count),
  };
}

function describeChannels(count: number, channels?: ChannelMap): string {
  if (channels) return channels.map((at) => (at < 0 ? `${-at} inverted` : at)).join(", ");
  const inOrder = Array.from({ length: count }, (_, lead) => lead + 1).join(", ");
  return `${count === 1 ? "1, or 2 on an ADS1292R" : inOrder}; for ProtoCentral's boards, give --board protocentral`;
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
  const { leads, channels } = wiringOf(flags);
  const label = {
    leads,
    source: flags.label,
    startTime: flags.start ?? localTimeNow(),
    detector: "default",
    firmware: packageVersion(),
  };
  const program = flags.program === undefined ? defaultProgram() : loadProgram(flags.program);
  const { path, bytes, warnings } = await withProgress("Preparing", (onProgress) =>
    prepareCard(folder, { label, settings: { program }, days: flags.days, channels }, onProgress),
  );
  print(`Prepared  ${path}, ${Math.round(bytes / 1e6)} MB`);
  print(
    `For       ${flags.days} ${flags.days === 1 ? "day" : "days"}, leads ${label.leads.join(", ")}`,
  );
  print(`Channels  ${describeChannels(leads.length, channels)}`);
  print(`Start     ${label.startTime}: the board has no clock, so switch it on then`);
  warn(warnings);
}

export function addCommand(program: Command): void {
  program
    .command("prepare")
    .description("make a mounted card ready for the Pico recorder")
    .argument("<folder>", "where the card, formatted as FAT32, is mounted")
    .addOption(
      new Option("--board <name>", "the converter's board, which sets the channels")
        .choices(Object.keys(BOARDS))
        .conflicts("channels"),
    )
    .option(
      "--leads <leads>",
      "how many, or their names (default: 2, or all that a smaller board has)",
      leadNames,
    )
    .option(
      "--channels <list>",
      "each lead's channel, from 1; a minus inverts it (default: in order)",
      channelMap,
    )
    .option("--days <n>", "how long to record", days, 1)
    .option("--program <file>", "a trigger program (default: what `holter program` prints)")
    .option("--label <text>", "what the report calls the recording")
    .option("--start <time>", "when the board will be switched on (default: now)", startTime)
    .addHelpText("after", `\nBoards:\n${glossary(BOARDS, "  ")}`)
    .addHelpText(
      "after",
      examples(
        'holter prepare /media/card --board protocentral --days 2 --label "Volunteer 7"',
        "holter prepare /media/card --leads II,V5 --channels 3,8",
      ),
    )
    .action(prepare);
}

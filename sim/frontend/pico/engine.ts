// `--engine pico`: the file that is flashed, on an emulated board with a freshly prepared card.

import { Setting, Status } from "../../../assembly/contract/abi.js";
import { BLOCK_BYTES } from "../../../assembly/contract/card.js";
import { MAX_PERIODS, SLOW_RATE_HZ } from "../../../assembly/contract/signal.js";
import { joinBytes } from "../../../host/base/bytes.js";
import { EnvironmentError } from "../../../host/base/errors.js";
import { RECORDING_FILE } from "../../../host/card/file.js";
import { BOARDS, type BoardName } from "../../../host/recorder/boards.js";
import type { Command, Engine, Reply, StartCommand } from "../../../host/recorder/engine/engine.js";
import { encodeSetup, SETUP_FILE } from "../../../host/recorder/engine/pico/setup.js";
import { ADS_PARTS } from "./ads-parts.js";
import { Ads129x } from "./ads129x.js";
import { PicoBoard } from "./board.js";
import { MemoryDisk } from "./disk.js";
import type { Light } from "./led.js";
import { SdCard } from "./sd-card.js";
import { protocentral } from "./wiring.js";

/** 256 MiB: a week, which would take a day to emulate. */
const DEFAULT_BLOCKS = 2 ** 19;
/** To start, or to stop and show that it has. */
const PATIENCE_SECONDS = 20;
const FLAT_VOLTS = 3;
const ENDINGS: readonly (Light | undefined)[] = ["low battery", "finished", "the card is full"];

export const CONVERTERS: Record<BoardName, () => Ads129x> = {
  protocentral: () => new Ads129x(ADS_PARTS.ADS1292R, protocentral()),
  ads1292: () => new Ads129x(ADS_PARTS.ADS1292),
  ads1298: () => new Ads129x(ADS_PARTS.ADS1294),
};

export class PicoEngine implements Engine {
  private board: PicoBoard | undefined;
  private leads = 1;
  private readonly written: Uint8Array[] = [];

  /** With no board named, the converter is the one that the other engines are fed by. */
  constructor(
    private readonly uf2: Uint8Array,
    private readonly boardName: BoardName = "ads1298",
  ) {}

  async execute(command: Command, blockBudget: number): Promise<Reply> {
    const status = this.dispatch(command);
    if (this.board?.restarts) this.fail("restarted");
    const blocks = this.written.splice(0, command.kind === "stop" ? Infinity : blockBudget);
    return { status, blocks: joinBytes(blocks) };
  }

  async close(): Promise<void> {}

  private get light(): Light | undefined {
    return this.board?.lights.at(-1);
  }

  private dispatch(command: Command): Status {
    if (command.kind === "start") return this.start(command);
    const { board } = this;
    if (!board) return Status.WrongState;
    if (command.kind === "stop") return this.stop(board);
    if (command.kind === "samples") board.play(command.fast, this.leads);
    else if (command.kind === "gap") board.wait(command.periods / SLOW_RATE_HZ);
    else board.pressButton();
    return this.light === "the card is full" ? Status.CardFull : Status.Ok;
  }

  /** The signal begins when the converter does. */
  private start(command: StartCommand): Status {
    const settings = new Map(command.settings);
    this.leads = settings.get(Setting.Leads) ?? 1;
    const channels = BOARDS[this.boardName].channels.slice(0, this.leads);
    const setup = encodeSetup(command, MAX_PERIODS, channels);
    const blocks = settings.get(Setting.CapacityBlocks) ?? DEFAULT_BLOCKS;
    const disk = new MemoryDisk([
      { name: SETUP_FILE, size: setup.length, bytes: setup },
      { name: RECORDING_FILE, size: blocks * BLOCK_BYTES },
    ]);
    const card = new SdCard(disk);
    card.onWrite = (bytes) => this.written.push(bytes);
    const board = new PicoBoard(this.uf2, CONVERTERS[this.boardName](), card);
    this.board = board;
    board.powerOn();
    board.wait(PATIENCE_SECONDS, () => board.isConverting || this.light !== undefined);
    return board.isConverting ? Status.Ok : this.fail("did not start");
  }

  /** A board has no command to stop, so its battery is run down. */
  private stop(board: PicoBoard): Status {
    board.batteryVolts = FLAT_VOLTS;
    const hasEnded = board.wait(PATIENCE_SECONDS, () => ENDINGS.includes(this.light));
    return hasEnded ? Status.Ok : this.fail("did not stop");
  }

  private fail(what: string): never {
    throw new EnvironmentError(
      `the emulated Pico ${what}; its LED says: ${this.light ?? "nothing"}`,
    );
  }
}

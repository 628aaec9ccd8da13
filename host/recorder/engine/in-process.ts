// Turns commands into ABI calls, for a firmware that runs in this process.

import { Setting, Status } from "../../../assembly/contract/abi.js";
import { BLOCK_BYTES } from "../../../assembly/contract/card.js";
import { joinBytes } from "../../base/bytes.js";
import type {
  Command,
  Engine,
  FirmwareCalls,
  Reply,
  SamplesCommand,
  StartCommand,
} from "./engine.js";
import type { Transport } from "./transport.js";

export class InProcessEngine implements Engine {
  private leads = 1;
  /** The blocks that the present command has given, at the start of a buffer that is used again. */
  private blocks: Uint8Array = new Uint8Array(BLOCK_BYTES);
  private taken = 0;
  private budget = 0;

  constructor(
    private readonly firmware: FirmwareCalls,
    private readonly transport: Transport,
  ) {}

  async execute(command: Command, blockBudget: number): Promise<Reply> {
    this.taken = 0;
    this.budget = command.kind === "stop" ? Infinity : blockBudget;
    const status = this.dispatch(command);
    this.drain();
    return { status, blocks: this.blocks.slice(0, this.taken * BLOCK_BYTES) };
  }

  async close(): Promise<void> {}

  private readonly drain = (): void => {
    while (this.taken < this.budget && this.firmware.blocksWaiting() > 0) {
      const at = this.taken++ * BLOCK_BYTES;
      if (at === this.blocks.length) this.blocks = joinBytes([this.blocks, this.blocks]);
      this.transport.readBlock(this.blocks.subarray(at, at + BLOCK_BYTES));
      this.firmware.releaseBlock();
    }
  };

  private dispatch(command: Command): Status {
    switch (command.kind) {
      case "start":
        return this.start(command);
      case "samples":
        return this.feed(command);
      case "gap":
        return this.skip(command.periods);
      case "button":
        return this.firmware.pressButton();
      case "stop":
        return this.stop();
    }
  }

  private start({ settings, attachments }: StartCommand): Status {
    this.firmware.reset();
    this.leads = 1;
    for (const [setting, value] of settings) {
      const status = this.firmware.configure(setting, value);
      if (status !== Status.Ok) return status;
      if (setting === Setting.Leads) this.leads = value;
    }
    for (const [attachment, bytes] of attachments) {
      for (const byte of bytes) {
        const status = this.firmware.attachByte(attachment, byte);
        if (status !== Status.Ok) return status;
      }
    }
    return this.firmware.start();
  }

  private feed(samples: SamplesCommand): Status {
    this.drain();
    return this.transport.feed(samples, this.leads, this.drain);
  }

  private skip(periods: number): Status {
    for (let left = periods; left !== 0; ) {
      const taken = this.firmware.skip(left);
      if (taken < 0) return taken;
      left -= taken;
      this.drain();
    }
    return Status.Ok;
  }

  private stop(): Status {
    let status = Status.Again;
    while (status === Status.Again) {
      this.drain();
      status = this.firmware.stop();
    }
    return status;
  }
}

// Turns commands into ABI calls, for a firmware that runs in this process.

import { Setting, Status } from "../../assembly/contract/abi.js";
import { joinBytes } from "../bytes.js";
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
  private taken: Uint8Array[] = [];
  private budget = 0;

  constructor(
    private readonly firmware: FirmwareCalls,
    private readonly transport: Transport,
  ) {}

  async execute(command: Command, blockBudget: number): Promise<Reply> {
    this.taken = [];
    this.budget = command.kind === "stop" ? Infinity : blockBudget;
    const status = this.dispatch(command);
    this.drain();
    return { status, blocks: joinBytes(this.taken) };
  }

  async close(): Promise<void> {}

  private readonly drain = (): void => {
    while (this.taken.length < this.budget && this.firmware.blocksWaiting() > 0) {
      this.taken.push(this.transport.readBlock());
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

// The firmware on an emulated Cortex-M4, behind the port's own main loop.

import { join } from "node:path";
import { Setting, Status } from "../../../../assembly/contract/abi.js";
import { joinBytes, viewOf } from "../../../base/bytes.js";
import type { Command, Engine, Reply } from "../engine.js";
import { ELF_FILE } from "./image.js";
import { Qemu } from "./qemu.js";
import { decodeReadings, encodeRequest, packetsOf, type Readings, Request } from "./wire.js";

export class CortexMEngine implements Engine {
  private readonly qemu: Qemu;
  private leads = 1;

  /** `image` is a folder from `imageOf`. */
  constructor(image: string) {
    this.qemu = new Qemu(join(image, ELF_FILE));
  }

  async execute(command: Command, blockBudget: number): Promise<Reply> {
    const budget = command.kind === "stop" ? Infinity : blockBudget;
    const taken: Uint8Array[] = [];
    let status = Status.Ok;
    for (const packet of packetsOf(command, this.leads)) {
      const { blocks, body } = await this.qemu.ask(encodeRequest(packet, budget - taken.length));
      taken.push(...blocks);
      status = viewOf(body).getInt32(0, true);
      if (status !== Status.Ok) break;
    }
    if (command.kind === "start" && status === Status.Ok) {
      this.leads = new Map(command.settings).get(Setting.Leads) ?? 1;
    }
    return { status, blocks: joinBytes(taken) };
  }

  /** Switches the board's meter on, and reads it. Given an interval, it samples the program counter. */
  async meter(sampleEveryInstructions = 0): Promise<Readings> {
    const request = encodeRequest([Request.Meter, Int32Array.of(sampleEveryInstructions)], 0);
    return decodeReadings((await this.qemu.ask(request)).body);
  }

  close(): Promise<void> {
    return this.qemu.close();
  }
}

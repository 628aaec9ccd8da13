// The firmware on a thread of its own, so that the next samples are converted while it works.

import { once } from "node:events";
import { Worker } from "node:worker_threads";
import { Status } from "../../../assembly/contract/abi.js";
import { joinBytes } from "../../base/bytes.js";
import type { Command, Engine, Reply, SamplesCommand } from "./engine.js";
import { openV8Engine } from "./v8.js";

/** A batch is a millisecond or two of the firmware's work, beside which its message costs little. */
const SLOW_SAMPLES = 1 << 15;
const FAST_SAMPLES = 1 << 18;
/** Enough that a pause on either thread does not starve the other. */
const MOST_UNANSWERED = 8;

interface Answer extends Reply {
  /** The buffer that the samples came in. */
  readonly spent?: ArrayBuffer;
}

/**
 * It answers before the firmware has, so blocks and errors come some commands late, and all by the
 * stop. The card is the same, but only a flash that never stalls will do.
 */
export class ThreadedEngine implements Engine {
  private readonly thread: Worker;
  private readonly spare: ArrayBuffer[] = [];
  private batch: SamplesCommand | undefined;
  private slowCount = 0;
  private fastCount = 0;
  private unanswered = 0;
  private blocks: Uint8Array[] = [];
  private status = Status.Ok;
  private failure: unknown;

  constructor(private readonly module: WebAssembly.Module) {
    this.thread = new Worker(new URL("firmware-thread.js", import.meta.url), {
      workerData: module,
    });
    this.thread.on("error", (error) => {
      this.failure = error;
    });
    this.thread.on("message", ({ status, blocks, spent }: Answer) => {
      this.unanswered--;
      this.blocks.push(blocks);
      if (spent) this.spare.push(spent);
      if (this.status === Status.Ok) this.status = status;
    });
  }

  async execute(command: Command): Promise<Reply> {
    if (command.kind === "start") {
      // Trying it here tells of a refusal at once, while the thread is still starting.
      const trial = await (await openV8Engine(this.module)).execute(command, Infinity);
      if (trial.status !== Status.Ok) return trial;
    }
    if (command.kind === "samples") this.gather(command);
    else {
      this.sendBatch();
      this.send(command);
    }
    while (!this.failure && this.unanswered > (command.kind === "stop" ? 0 : MOST_UNANSWERED))
      await once(this.thread, "message");
    if (this.failure) throw this.failure;
    const blocks = joinBytes(this.blocks);
    this.blocks = [];
    return { status: this.status, blocks };
  }

  async close(): Promise<void> {
    void this.thread.terminate();
  }

  private gather({ slow, fast }: SamplesCommand): void {
    if (this.slowCount + slow.length > SLOW_SAMPLES || this.fastCount + fast.length > FAST_SAMPLES)
      this.sendBatch();
    this.batch ??= this.emptyBatch();
    this.batch.slow.set(slow, this.slowCount);
    this.batch.fast.set(fast, this.fastCount);
    this.slowCount += slow.length;
    this.fastCount += fast.length;
  }

  private emptyBatch(): SamplesCommand {
    const buffer = this.spare.pop() ?? new ArrayBuffer(2 * SLOW_SAMPLES + 4 * FAST_SAMPLES);
    return {
      kind: "samples",
      slow: new Int16Array(buffer, 0, SLOW_SAMPLES),
      fast: new Int32Array(buffer, 2 * SLOW_SAMPLES),
    };
  }

  private sendBatch(): void {
    if (!this.batch) return;
    const slow = this.batch.slow.subarray(0, this.slowCount);
    const fast = this.batch.fast.subarray(0, this.fastCount);
    this.batch = undefined;
    this.slowCount = 0;
    this.fastCount = 0;
    this.send({ kind: "samples", slow, fast }, slow.buffer as ArrayBuffer);
  }

  private send(command: Command, handedOver?: ArrayBuffer): void {
    this.unanswered++;
    this.thread.postMessage(command, handedOver && [handedOver]);
  }
}

// An image running in QEMU, as a child process that speaks over its standard input and output.

import { type ChildProcessWithoutNullStreams, spawn } from "node:child_process";
import type { Socket } from "node:net";
import { EnvironmentError } from "../../../base/errors.js";
import { startFailure } from "./tools.js";
import { ICOUNT_SHIFT, MESSAGE_HEAD_BYTES, Message } from "./wire.js";

const EMULATOR = "qemu-system-arm";
const OPTIONS = [
  ...["-machine", "mps2-an386", "-nodefaults", "-display", "none", "-nic", "none"],
  ...["-semihosting-config", "enable=on,target=native"],
  ...["-icount", `shift=${ICOUNT_SHIFT},sleep=off`],
];

/** The blocks that a request gave, and the body of the message that ended it. */
export interface Answer {
  readonly blocks: Uint8Array[];
  readonly body: Uint8Array;
}

export class Qemu {
  private readonly child: ChildProcessWithoutNullStreams;
  private readonly ended: Promise<void>;
  private unread: Buffer = Buffer.alloc(0);
  private blocks: Uint8Array[] = [];
  private complaints = "";
  private failure?: Error;
  private waiting?: { resolve(answer: Answer): void; reject(error: Error): void };

  /** The board ends the emulator when its input closes, even if this process is killed. */
  constructor(elfPath: string) {
    // In a process group of its own, it does not hear Ctrl-C, and can still finish the card.
    this.child = spawn(EMULATOR, [...OPTIONS, "-kernel", elfPath], { detached: true });
    this.child.on("error", (error) => this.fail(startFailure(EMULATOR, error)));
    // A broken pipe means that the emulator has ended, and "close" says why.
    this.child.stdin.on("error", () => {});
    this.child.stdout.on("data", (bytes: Buffer) => this.receive(bytes));
    this.child.stderr.on("data", (bytes: Buffer) => {
      this.complaints += bytes;
    });
    this.ended = new Promise((resolve) =>
      this.child.on("close", (status, signal) => {
        const cause = this.complaints.replace(/^.*warning:.*$/gm, "").trim();
        const how = signal ?? `status ${status}`;
        this.fail(new EnvironmentError(`${EMULATOR} ended (${how})${cause && `: ${cause}`}`));
        resolve();
      }),
    );
    this.holdProcessOpen(false);
  }

  /** One request at a time. */
  async ask(request: Uint8Array): Promise<Answer> {
    if (this.failure) throw this.failure;
    this.holdProcessOpen(true);
    try {
      return await new Promise((resolve, reject) => {
        this.waiting = { resolve, reject };
        this.child.stdin.write(request);
      });
    } finally {
      this.holdProcessOpen(false);
    }
  }

  close(): Promise<void> {
    this.holdProcessOpen(true);
    this.child.kill("SIGKILL");
    return this.ended;
  }

  /** An idle emulator must not keep alive a program that forgot to close it. */
  private holdProcessOpen(isHeld: boolean): void {
    const { stdin, stdout, stderr } = this.child;
    for (const handle of [this.child, ...([stdin, stdout, stderr] as Socket[])]) {
      if (isHeld) handle.ref();
      else handle.unref();
    }
  }

  private fail(error: Error): void {
    this.failure ??= error;
    this.waiting?.reject(this.failure);
  }

  private receive(bytes: Buffer): void {
    this.unread = Buffer.concat([this.unread, bytes]);
    while (this.unread.length >= MESSAGE_HEAD_BYTES) {
      const kind: Message = this.unread.readUInt32LE(0);
      const end = MESSAGE_HEAD_BYTES + this.unread.readUInt32LE(4);
      if (this.unread.length < end) return;
      const body = this.unread.subarray(MESSAGE_HEAD_BYTES, end);
      this.unread = this.unread.subarray(end);
      if (kind === Message.Block) this.blocks.push(body);
      else if (kind === Message.Failed) {
        this.fail(new EnvironmentError(`the firmware failed on the Cortex-M: ${body}`));
      } else this.waiting?.resolve({ blocks: this.blocks.splice(0), body });
    }
  }
}

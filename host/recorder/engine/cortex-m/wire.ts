// What passes between the host and the emulated board (port/emulator/), in little-endian words.
//
//   request:  kind, block budget, bytes, body       message:  kind, bytes, body
//
// The board answers a request with any number of `Block` messages, and then one of another kind.

import { ATTACHMENT_COUNT } from "../../../../assembly/contract/abi.js";
import { FAST_FRAMES_PER_PERIOD } from "../../../../assembly/contract/signal.js";
import { joinBytes, viewOf } from "../../../base/bytes.js";
import type { Command, SamplesCommand, StartCommand } from "../engine.js";

export enum Request {
  Start,
  Samples,
  Gap,
  Button,
  Stop,
  Meter,
}

export enum Message {
  Block,
  Done,
  Failed,
  Readings,
}

export const MESSAGE_HEAD_BYTES = 8;

/** The emulated converters interrupt every 16 ms. */
export const DELIVERY_PERIODS = 4;

/** An instruction takes 2^this ns of the emulator's time, which is over three ticks of a timer. */
export const ICOUNT_SHIFT = 7;

/** Three leads of this many periods take 6.4 MB, and the board has room for 15. */
const MAX_REQUEST_PERIODS = 16384;
/** Far more than the firmware takes, so that it is still the firmware that refuses. */
const MAX_ATTACHMENT_BYTES = 65536;
const NO_LIMIT = 2 ** 31 - 1;

/** A request's kind and body. */
export type Packet = readonly [Request, ...ArrayBufferView[]];

export function encodeRequest([kind, ...body]: Packet, blockBudget: number): Uint8Array {
  const length = body.reduce((sum, part) => sum + part.byteLength, 0);
  const head = Int32Array.of(kind, Math.max(0, Math.min(blockBudget, NO_LIMIT)), length);
  return joinBytes(
    [head, ...body].map((part) => new Uint8Array(part.buffer, part.byteOffset, part.byteLength)),
  );
}

function startPacket({ settings, attachments }: StartCommand): Packet {
  const strings = Array.from({ length: ATTACHMENT_COUNT }, (_, which) =>
    joinBytes(attachments.flatMap(([key, bytes]) => (key === which ? [bytes] : []))),
  ).map((bytes) => bytes.subarray(0, MAX_ATTACHMENT_BYTES));
  const lengths = strings.map((bytes) => bytes.length);
  return [
    Request.Start,
    Int32Array.of(settings.length, ...settings.flat(), ...lengths),
    ...strings,
  ];
}

function samplesPackets({ slow, fast }: SamplesCommand, leads: number): Packet[] {
  const slowStep = MAX_REQUEST_PERIODS * leads;
  const fastStep = slowStep * FAST_FRAMES_PER_PERIOD;
  const count = Math.ceil(Math.max(1, slow.length / slowStep, fast.length / fastStep));
  return Array.from({ length: count }, (_, at) => {
    const slowPart = slow.subarray(at * slowStep, (at + 1) * slowStep);
    const fastPart = fast.subarray(at * fastStep, (at + 1) * fastStep);
    const counts = Int32Array.of(leads, fastPart.length / leads, slowPart.length / leads);
    return [Request.Samples, counts, fastPart, slowPart];
  });
}

export function packetsOf(command: Command, leads: number): Packet[] {
  switch (command.kind) {
    case "start":
      return [startPacket(command)];
    case "samples":
      return samplesPackets(command, leads);
    case "gap":
      return [[Request.Gap, Int32Array.of(command.periods)]];
    case "button":
      return [[Request.Button]];
    case "stop":
      return [[Request.Stop]];
  }
}

/** What the board has measured since its meter was switched on. */
export interface Readings {
  /** Spent on samples by the firmware and the main loop. */
  readonly instructions: number;
  /** The most that any two deliveries in a row took. */
  readonly worstTwoDeliveries: number;
  readonly stackBytes: number;
  /** How often the program counter was found at each halfword of flash. */
  readonly hits: Uint32Array;
}

export function decodeReadings(body: Uint8Array): Readings {
  const view = viewOf(body);
  return {
    instructions: Number(view.getBigUint64(0, true)),
    worstTwoDeliveries: view.getUint32(8, true),
    stackBytes: view.getUint32(12, true),
    hits: new Uint32Array(Uint8Array.from(body.subarray(16)).buffer),
  };
}

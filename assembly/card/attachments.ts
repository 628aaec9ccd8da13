// The label and the trigger program: byte strings from the host that the card carries whole.

import { ATTACHMENT_COUNT, Attachment, Status } from "../contract/abi";
import { BLOCK_BYTES, BlockKind, BODY_BYTES } from "../contract/card";
import { clear } from "../dsp/arrays";
import { Block } from "./block";
import * as outbox from "./outbox";

const blocks = memory.data(ATTACHMENT_COUNT * BLOCK_BYTES, 4);

/** An attachment is kept in the block that will carry it: see its `body` and `byteCount`. */
export function get(attachment: Attachment): Block {
  return Block.at(blocks + attachment * BLOCK_BYTES);
}

export function reset(): void {
  clear(blocks, ATTACHMENT_COUNT * BLOCK_BYTES);
  get(Attachment.Label).begin(BlockKind.Label, 0);
  get(Attachment.Program).begin(BlockKind.Program, 0);
}

export function append(attachment: i32, byte: i32): Status {
  if (<u32>attachment >= <u32>ATTACHMENT_COUNT || <u32>byte > 255) return Status.OutOfRange;
  const block = get(attachment);
  if (block.byteCount === BODY_BYTES) return Status.OutOfRange;
  block.body.set(block.byteCount, byte);
  block.byteCount += 1;
  return Status.Ok;
}

/** Puts a copy of each attachment on the card. */
export function write(): void {
  for (let attachment = 0; attachment < ATTACHMENT_COUNT; attachment++) {
    const block = get(attachment);
    if (block.byteCount > 0) outbox.post(block);
  }
}

reset();

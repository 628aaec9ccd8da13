// The table of a recorder that was given none: the default program's first three rules.

import * as attachments from "../card/attachments";
import { Attachment } from "../contract/abi";
import { Measure, Op, PROGRAM_VERSION, Relation } from "../contract/program";
import { Bytes } from "../dsp/arrays";

const FALLBACK_BYTES = 82;

// biome-ignore format: a table, with a line for each rule's name, reach and spacing, when and while
const FALLBACK = changetype<Bytes>(memory.data<u8>([
  <u8>PROGRAM_VERSION, 0,

  5, 112, 97, 117, 115, 101, // pause
  1, 0, 0,
  3, <u8>Op.Pause, 208, 7, // 2000 ms
  0,

  11, 98, 114, 97, 100, 121, 99, 97, 114, 100, 105, 97, // bradycardia
  4, 0, 0,
  8, <u8>Op.Compare, <u8>Measure.RateBpm, <u8>Relation.Less, 45, 0, <u8>Op.Count, 4, 4,
  8, <u8>Op.Compare, <u8>Measure.RateBpm, <u8>Relation.Less, 48, 0, <u8>Op.Count, 2, 4,

  11, 116, 97, 99, 104, 121, 99, 97, 114, 100, 105, 97, // tachycardia
  8, 0, 0,
  8, <u8>Op.Compare, <u8>Measure.RateBpm, <u8>Relation.Greater, 120, 0, <u8>Op.Count, 8, 8,
  8, <u8>Op.Compare, <u8>Measure.RateBpm, <u8>Relation.Greater, 115, 0, <u8>Op.Count, 4, 8,
]));

/** It goes in as an attachment, so it is checked, run and written to the card like any other. */
export function attachFallback(): void {
  if (attachments.get(Attachment.Program).byteCount > 0) return;
  for (let at = 0; at < FALLBACK_BYTES; at++)
    attachments.append(Attachment.Program, FALLBACK.get(at));
}

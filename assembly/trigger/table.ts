// The attached trigger table: views of its parts, and the check that lets the rest trust it.

import * as attachments from "../card/attachments";
import { Attachment } from "../contract/abi";
import {
  MAX_REACH,
  MAX_RULES,
  MAX_SHAPES,
  MAX_STACK,
  Measure,
  MIN_PAUSE_MILLIS,
  Op,
  PROGRAM_VERSION,
  Relation,
  SHAPE_BYTES,
  SHAPE_COUNT_AT,
  SHAPES_AT,
  Trait,
} from "../contract/program";
import { Bytes } from "../dsp/arrays";

/** The bytes of each `Op` with its operands. */
const OP_BYTES = changetype<Bytes>(memory.data<u8>([1, 1, 1, 1, 5, 3, 4, 5, 3, 1, 1, 3]));
/** How many masks each takes from the stack; a pattern says so itself. Each puts one back. */
const OP_TAKES = changetype<Bytes>(memory.data<u8>([1, 2, 2, 1, 0, 1, 0, 0, 0, 1, 2, 0]));

/** A place in the table. */
@unmanaged
export class Cursor {
  @inline byte(offset: i32): i32 {
    return load<u8>(changetype<usize>(this) + offset);
  }

  /** By the byte, since a small core may refuse an unaligned load. */
  pair(offset: i32): i32 {
    return this.byte(offset) | (this.byte(offset + 1) << 8);
  }

  @inline plus(bytes: i32): Cursor {
    return changetype<Cursor>(changetype<usize>(this) + bytes);
  }

  @inline isBefore(other: Cursor): bool {
    return changetype<usize>(this) < changetype<usize>(other);
  }

  /** What follows the field that begins here with its length. */
  @inline get pastField(): Cursor {
    return this.plus(1 + this.byte(0));
  }

  @inline get nextOp(): Cursor {
    return this.plus(this.byte(0) < Op.FirstTrait ? OP_BYTES.get(this.byte(0)) : 1);
  }
}

const REACH_AT = 0;
const SPACING_AT = 1;
const WHEN_AT = 3;

/** A rule, from just past its name. */
@unmanaged
export class Rule {
  @inline get reach(): i32 {
    return changetype<Cursor>(this).byte(REACH_AT);
  }

  @inline get spacingSeconds(): i32 {
    return changetype<Cursor>(this).pair(SPACING_AT);
  }

  @inline get whenCode(): Cursor {
    return changetype<Cursor>(this).plus(WHEN_AT);
  }

  @inline get whileCode(): Cursor {
    return this.whenCode.pastField;
  }
}

const rules = memory.data(MAX_RULES * 4, 4);
export let ruleCount = 0;
export let shapeCount = 0;

export function rule(index: i32): Rule {
  return load<Rule>(rules + (index << 2));
}

function start(): Cursor {
  return changetype<Cursor>(attachments.get(Attachment.Program).body);
}

function shape(index: i32): Cursor {
  return start().plus(SHAPES_AT + index * SHAPE_BYTES);
}

export function shapeCode(index: i32): i32 {
  return shape(index).pair(0) | (shape(index).pair(2) << 16);
}

export function shapeTolerance(index: i32): i32 {
  return shape(index).byte(4);
}

function isCount(value: i32, greatest: i32): bool {
  return value >= 1 && value <= greatest;
}

function hasValidOperands(op: Cursor, reach: i32): bool {
  const first = op.byte(1);
  const second = op.byte(2);
  const isRelation = isCount(second, Relation.Greater | Relation.Equal);
  switch (op.byte(0)) {
    case Op.Compare:
      return first <= Measure.Pulses && isRelation;
    case Op.Count:
      return isCount(second, reach) && isCount(first, second);
    case Op.Pattern:
      return first <= reach && second + op.byte(3) < first;
    case Op.MeanRate:
      return isCount(first, reach) && isRelation;
    case Op.Pause:
      return op.pair(1) >= MIN_PAUSE_MILLIS;
    default:
      return true;
  }
}

/** Whether the code lies before `limit`, stays within the stack, and leaves one mask or is empty. */
function isValidCode(code: Cursor, limit: Cursor, reach: i32): bool {
  if (!code.isBefore(limit) || limit.isBefore(code.pastField)) return false;
  let depth = 0;
  let op = code.plus(1);
  for (; op.isBefore(code.pastField); op = op.nextOp) {
    const kind = op.byte(0);
    if (kind <= Op.Fibrillation) {
      depth -= kind === Op.Pattern ? op.byte(1) : OP_TAKES.get(kind);
      if (depth < 0 || !hasValidOperands(op, reach)) return false;
    } else if (<u32>(kind - Op.FirstTrait) >= <u32>(Trait.FirstShape + shapeCount)) return false;
    if (++depth > MAX_STACK) return false;
  }
  return op === code.pastField && depth <= 1;
}

/** Finds the attached table's rules. Nothing else here may be used unless this returns true. */
export function open(): bool {
  const end = start().plus(attachments.get(Attachment.Program).byteCount);
  shapeCount = start().byte(SHAPE_COUNT_AT);
  if (start().byte(0) !== PROGRAM_VERSION || shapeCount > MAX_SHAPES) return false;
  let at = shape(shapeCount);
  for (ruleCount = 0; at.isBefore(end) && ruleCount < MAX_RULES; ruleCount++) {
    const found = changetype<Rule>(at.pastField);
    if (!found.whenCode.isBefore(end) || found.whenCode.byte(0) === 0) return false;
    if (!isCount(found.reach, MAX_REACH)) return false;
    if (!isValidCode(found.whenCode, end, found.reach)) return false;
    if (!isValidCode(found.whileCode, end, found.reach)) return false;
    store<Rule>(rules + (ruleCount << 2), found);
    at = found.whileCode.pastField;
  }
  return at === end;
}

import { NO_SHAPE, SHAPE_DIGIT_BITS, SHAPE_ORDERS } from "../../assembly/contract/beats.js";

const SHAPE_RADIX = 1 << SHAPE_DIGIT_BITS;
const DIGITS = "0123456789ABCDEFGHIJKLMNOPQRSTUV";
const SHAPE_PATTERN = new RegExp(`^H[1-9A-V]{${SHAPE_ORDERS}}$`, "i");

/** A shape code as users see it, such as `HTG9GIG`: `H`, then a base-32 digit a coefficient. */
export function shapeText(shape: number): string {
  if (shape === NO_SHAPE) return "";
  let digits = "";
  for (let rest = shape; rest !== 0; rest >>>= SHAPE_DIGIT_BITS)
    digits = DIGITS[rest & (SHAPE_RADIX - 1)] + digits;
  return `H${digits}`;
}

/** The code that `shapeText` wrote, in either case, or `undefined` if the text is not one. */
export function parseShape(text: string): number | undefined {
  return SHAPE_PATTERN.test(text) ? Number.parseInt(text.slice(1), SHAPE_RADIX) : undefined;
}

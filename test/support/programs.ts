// Random trigger programs, as text.

import fc from "fast-check";

const relation = fc.constantFrom("<", "<=", "=", ">=", ">");
const text = (...parts) =>
  fc
    .tuple(...parts.map((part) => (typeof part === "string" ? fc.constant(part) : part)))
    .map((words) => words.join(" "));
const between = (min, max) => fc.integer({ min, max });
const joined = (operand) =>
  text("((", operand, ")", fc.constantFrom("and", "or"), "(", operand, "))");
const depth = { maxDepth: 3 };

const { test, condition } = fc.letrec((tie) => ({
  test: fc.oneof(
    depth,
    fc.oneof(
      fc.constantFrom("N", "S", "V", "paced", "intrinsic", "dual-paced"),
      text("rr", relation, between(300, 1500), "ms"),
      text(fc.constantFrom("rr", "change"), relation, between(1, 150), "%"),
      text(fc.constantFrom("rate", "pulses"), relation, between(1, 30)),
      text("width", relation, between(60, 160), "ms"),
      text("shape HUFBFIG within", between(9, 11)),
    ),
    text(fc.constantFrom("not", "after"), tie("test")),
    joined(tie("test")),
  ),
  rhythm: fc.oneof(
    depth,
    fc.oneof(
      text("(", tie("test"), fc.constantFrom("for", "in 2 of"), between(2, 20), "beats)"),
      text("pattern ([", tie("test"), "],", tie("test"), ",", tie("test"), ")"),
      text("mean rate", relation, between(30, 200), "over", between(1, 29), "beats"),
    ),
    text("not", tie("rhythm")),
    joined(tie("condition")),
  ),
  condition: fc.oneof(depth, tie("test"), tie("rhythm")),
}));

const pause = fc.constantFrom("", "pause > 1.5 s or", "pause > 900 ms and");
const capture = fc.constantFrom("", "capture never", "capture every 90 s");

export const anyProgram = text(
  "event first when",
  pause,
  "(",
  condition,
  ") event second when",
  test,
  "while",
  condition,
  capture,
).filter((program) => program.length < 700);

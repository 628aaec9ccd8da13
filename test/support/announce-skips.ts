import { HOW_TO_GET, has } from "./needs";

export function setup() {
  const missing = Object.keys(has)
    .filter((need) => !has[need])
    .map((need) => HOW_TO_GET[need]);
  if (missing.length === 0) return;
  if (process.env.HOLTER_NO_SKIPS) throw new Error(`Missing: ${missing.join("; ")}`);
  console.log(`Skipping the tests that need ${missing.join("; ")}.`);
}

// The quick ways give what the plain ones do.

import fc from "fast-check";
import { expect, it } from "vitest";
import { numberCell } from "../../../host/base/csv";
import { median } from "../../../host/base/statistics";

it("a median is the middle of the sorted values that are there", () => {
  const value = fc.oneof(fc.integer({ min: -4, max: 4 }), fc.integer(), fc.constant(Number.NaN));
  const values = fc.array(value, { maxLength: 300, size: "max" });
  fc.assert(
    fc.property(values, fc.nat(20), (all, from) => {
      const sorted = all.slice(from).filter((it) => !Number.isNaN(it));
      sorted.sort((a, b) => a - b);
      const middle = (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
      expect(median(all, from)).toBe(middle);
    }),
    { numRuns: 500 },
  );
});

it("a number's cell is what toFixed writes, at ties too", () => {
  const value = fc.oneof(
    fc.double({ noNaN: true }),
    fc.integer().map((it) => it / 2000),
    fc.integer({ min: -9, max: 9 }).map((it) => it / 20_000),
  );
  fc.assert(
    fc.property(value, fc.nat(5), (number, decimals) => {
      expect(numberCell(number, decimals)).toBe(number.toFixed(decimals));
    }),
    { numRuns: 3000 },
  );
});

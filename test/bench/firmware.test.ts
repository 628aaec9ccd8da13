// The figures repeat exactly, so the limits can be tests.

import { describe, expect, it } from "vitest";
import { has } from "../support/needs";
import { BUDGET } from "./firmware/limits";
import { memoryOf, recordSizes, sumOf } from "./firmware/sizes";
import { firmwareImage, measure, WORKLOADS } from "./firmware/workloads";

describe.skipIf(!has.arm)("the budget on a Cortex-M4", () => {
  for (const [name, input] of Object.entries(WORKLOADS)) {
    it.skipIf(name.startsWith("mitdb") && !has.data)(`holds for the work on ${name}`, async () => {
      const { perSecond, worstTwoDeliveries, card } = await measure(input);
      expect(card.beats.length).toBeGreaterThan(100);
      // No firmware reads 16,000 samples in fewer instructions: this catches a meter that is off.
      expect(perSecond).toBeGreaterThan(32_000);
      expect(perSecond).toBeLessThanOrEqual(BUDGET.instructionsPerSecond.limit);
      expect(worstTwoDeliveries).toBeGreaterThanOrEqual(0.032 * perSecond);
      expect(worstTwoDeliveries).toBeLessThanOrEqual(BUDGET.worst32Ms.limit);
    });
  }

  it.skipIf(!has.data)("holds with one converter", async () => {
    const { perSecond, worstTwoDeliveries, card } = await measure(WORKLOADS["mitdb/208"], {
      converters: 1,
    });
    expect(card.beats.length).toBeGreaterThan(100);
    expect(perSecond).toBeLessThanOrEqual(BUDGET.withOneConverter.limit);
    expect(worstTwoDeliveries).toBeLessThanOrEqual(BUDGET.worst32Ms.limit);
  });

  it("holds for RAM and the module's size", async () => {
    const { ram, linear, stack, module } = await memoryOf(firmwareImage());
    expect(ram).toBeGreaterThan(linear + stack);
    expect(ram).toBeLessThanOrEqual(BUDGET.ramBytes.limit);
    expect(module).toBeLessThanOrEqual(BUDGET.moduleBytes.limit);
  });
});

describe.skipIf(!has.data || !has.flac)("the 250 Hz record", () => {
  it("is no larger than flac -8 over MIT-BIH", async () => {
    const sizes = await recordSizes();
    expect(sizes).toHaveLength(48);
    const ratio = sumOf(sizes, "ours") / sumOf(sizes, "flac");
    expect(ratio).toBeLessThanOrEqual(BUDGET.recordAgainstFlac.limit);
  });
});

// The models of the chips refuse what the real ones would not stand.

import { describe, expect, it } from "vitest";
import { msbFirstCrc } from "../../../host/base/crc";
import { ADS_PARTS } from "../../../sim/frontend/pico/ads-parts";
import { Ads129x } from "../../../sim/frontend/pico/ads129x";
import { MICROS, SECONDS } from "../../../sim/frontend/pico/bus";
import { MemoryDisk } from "../../../sim/frontend/pico/disk";
import { SdCard } from "../../../sim/frontend/pico/sd-card";

/** Returns a function that clocks bytes into a selected device, back to back. */
function hostOf(device, clocking, start) {
  let now = start;
  device.select(true, now);
  return (bytes, changes = {}) =>
    bytes.map((byte) => {
      const used = { bits: 8, ...clocking, ...changes };
      const answer = device.exchange(byte, used, now);
      now += (8 * SECONDS) / used.hz;
      return answer;
    });
}

it.each([
  ["the SD card's CRC-7", 7, 0x09, 0, 0x75],
  ["its CRC-16", 16, 0x1021, 0, 0x31c3],
  ["the boot ROM's CRC-32", 32, 0x04c11db7, -1, 0x0376e6e7],
])("%s has the catalogue's check value", (_, bits, polynomial, start, check) => {
  expect(msbFirstCrc(new TextEncoder().encode("123456789"), bits, polynomial, start)).toBe(check);
});

describe("the ADS129x", () => {
  const [START, SDATAC, READ_ID] = [[0x08], [0x11], [0x20, 0, 0]];
  function open(part = "ADS1298", start = SECONDS) {
    const chip = new Ads129x(ADS_PARTS[part]);
    chip.powerOn(0);
    return Object.assign(hostOf(chip, { mode: 1, hz: 1e6 }, start), { chip });
  }

  it("tells its ID", () => expect(open()([...SDATAC, ...READ_ID]).at(-1)).toBe(0x92));

  it.each([
    [/SPI mode 0/, () => open()(SDATAC, { mode: 0 })],
    [/a clock of 24000000/, () => open()(SDATAC, { hz: 24e6 })],
    [/within 4 clocks/, () => open("ADS1292")([...SDATAC, ...READ_ID], { hz: 2e6 })],
    [/before SDATAC/, () => open()(READ_ID)],
    [/power-up/, () => open("ADS1298", 0.1 * SECONDS)(SDATAC)],
    [/reset/, () => open()([0x06, ...SDATAC])],
    [/reference/, () => open()([...SDATAC, 0x43, 0, 0xc0, ...START])],
    [
      /CS rose/,
      () => {
        const send = open();
        send(SDATAC);
        send.chip.select(false, SECONDS + 9 * MICROS);
      },
    ],
  ])("refuses: %s", (message, misuse) => expect(misuse).toThrow(message));
});

describe("the SD card", () => {
  const RESET = [0x40, 0, 0, 0, 0, 0x95, 0xff, 0xff];
  const CHECK_VOLTAGE = [0x48, 0, 0, 1, 0xaa, 0x87, ...new Array(6).fill(0xff)];
  function open(wakeBytes = 10) {
    const card = new SdCard(new MemoryDisk([]));
    for (let at = 0; at < wakeBytes; at++) card.exchange(0xff, { mode: 0, bits: 8, hz: 4e5 }, 0);
    return hostOf(card, { mode: 0, hz: 4e5 }, 0);
  }

  it("answers the two commands whose bytes every driver has", () => {
    const send = open();
    expect(send(RESET).at(-1)).toBe(1);
    expect(send(CHECK_VOLTAGE).slice(-5)).toEqual([1, 0, 0, 1, 0xaa]);
  });

  it.each([
    [/SPI mode 1/, () => open()(RESET, { mode: 1 })],
    [/a clock of 1000000/, () => open()(RESET, { hz: 1e6 })],
    [/74 clocks/, () => open(9)(RESET)],
    [/wrong CRC/, () => open()(RESET.with(5, 0x97))],
    [/CMD17 before/, () => open()([...RESET, 0x51, 0, 0, 0, 0, 1])],
  ])("refuses: %s", (message, misuse) => expect(misuse).toThrow(message));
});

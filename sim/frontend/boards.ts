// The named boards' 8 kHz converters, at the gains that the Pico's driver sets.

import { FAST_COUNTS_PER_MV } from "../../assembly/contract/signal.js";
import type { BoardName } from "../../host/recorder/boards.js";
import { type ConverterModel, FAST_CONVERTER } from "./converter.js";
import { fastResponseTo, throughRc } from "./response.js";

/** By its data sheet, at a gain of 6 and with the reference of 2.42 V. */
const ADS1292: ConverterModel = {
  ...FAST_CONVERTER,
  noiseMv: 0.043,
  maxCount: Math.floor((2420 / 6) * FAST_COUNTS_PER_MV),
};

/** The amplifier's two resistors of 2 kΩ into 47 nF, where the data sheet has 4.7. */
const PROTOCENTRAL_HZ = 850;

export const BOARD_CONVERTERS: Record<BoardName, ConverterModel> = {
  protocentral: {
    ...ADS1292,
    response: throughRc(ADS1292.response, PROTOCENTRAL_HZ),
    responseTo: (rateHz) => throughRc(fastResponseTo(rateHz), PROTOCENTRAL_HZ),
  },
  ads1292: ADS1292,
  ads1298: FAST_CONVERTER,
};

// Long inputs for the benchmarks.

import { appendFileSync, readdirSync, writeFileSync } from "node:fs";
import { basename } from "node:path";
import { BLOCK_BYTES, CRC_AT, FIRST_PERIOD_AT, NUMBER_AT } from "../../assembly/contract/card.js";
import { SLOW_RATE_HZ } from "../../assembly/contract/signal.js";
import { viewOf } from "../../host/base/bytes.js";
import { checksumOf } from "../../host/card/block.js";
import { VirtualFlash } from "../../sim/frontend/flash.js";
import { SCENARIOS } from "../../sim/patient/built-in.js";
import { virtualPatient } from "../../sim/patient/patient.js";
import { openInput } from "../../sim/player/input.js";
import { recordTo } from "../../sim/player/record.js";
import { dataPath } from "../support/needs.js";
import { samplesOf } from "../support/signals.js";

/** The 48 records of MIT-BIH, of half an hour each, end to end and then over again. */
export async function writeMitBih(path, leads, hours) {
  const headers = readdirSync(dataPath("mitdb")).filter((file) => file.endsWith(".hea"));
  const records = [];
  let frameCount = 0;
  for (let half = 0; half < 2 * hours; half++) {
    const at = half % headers.length;
    records[at] ??= await framesOf(dataPath("mitdb", headers[at]), leads);
    appendFileSync(`${path}.dat`, records[at]);
    frameCount += records[at].length / leads;
  }
  const name = basename(path);
  const signals = ["MLII", "V1"]
    .slice(0, leads)
    .map((lead) => `${name}.dat 16 200/mV 16 0 0 0 0 ${lead}\n`);
  writeFileSync(`${path}.hea`, `${name} ${leads} 360 ${frameCount}\n${signals.join("")}`);
  return path;
}

async function framesOf(record, leads) {
  const samples = await samplesOf(await openInput(record));
  const frames = new Int16Array(samples[0].length * leads);
  for (let at = 0; at < frames.length; at++)
    frames[at] = Math.round(200 * samples[at % leads][Math.floor(at / leads)]);
  return frames;
}

/** One paced hour, written again and again with later times. */
export async function writePacedCard(path, hours) {
  const flash = new VirtualFlash();
  await recordTo(flash, virtualPatient({ ...SCENARIOS.ddd, seconds: 3600 }));
  for (let hour = 0; hour < hours; hour++) {
    const bytes = flash.bytes.slice();
    for (let at = 0; at < bytes.length; at += BLOCK_BYTES) {
      const block = bytes.subarray(at, at + BLOCK_BYTES);
      const view = viewOf(block);
      const add = (field, more) => view.setUint32(field, view.getUint32(field, true) + more, true);
      add(NUMBER_AT, (hour * bytes.length) / BLOCK_BYTES);
      add(FIRST_PERIOD_AT, hour * 3600 * SLOW_RATE_HZ);
      view.setUint32(CRC_AT, checksumOf(block), true);
    }
    appendFileSync(path, bytes);
  }
  return path;
}

// The budget's bytes: RAM, the module, and the card.

import { mkdtempSync, readdirSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { BLOCK_BYTES, BlockKind } from "../../../assembly/contract/card";
import { CAPTURE_SAMPLES_PER_PERIOD, SLOW_RATE_HZ } from "../../../assembly/contract/signal";
import { parseBlock } from "../../../host/card/block";
import { BINARY_FILE, ELF_FILE } from "../../../host/recorder/engine/cortex-m/image";
import { runTool } from "../../../host/recorder/engine/cortex-m/tools";
import { instantiateFirmware } from "../../../host/recorder/engine/v8";
import { firmwareModule } from "../../../host/recorder/engines";
import { openInput } from "../../../sim/player/input";
import { record } from "../../../sim/player/record";
import { dataPath } from "../../support/needs";

const SAMPLE_BYTES = 2;

/** Memory is laid out for three leads, however many are recorded. */
export async function memoryOf(image) {
  const sections = runTool("arm-none-eabi-size", ["-A", join(image, ELF_FILE)]);
  const [stack, data, bss] = ["stack", "data", "bss"].map((name) =>
    Number(sections.match(new RegExp(`^\\.${name} +(\\d+)`, "m"))?.[1] ?? 0),
  );
  return {
    ram: stack + data + bss,
    stack,
    linear: (await instantiateFirmware(firmwareModule())).staticBytes(),
    module: statSync(join(image, "firmware.wasm")).size,
    flash: statSync(join(image, BINARY_FILE)).size,
  };
}

/** With no padding and no seek table, which would flatter the comparison. */
function flacBytes(leads) {
  const frames = new Int16Array(leads.length * leads[0].length);
  for (const [lead, samples] of leads.entries()) {
    for (let at = 0; at < samples.length; at++) frames[at * leads.length + lead] = samples[at];
  }
  const folder = mkdtempSync(join(tmpdir(), "holter-"));
  try {
    writeFileSync(join(folder, "record.raw"), frames);
    const options = `-8 --silent --no-padding --no-seektable --force-raw-format --endian=little --sign=signed --bps=16 --channels=${leads.length} --sample-rate=${SLOW_RATE_HZ}`;
    runTool("flac", [...options.split(" "), "record.raw"], { cwd: folder });
    return statSync(join(folder, "record.flac")).size;
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** Each MIT-BIH record's bytes: every byte of its card but the notes, and the same samples in FLAC. */
export async function recordSizes() {
  const sizes = [];
  for (const file of readdirSync(dataPath("mitdb")).filter((name) => /^\d+\.hea$/.test(name))) {
    const card = await record(await openInput(dataPath("mitdb", file)), { fastPath: false });
    sizes.push({
      name: file.replace(".hea", ""),
      ours: card.size.bytes - card.size.noteBytes,
      flac: flacBytes(card.readRecord(0, card.periods)),
      samples: card.periods * card.leads.length,
    });
  }
  return sizes;
}

export function sumOf(rows, key) {
  return rows.reduce((sum, row) => sum + row[key], 0);
}

/** The bytes of a card's capture blocks, and of the same spans as raw 16-bit samples at 1 kHz. */
export function captureSizes(bytes) {
  const blocks = Array.from({ length: bytes.length / BLOCK_BYTES }, (_, at) =>
    parseBlock(bytes.subarray(at * BLOCK_BYTES, (at + 1) * BLOCK_BYTES)),
  ).filter((block) => block.kind === BlockKind.Capture);
  const samples = sumOf(blocks, "periods") * CAPTURE_SAMPLES_PER_PERIOD * (blocks[0]?.leads ?? 0);
  return { ours: blocks.length * BLOCK_BYTES, raw: samples * SAMPLE_BYTES };
}

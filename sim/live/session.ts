// One recording: the real firmware, fed no faster than the monitor's clock runs.

import { BLOCK_BYTES } from "../../assembly/contract/card.js";
import type { Recording } from "../../host/base/recording.js";
import { openV8Engine } from "../../host/recorder/engine/v8.js";
import { VirtualFlash } from "../frontend/flash.js";
import type { Stimulus } from "../patient/stimulus.js";
import { play } from "../player/play.js";
import { ConverterTap, type PulseShot } from "./converter-tap.js";
import { LiveCard } from "./live-card.js";

/** The build puts it in. */
declare const PACKAGE_VERSION: string;

/** 64 ms: short enough that a control acts at once. */
const BLOCK_PERIODS = 16;
/** The firmware runs this far ahead of the clock, so that the sweep never waits for it. */
const LEAD_SECONDS = 0.1;
/** The card is in the browser's memory. This holds days, and bounds a page that is forgotten. */
const CARD_BYTES = 256 * 2 ** 20;

/** What the build ships beside the page. */
export interface Equipment {
  readonly firmware: WebAssembly.Module;
  readonly kernel: WebAssembly.Module;
  readonly program: Uint8Array;
}

export async function loadEquipment(): Promise<Equipment> {
  const [firmware, kernel, program] = await Promise.all(
    ["firmware.wasm", "adc.wasm", "program.bin"].map(async (name) => {
      const response = await fetch(name);
      if (!response.ok) throw new Error(`${name} could not be loaded: ${response.statusText}`);
      return response.arrayBuffer();
    }),
  );
  return {
    firmware: await WebAssembly.compile(firmware),
    kernel: await WebAssembly.compile(kernel),
    program: new Uint8Array(program),
  };
}

export class Session {
  readonly flash = new VirtualFlash(CARD_BYTES / BLOCK_BYTES);
  readonly tap: ConverterTap;
  readonly card: LiveCard;
  /** The last pulse of each chamber. One of no known chamber counts as ventricular. */
  readonly shots: { atrial?: PulseShot; ventricular?: PulseShot } = {};
  /** Settles when the recording has ended. */
  readonly ended: Promise<void>;
  isRecording = true;
  private clockSeconds = 0;
  private isButtonPressed = false;
  private readonly stopper = new AbortController();
  private wake = (): void => {};

  constructor(
    readonly recording: Recording<Stimulus>,
    equipment: Equipment,
  ) {
    this.tap = new ConverterTap(recording.leads.length);
    this.card = new LiveCard(equipment.program, (pulse) => {
      this.shots[pulse.chamber === "atrial" ? "atrial" : "ventricular"] = this.tap.shotOf(pulse);
    });
    this.ended = this.record(equipment).finally(() => {
      this.card.catchUp(this.flash.bytes);
      this.isRecording = false;
    });
  }

  /** The time that the monitor shows. */
  get seconds(): number {
    return this.isRecording ? Math.min(this.clockSeconds, this.tap.seconds) : this.tap.seconds;
  }

  /** Time that the firmware could not keep up with is let go, not owed. */
  advance(seconds: number): void {
    this.clockSeconds = this.seconds + seconds;
    this.wake();
  }

  pressButton(): void {
    this.isButtonPressed = true;
  }

  /** Ends the recording in good order. */
  stop(): Promise<void> {
    this.stopper.abort();
    this.wake();
    return this.ended;
  }

  private async record({ firmware, kernel, program }: Equipment): Promise<void> {
    const { signal } = this.stopper;
    const engine = await openV8Engine(firmware);
    await play(this.recording, engine, this.flash, {
      kernel,
      program,
      signal,
      firmwareVersion: PACKAGE_VERSION,
      blockPeriods: BLOCK_PERIODS,
      onProgress: async (seconds, block) => {
        this.tap.add(block);
        this.card.catchUp(this.flash.bytes);
        while (seconds > this.clockSeconds + LEAD_SECONDS && !signal.aborted) {
          await new Promise<void>((resolve) => {
            this.wake = resolve;
          });
        }
        // Straight to the firmware, so that it works for a file too. Its blocks leave with the next samples.
        if (this.isButtonPressed) await engine.execute({ kind: "button" }, 0);
        this.isButtonPressed = false;
      },
    });
  }
}

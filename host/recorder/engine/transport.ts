// The ABI's two ways of moving samples in and blocks out: through memory, or as scalars.

import { Status } from "../../../assembly/contract/abi.js";
import { BLOCK_BYTES } from "../../../assembly/contract/card.js";
import { FAST_FRAMES_PER_PERIOD } from "../../../assembly/contract/signal.js";
import { viewOf } from "../../base/bytes.js";
import type { FirmwareCalls, SamplesCommand } from "./engine.js";

export interface Transport {
  /** Calls `drain` whenever blocks may be waiting. */
  feed(samples: SamplesCommand, leads: number, drain: () => void): Status;
  /** Copies the oldest waiting block. */
  readBlock(out: Uint8Array): void;
}

/** While the slow frames are this many periods ahead, the calls to top them up are spared. */
const AMPLE_PERIODS = 16;

/** By the block, as DMA does it. */
export function blockTransport(firmware: FirmwareCalls, memory: ArrayBuffer): Transport {
  const bytes = new Uint8Array(memory);
  const shorts = new Int16Array(memory);
  const ints = new Int32Array(memory);
  return {
    feed({ slow, fast }, leads, drain) {
      let slowAt = 0;
      let fastAt = 0;
      while (slowAt < slow.length || fastAt < fast.length) {
        const fastCount =
          fastAt < fast.length ? Math.min(fast.length - fastAt, firmware.fastRoom() * leads) : 0;
        const isAhead =
          fastCount > 0 && (slowAt - AMPLE_PERIODS * leads) * FAST_FRAMES_PER_PERIOD > fastAt;
        const slowCount = isAhead ? 0 : Math.min(slow.length - slowAt, firmware.slowRoom() * leads);
        let status = slowCount + fastCount === 0 ? Status.InputFull : Status.Ok;
        // Fast frames go first, so that a commit never completes more than a few periods.
        if (fastCount > 0) {
          ints.set(fast.subarray(fastAt, fastAt + fastCount), firmware.fastAddress() / 4);
          fastAt += fastCount;
          status = firmware.commitFast(fastCount / leads);
          drain();
        }
        if (slowCount > 0 && status === Status.Ok) {
          // So few are copied sooner than a view of them is made.
          const first = firmware.slowAddress() >> 1;
          for (let at = first; at < first + slowCount; at++) shorts[at] = slow[slowAt++];
          status = firmware.commitSlow(slowCount / leads);
          drain();
        }
        if (status !== Status.Ok) return status;
      }
      return Status.Ok;
    },
    readBlock(out) {
      const address = firmware.blockAddress();
      out.set(bytes.subarray(address, address + BLOCK_BYTES));
    },
  };
}

/** A frame at a time, as an interrupt does it. It never touches the firmware's memory. */
export function frameTransport(firmware: FirmwareCalls): Transport {
  return {
    feed({ slow, fast }, leads, drain) {
      const second = Math.min(1, leads - 1);
      const third = leads - 1;
      let fastAt = 0;
      for (let at = 0; at < slow.length || fastAt < fast.length; at += leads) {
        if (at < slow.length) {
          const status = firmware.pushSlowFrame(slow[at], slow[at + second], slow[at + third]);
          if (status !== Status.Ok) return status;
        }
        const end = Math.min(fast.length, fastAt + FAST_FRAMES_PER_PERIOD * leads);
        for (; fastAt < end; fastAt += leads) {
          const status = firmware.pushFastFrame(
            fast[fastAt],
            fast[fastAt + second],
            fast[fastAt + third],
          );
          if (status !== Status.Ok) return status;
        }
        drain();
      }
      return Status.Ok;
    },
    readBlock(out) {
      const view = viewOf(out);
      for (let at = 0; at < BLOCK_BYTES; at += 4)
        view.setInt32(at, firmware.blockWord(at / 4), true);
    },
  };
}

import type { InputOptions } from "../../host/formats/open.js";

export interface OpenOptions extends InputOptions {
  readonly seed?: number;
  /** Lays modelled pulses over the beats that the recording's labels call paced. */
  readonly overlay?: boolean;
}

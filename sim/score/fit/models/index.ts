import type { Fit } from "../model.js";

interface Entry {
  readonly description: string;
  load(): Promise<{ fit: Fit }>;
}

/** In the order of the signal chain: a model's features may depend on the weights of those before it. */
export const MODELS: Readonly<Record<string, Entry>> = {
  ventricular: {
    description: "the firmware's evidence that a beat is ventricular",
    load: () => import("./ventricular.js"),
  },
  "recorder-fibrillation": {
    description: "the firmware's evidence of ventricular fibrillation",
    load: () => import("./recorder-fibrillation.js"),
  },
  network: {
    description: "the desk's network, in about an hour; it needs PyTorch",
    load: () => import("./network/fit.js"),
  },
  beats: {
    description: "the desk's labels of beats",
    load: () => import("./beats/fit.js"),
  },
  "t-end": {
    description: "where the desk ends a T wave",
    load: () => import("./waves/t-end.js"),
  },
  "p-wave": {
    description: "which wave the desk takes for the P wave, and whether it is flutter",
    load: () => import("./waves/p-wave.js"),
  },
};

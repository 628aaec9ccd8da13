/** A patient in complete AV block whose pacemaker paces at a fixed rate. */
export interface Scenario {
  readonly name: string;
  readonly seconds: number;
  readonly rateBpm: number;
  /** Present for a dual-chamber pacemaker. */
  readonly avDelayMs?: number;
  readonly pulse: {
    readonly millivolts: number;
    readonly widthMs: number;
    readonly tailMs: number;
  };
  readonly noiseMv: number;
  readonly faults: readonly {
    readonly type: "loss-of-capture" | "no-output";
    readonly startSeconds: number;
    readonly seconds: number;
  }[];
  readonly buttonSeconds: readonly number[];
}

const PACED: Scenario = {
  name: "paced",
  seconds: 120,
  rateBpm: 70,
  avDelayMs: 180,
  pulse: { millivolts: 40, widthMs: 0.5, tailMs: 20 },
  noiseMv: 0.01,
  faults: [
    { type: "loss-of-capture", startSeconds: 30, seconds: 1 },
    { type: "no-output", startSeconds: 70, seconds: 2.5 },
  ],
  buttonSeconds: [100],
};

export const SCENARIOS: ReadonlyMap<string, Scenario> = new Map([[PACED.name, PACED]]);

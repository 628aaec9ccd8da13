// The shapes of the heart's waves, by Shchepetov's model: Gaussian P and T waves, and a QRS that
// blends a unipolar with a bipolar shape. Each has its own axis, so the blend differs by lead.

import { type LeadName, project, type Vector } from "./dipole.js";
import type { AtrialOrigin } from "./truth.js";

export interface Wave {
  readonly lengthSeconds: number;
  /** From its onset. */
  readonly peakSeconds: number;
  millivolts(seconds: number, lead: LeadName): number;
}

export interface Complex {
  readonly qrs: Wave;
  readonly qrsSeconds: number;
  readonly t: Wave;
  /** From the onset of the QRS to that of the T wave, after an RR interval of `rrSeconds`. */
  tOnsetSeconds(rrSeconds: number): number;
}

export type ComplexName =
  "conducted" | "paced" | "biventricular" | "fused" | "left" | "right" | "crosswise";

export interface Shapes {
  readonly atrial: Readonly<Record<AtrialOrigin | "fibrillation", Wave>>;
  readonly ventricular: Readonly<Record<ComplexName, Complex>>;
}

/** A Gaussian spans this many standard deviations either side, and is lowered to end at zero. */
const SIGMAS = 3;
/** Shchepetov's `w`. At this value the unipolar shape's side lobes make Q and S waves of 9%. */
const LOBE_WIDTH = 0.4;
/** The QRS spans this much of Shchepetov's `t` either side. */
const QRS_REACH = 2.3;

function gaussian(lengthMs: number, axis: Vector): Wave {
  const peakSeconds = lengthMs / 2000;
  const edge = Math.exp(-(SIGMAS ** 2) / 2);
  return {
    lengthSeconds: 2 * peakSeconds,
    peakSeconds,
    millivolts: (seconds, lead) =>
      project(axis, lead) * (Math.exp(-((SIGMAS * (seconds / peakSeconds - 1)) ** 2) / 2) - edge),
  };
}

function qrs(lengthMs: number, unipolarAxis: Vector, bipolarAxis: Vector): Wave {
  const w = LOBE_WIDTH;
  const peakSeconds = lengthMs / 2000;
  return {
    lengthSeconds: 2 * peakSeconds,
    peakSeconds,
    millivolts(seconds, lead) {
      const t = QRS_REACH * (seconds / peakSeconds - 1);
      const unipolar = (1 - t * t) * Math.exp((-t * t) / (2 * w));
      const bipolar = (t / (1 + w)) * Math.exp((-t * t) / (2 * w * (1 + w)));
      return project(unipolarAxis, lead) * unipolar + project(bipolarAxis, lead) * bipolar;
    },
  };
}

/** `tPeakMs` is at 60 a minute; it shortens with the cube root of the interval, after Fridericia. */
function complex(depolarisation: Wave, tPeakMs: number, t: Wave): Complex {
  return {
    qrs: depolarisation,
    qrsSeconds: depolarisation.lengthSeconds,
    t,
    tOnsetSeconds: (rr) => (tPeakMs / 1000) * Math.cbrt(Math.min(rr, 1.3)) - t.peakSeconds,
  };
}

/** A paced beat spreads from the right ventricle's apex: up, left and back, with its T opposed. */
export const MODEL_SHAPES: Shapes = {
  atrial: {
    sinus: gaussian(120, [0.08, 0.13, -0.08]),
    ectopic: gaussian(110, [0.1, -0.12, -0.08]),
    paced: gaussian(140, [0.07, 0.11, 0.04]),
    retrograde: gaussian(110, [0, -0.14, -0.05]),
    flutter: gaussian(240, [0, -0.22, -0.15]),
    fibrillation: gaussian(170, [0.01, 0.07, -0.12]),
  },
  ventricular: {
    conducted: complex(
      qrs(96, [0.9, 0.85, 0.45], [-0.3, -0.4, 0.8]),
      310,
      gaussian(280, [0.25, 0.2, -0.2]),
    ),
    paced: complex(
      qrs(170, [0.5, -1.5, 0.8], [0.3, -0.5, 0.3]),
      370,
      gaussian(340, [-0.15, 0.5, -0.3]),
    ),
    biventricular: complex(
      qrs(135, [-0.5, -0.9, -0.6], [0.4, -0.6, 0.3]),
      345,
      gaussian(310, [0.15, 0.25, 0.15]),
    ),
    fused: complex(
      qrs(125, [0.7, -0.9, 0.6], [0, -1.1, 0.5]),
      335,
      gaussian(300, [0.05, 0.3, -0.25]),
    ),
    left: complex(qrs(155, [-0.9, -0.9, -1.1], [0.8, -1, 0]), 360, gaussian(330, [0.3, 0.35, 0.3])),
    right: complex(
      qrs(150, [0.4, 1.8, 1.3], [0.3, 0.6, -0.3]),
      360,
      gaussian(330, [-0.1, -0.55, -0.4]),
    ),
    // At right angles to `right`: a twisting tachycardia turns from the one to the other.
    crosswise: complex(
      qrs(150, [0.6, 0.7, -1.15], [-0.9, -0.9, -0.3]),
      360,
      gaussian(330, [-0.2, -0.2, 0.35]),
    ),
  },
};

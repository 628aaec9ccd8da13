// The heart as one dipole. A wave is a vector in mV (left, down, back), and a lead its projection.

export type Vector = readonly [number, number, number];

/** The limb leads by their hexaxial angles; the chest leads, nearer the heart, a little longer. */
const LEADS = {
  I: [1, 0, 0],
  II: [0.5, 0.87, 0],
  III: [-0.5, 0.87, 0],
  aVR: [-0.75, -0.43, 0],
  aVL: [0.75, -0.43, 0],
  aVF: [0, 0.87, 0],
  V1: [-0.5, 0.1, -0.95],
  V2: [0, 0.1, -1.4],
  V3: [0.6, 0.1, -1.2],
  V4: [1.1, 0.15, -0.6],
  V5: [1.2, 0.15, -0.1],
  V6: [1, 0.1, 0.25],
} as const satisfies Record<string, Vector>;

export type LeadName = keyof typeof LEADS;
export const LEAD_NAMES = Object.keys(LEADS) as LeadName[];

export function project([x, y, z]: Vector, lead: LeadName): number {
  const [alongX, alongY, alongZ] = LEADS[lead];
  return x * alongX + y * alongY + z * alongZ;
}

/** The projections, scaled so that the largest in magnitude is +1. */
export function relativeGains(direction: Vector, leads: readonly LeadName[]): number[] {
  const gains = leads.map((lead) => project(direction, lead));
  const largest = gains.reduce((a, b) => (Math.abs(b) > Math.abs(a) ? b : a));
  return gains.map((gain) => gain / largest);
}

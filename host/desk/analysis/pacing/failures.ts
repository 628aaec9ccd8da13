/** The three ways in which a pacemaker fails, as types of event. */
export const FAILURES = ["failure-to-capture", "failure-to-sense", "failure-to-pace"] as const;
export type Failure = (typeof FAILURES)[number];

export function isFailure(type: string): boolean {
  return FAILURES.some((failure) => failure === type);
}

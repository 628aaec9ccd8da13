/** One labelled case for a learner. */
export interface Example {
  readonly features: ArrayLike<number>;
  readonly isPositive: boolean;
  /** How much it counts; 1 by default. */
  readonly weight?: number;
}

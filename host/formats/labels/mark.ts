/** One label of a reference or of a detector. */
export interface Mark {
  readonly seconds: number;
  /** A WFDB mnemonic. */
  readonly symbol: string;
  /** A table of beats has neither of these. */
  readonly subtype?: number;
  readonly text?: string;
}

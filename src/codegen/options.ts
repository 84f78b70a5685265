// What the driver may ask of the code generator.

export interface CodeOptions {
  readonly level: 0 | 1 | 2 | 3 | 's';
  /** `-fverbose-asm`: source lines as comments. */
  readonly verbose?: boolean | undefined;
  /** `-fxta-info`: directives for the timing analyser. */
  readonly timingInfo?: boolean | undefined;
  /** `-g`. */
  readonly debug?: boolean | undefined;
  /** The directory that relative paths start from, for timing and debug information. */
  readonly directory?: string | undefined;
}

/** What a trade-off is decided for: compile time at `-O0`, size at `-Os`, and otherwise speed. */
export type Goal = 'quick' | 'size' | 'speed';

export const goalOf = ({ level }: CodeOptions): Goal => (level === 0 ? 'quick' : level === 's' ? 'size' : 'speed');

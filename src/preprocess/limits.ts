// What the preprocessor refuses, so that no input can exhaust time or memory. `docs/xcc.md` states these.

export const limits = {
  includeNesting: 200,
  /** Readings of files, and their bytes, for one source file. A guarded header is read once. */
  includes: 20_000,
  includedBytes: 64 << 20,
  /** Macro uses within the arguments of others, and brackets or prefix operators in an `#if`. */
  macroNesting: 512,
  /** Tokens that all the macro uses of one source file read and make. */
  macroTokens: 2_000_000,
  /** Tokens in one source file after preprocessing. */
  tokens: 2_500_000,
  assemblyTokens: 1_000_000,
} as const;

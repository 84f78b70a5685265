// The sizes past which a program is refused. A tile has 64 KiB and eight threads, so real code is far below them.

export const limits = {
  /** Bytes in one variable, and in one type. */
  objectSize: 1 << 24,
  typeSize: 2 ** 31 - 1,
  /** Copies that the replicators of one function may make. */
  copies: 4096,
  /** Copies of functions that one file may make for the values of `static const` parameters. */
  specialisations: 256,
} as const;

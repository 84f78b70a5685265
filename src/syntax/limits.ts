// What the parser refuses, so that later stages may recurse over the tree. `docs/xcc.md` states these.

export const limits = {
  /** Statements, brackets, prefix operators and declarators within one another. */
  nesting: 1024,
  /** Operators in one chain, and arms in one chain of `else if`. */
  chain: 50_000,
  errors: 20,
} as const;

// The three routines on which combined and distributed tasks, and arrays sized at link time, are built.
// `runtime/context.S` has them for the chip, and the interpreter provides the same natively.

export const contextRuntime = {
  /** `(words, function, argument)` reserves that much stack and calls `function(argument, lowest address)`. */
  withStack: '__xc_with_stack',
  /**
   * `(save, top, function, argument)` suspends the caller, stores its handle at `save`, and runs
   * `function(argument)`, which never returns, on a stack whose first `sp` is `top`.
   */
  start: '__xc_context_start',
  /** `(save, handle)` suspends the caller likewise and resumes a context, which another thread may have suspended. */
  resume: '__xc_context_switch',
  /** What a suspended context keeps on its stack. */
  contextWords: 8,
} as const;

// The two routines on which combined and distributed tasks are built.
// `runtime/context.S` has them for the chip, and the interpreter provides the same natively.

export const contextRuntime = {
  /**
   * `(save, top, function, argument)` suspends the caller, stores its handle at `save`, and runs
   * `function(argument)`, which never returns, on a stack whose first `sp` is `top`.
   */
  start: '__xc_context_start',
  /** `(save, handle)` suspends the caller likewise and resumes a context, which another thread may have suspended. */
  resume: '__xc_context_switch',
} as const;

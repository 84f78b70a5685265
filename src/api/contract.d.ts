// The package's public interface. It is copied to `dist/index.d.ts`, and every later release must keep it.

/** Contents by path. Text is stored as UTF-8. Nothing else on the disk is read, and nothing is written. */
export type Files = Readonly<Record<string, string | Uint8Array>>;

export interface Diagnostic {
  readonly severity: 'error' | 'warning';
  /** The name that `xcc --explain` takes. */
  readonly code: string;
  readonly message: string;
  readonly file?: string;
  /** Lines and columns count from 1. */
  readonly line?: number;
  readonly column?: number;
  /** The whole diagnostic, with its notes, as xcc prints it. */
  readonly text: string;
}

export interface BuildOptions {
  /** As for xcc, such as `['-O2', '-target=XK-1']`. Give `compile` and `link` the same target. */
  readonly flags?: readonly string[];
  /** Headers, XN files, archives and anything else that the source or the flags name. */
  readonly files?: Files;
}

export interface CompileResult {
  /** The contents of a `.o` file. Absent after an error. */
  readonly object?: Uint8Array;
  readonly diagnostics: readonly Diagnostic[];
}

export interface LinkResult {
  /** The contents of a `.xe` file. Absent after an error. */
  readonly executable?: Uint8Array;
  readonly diagnostics: readonly Diagnostic[];
}

export interface SimulateOptions {
  readonly stdin?: string;
  /** What the program may open. */
  readonly files?: Files;
  /** Ends the run, with status 1, after this many core cycles. */
  readonly maxCycles?: number;
}

export interface SimulateResult {
  /** The program's exit status, or 1 after a trap or a deadlock, which `stderr` describes. */
  readonly status: number;
  readonly stdout: string;
  readonly stderr: string;
}

/** Compiles or assembles one source. The suffix of `path` gives its language. */
export function compile(path: string, source: string | Uint8Array, options?: BuildOptions): Promise<CompileResult>;

/** Links objects with the library. */
export function link(objects: readonly Uint8Array[], options?: BuildOptions): Promise<LinkResult>;

/** Runs an executable to its end. */
export function simulate(executable: Uint8Array, options?: SimulateOptions): Promise<SimulateResult>;

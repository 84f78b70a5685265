// Positions in source text. Every token, tree node and IR instruction carries a span.

/** One reading of a file. A header that is included twice gives two of these. */
export interface SourceFile {
  readonly path: string;
  /** The file's bytes, one to a character, with `\n` line ends. String literals so keep their bytes. */
  readonly text: string;
  readonly includedFrom?: Span;
  /** Whether the file is one of the toolchain's headers, or was found through `-isystem`. */
  readonly system: boolean;
  /** What `#line` said, in order of offset. */
  readonly lineMarks: LineMark[];
}

export interface LineMark {
  /** The start of the line that the mark numbers. */
  readonly offset: number;
  readonly line: number;
  readonly path: string;
}

/** A range of text that the user wrote. For a token from a macro's body, that is the outermost use of a macro. */
export interface Span {
  readonly file: SourceFile;
  readonly start: number;
  readonly end: number;
  readonly expansion?: Expansion | undefined;
}

/** Where in a macro's body a token stands; `outer` is the macro whose body used this one. */
export interface Expansion {
  readonly macro: string;
  readonly spelling: Span;
  readonly outer?: Expansion | undefined;
}

/** A position whose text is not at hand, such as one recorded in an object file. Both numbers count from 1. */
export interface Place {
  readonly path: string;
  readonly line?: number;
  readonly column?: number;
}

export function sourceFile(path: string, text: string): SourceFile {
  return { path, text, system: false, lineMarks: [] };
}

/** The span from the start of `first` to the end of `last`, or `first` if they do not lie in order in one file. */
export function joinSpans(first: Span, last: Span): Span {
  if (first.file !== last.file || last.end <= first.end) return first;
  return { file: first.file, start: first.start, end: last.end, expansion: first.expansion };
}

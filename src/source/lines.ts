// Turns offsets into line and column numbers.

import type { LineMark, Place, SourceFile, Span } from './span';

const lineStartsOf = new WeakMap<SourceFile, number[]>();

function lineStarts(file: SourceFile): number[] {
  let starts = lineStartsOf.get(file);
  if (!starts) {
    starts = [0];
    for (let at = file.text.indexOf('\n'); at >= 0; at = file.text.indexOf('\n', at + 1)) starts.push(at + 1);
    lineStartsOf.set(file, starts);
  }
  return starts;
}

function lineIndex(starts: readonly number[], offset: number): number {
  let low = 0;
  let high = starts.length - 1;
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (starts[middle] <= offset) low = middle;
    else high = middle - 1;
  }
  return low;
}

function markBefore(marks: readonly LineMark[], offset: number): LineMark | undefined {
  let low = 0;
  let high = marks.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (marks[middle].offset <= offset) low = middle + 1;
    else high = middle;
  }
  return low ? marks[low - 1] : undefined;
}

/** The path, line and byte column at which a span starts, honouring `#line`. */
export function locate({ file, start }: Span): Required<Place> {
  const starts = lineStarts(file);
  const index = lineIndex(starts, start);
  const column = start - starts[index] + 1;
  const mark = markBefore(file.lineMarks, start);
  if (!mark) return { path: file.path, line: index + 1, column };
  return { path: mark.path, line: mark.line + index - lineIndex(starts, mark.offset), column };
}

/** The bytes of the line on which a span starts. */
export function lineText({ file, start }: Span): string {
  const starts = lineStarts(file);
  const index = lineIndex(starts, start);
  return file.text.slice(starts[index], index + 1 < starts.length ? starts[index + 1] - 1 : undefined);
}

// The statements of a module as they are written, with the state that spans functions: the current section and source
// line, the table of files, and the constant pool.

import { type Argument, comment, type Expression, label, quoted, quotedText, type Sink } from '../../asm/statement';
import { lineText, locate } from '../../source/lines';
import type { SourceFile, Span } from '../../source/span';
import type { CodeOptions } from '../options';

/** The ABI's figure 6. */
const sectionAttributes: Partial<Record<string, [flags: string, ...rest: Argument[]]>> = {
  '.dp.data': ['awd', '@progbits'],
  '.dp.bss': ['awd', '@nobits'],
  '.cp.rodata': ['ac', '@progbits'],
  '.cp.const4': ['aMc', '@progbits', 4],
  '.cp.string': ['aMSc', '@progbits', 1],
};

export function placeText(span: Span | undefined): string {
  if (!span) return '';
  const { path, line, column } = locate(span);
  return `${path}:${line}:${column}`;
}

export class Output {
  private section = '';
  private readonly files = new Map<string, number>();
  /** Numbers, and addresses by their text. */
  private readonly pool = new Map<number | string, { readonly name: string; readonly value: Expression }>();
  /** The text of the current line. */
  private file: SourceFile | undefined;
  private lineStart = 0;
  private lineEnd = 0;
  private lastPlace = { path: '', line: 0, column: 0 };
  private serial = 0;

  constructor(
    readonly options: CodeOptions,
    readonly add: Sink,
  ) {}

  directive(name: `.${string}`, ...operands: Argument[]): void {
    this.add({ kind: 'directive', name, operands });
  }

  enter(section: string): void {
    if (section === this.section) return;
    this.section = section;
    if (section === '.text') return this.directive('.text');
    const [flags, ...rest] = sectionAttributes[section] ?? [section.startsWith('.ctors') ? 'aw' : '', '@progbits'];
    this.directive('.section', section, quoted(flags), ...rest);
  }

  /** A number that is unique in the module. */
  nextSerial(): number {
    return this.serial++;
  }

  fileNumber(path: string): number {
    let number = this.files.get(path);
    if (!number) {
      this.files.set(path, (number = this.files.size + 1));
      this.directive('.file', number, quotedText(path));
    }
    return number;
  }

  /** Makes the next position be written even if it is on the same line. */
  forgetPosition(): void {
    this.file = undefined;
    this.lastPlace = { path: '', line: 0, column: 0 };
  }

  /** Says where the next instruction comes from. The column is kept up to date only if it must be `exact`. */
  position(span: Span | undefined, exact = false): void {
    if (!span || (!exact && span.file === this.file && span.start >= this.lineStart && span.start < this.lineEnd))
      return;
    const place = locate(span);
    const last = this.lastPlace;
    const isNewLine = place.line !== last.line || place.path !== last.path;
    if (isNewLine) {
      this.file = span.file;
      this.lineStart = span.start - place.column + 1;
      this.lineEnd = span.file.text.indexOf('\n', span.start);
    }
    if (!isNewLine && !(exact && place.column !== last.column)) return;
    this.lastPlace = place;
    const file = this.fileNumber(place.path);
    if (isNewLine && this.options.verbose) this.add(comment(`${place.line}: ${lineText(span).trim()}`));
    this.directive('.loc', file, place.line, place.column);
  }

  /** Lets the linker's errors point at a declaration. */
  declared(name: string, span: Span | undefined): void {
    if (span) this.directive('.declared', name, quotedText(placeText(span)));
  }

  /** The source location of a timing directive. */
  timingPlace(span: Span | undefined): Argument[] {
    const { path, line } = span ? locate(span) : this.lastPlace;
    return [quotedText(this.options.directory ?? ''), quotedText(path), line];
  }

  /** The label of a word of the constant pool. */
  pooled(value: Expression): string {
    const key = typeof value === 'number' ? value : JSON.stringify(value);
    let entry = this.pool.get(key);
    if (!entry) this.pool.set(key, (entry = { name: `.Lconstant${this.pool.size}`, value }));
    return entry.name;
  }

  /** Numbers can be merged with their equals in other files. Addresses cannot. */
  writePool(): void {
    for (const isNumber of [true, false])
      for (const { name, value } of this.pool.values()) {
        if ((typeof value === 'number') !== isNumber) continue;
        this.enter(isNumber ? '.cp.const4' : '.cp.rodata');
        if (!isNumber) this.directive('.cc_top', `${name}.data`, name);
        this.directive('.align', 4);
        this.add(label(name));
        this.directive('.word', value);
        if (!isNumber) this.directive('.cc_bottom', `${name}.data`);
      }
  }
}

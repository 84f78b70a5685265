// Writes a value change dump. Signals may be declared as the run goes on, since the head is written last. Of several
// values that a signal takes at one moment, only the last is kept.

import type { Machine } from '../../machine/machine';
import type { OutputFile } from '../context';

export interface Declaration {
  readonly scope: readonly string[];
  /** A signal may have several names. */
  readonly names: readonly string[];
  readonly type: 'wire' | 'integer' | 'real' | 'string';
  readonly width: number;
}

interface Signal extends Declaration {
  readonly code: string;
  /** What it holds before it is first set. */
  readonly initial: string;
  value: string;
  written: string;
}

/** Sets a signal: to binary digits, or for a real or a string, to its text. */
export type Setter = (value: string) => void;

const FIRST_CODE = 33;
const CODES = 94;

function codeOf(index: number): string {
  return String.fromCharCode(FIRST_CODE + (index % CODES)) + (index < CODES ? '' : codeOf(Math.floor(index / CODES)));
}

/** A VCD is words between white space, and a word that begins with `$` is a keyword. */
function word(text: string): string {
  return text.replace(/[^!-~\u00a1-\uffff]|^\$|\$(?=end)|\s/g, '_') || '_';
}

function change({ type, width, code }: Signal, value: string): string {
  if (type === 'real') return `r${value} ${code}\n`;
  if (type === 'string') return `s${word(value)} ${code}\n`;
  return width === 1 ? `${value}${code}\n` : `b${value} ${code}\n`;
}

export class VcdWriter {
  private readonly signals: Signal[] = [];
  private readonly changed = new Set<Signal>();
  /** In picoseconds: when the changes in hand happened, and the last time written. */
  private time = 0;
  private writtenTime = 0;
  private enabled = true;

  constructor(
    private readonly machine: Machine,
    private readonly file: OutputFile,
  ) {}

  declare(declaration: Declaration, initial = 'x'): Setter {
    const { type, width } = declaration;
    const value = type === 'wire' || type === 'integer' ? initial.repeat(width) : '';
    const signal = { ...declaration, code: codeOf(this.signals.length), initial: value, value, written: value };
    this.signals.push(signal);
    return (next) => {
      this.advance();
      signal.value = next;
      this.changed.add(signal);
    };
  }

  /** While it is disabled, every signal is unknown. */
  enable(enabled: boolean): void {
    if (enabled === this.enabled) return;
    this.advance();
    this.flush();
    this.enabled = enabled;
    const known = this.signals.filter(({ type }) => type === 'wire' || type === 'integer');
    for (const signal of known) signal.written = enabled ? signal.value : 'x'.repeat(signal.width);
    this.write(
      `${enabled ? '$dumpon' : '$dumpoff'}\n${known.map((each) => change(each, each.written)).join('')}$end\n`,
    );
  }

  close(): void {
    this.advance();
    this.flush();
    this.write('');
    const initial = this.signals.filter((signal) => signal.initial).map((signal) => change(signal, signal.initial));
    const definitions = this.definitions(this.signals, 0);
    this.file.close(
      `$timescale 1 ps $end\n${definitions}$enddefinitions $end\n#0\n$dumpvars\n${initial.join('')}$end\n`,
    );
  }

  private definitions(signals: readonly Signal[], depth: number): string {
    const own = signals.filter(({ scope }) => scope.length === depth);
    const inner = signals.filter(({ scope }) => scope.length > depth);
    const variables = own.flatMap(({ type, width, code, names }) =>
      names.map((name) => `$var ${type} ${width} ${code} ${word(name)} $end\n`),
    );
    const scopes = [...new Set(inner.map(({ scope }) => scope[depth]))].map((name) => {
      const members = inner.filter(({ scope }) => scope[depth] === name);
      return `$scope module ${word(name)} $end\n${this.definitions(members, depth + 1)}$upscope $end\n`;
    });
    return variables.join('') + scopes.join('');
  }

  private advance(): void {
    const now = Math.round(this.machine.now * 1000);
    if (now <= this.time) return;
    this.flush();
    this.time = now;
  }

  private flush(): void {
    let text = '';
    for (const signal of this.enabled ? this.changed : []) {
      if (signal.value !== signal.written) text += change(signal, signal.value);
      signal.written = signal.value;
    }
    this.changed.clear();
    if (text) this.write(text);
  }

  private write(text: string): void {
    this.file.append(this.time > this.writtenTime ? `#${this.time}\n${text}` : text);
    this.writtenTime = this.time;
  }
}

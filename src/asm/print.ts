// Statements as text that assembles to the same bytes, whether or not it goes through the C preprocessor first.

import { forms } from '../isa/forms';
import { isImmediate } from '../isa/print';
import { registerNames } from '../isa/registers';
import type { Opcode } from '../isa/table';
import { byteString } from '../source/decode';
import {
  type Argument,
  type Directive,
  type Expression,
  type InstructionStatement,
  precedence,
  type Statement,
} from './statement';

const INDENT = '        ';
const COMMENT_COLUMN = 40;
const UNARY_PRECEDENCE = 13;

const namedEscapes: Record<string, string> = { '\n': '\\n', '\t': '\\t', '\r': '\\r', '"': '\\"', '\\': '\\\\' };

const escape = (byte: string): string => namedEscapes[byte] ?? `\\${byte.charCodeAt(0).toString(8).padStart(3, '0')}`;

/** The second of two question marks is escaped, so that no trigraph forms. */
function printString(text: string): string {
  return `"${text.replace(/[^ -~]|["\\]|(?<=\?)\?/g, escape)}"`;
}

function printNumber(value: number): string {
  return value > 0xffff || value < -0xffff ? `0x${(value >>> 0).toString(16)}` : `${value}`;
}

/** `context` is how tightly the surrounding operator binds. */
function printExpression(expression: Expression, context = 0): string {
  if (typeof expression === 'string') return expression;
  if (typeof expression === 'number') return printNumber(expression);
  switch (expression.kind) {
    case 'unary':
      return `${expression.operator === '$D' ? '$D ' : expression.operator}${printExpression(expression.operand, UNARY_PRECEDENCE)}`;
    case 'choice': {
      const parts = [expression.condition, expression.then, expression.otherwise];
      const [condition, then, otherwise] = parts.map((part) => printExpression(part, UNARY_PRECEDENCE));
      return `(${condition} ? ${then} $: ${otherwise})`;
    }
    case 'binary': {
      // A long chain leans left, so it is walked with a loop.
      const binding = precedence[expression.operator];
      let [rest, text]: [Expression, string] = [expression, ''];
      for (
        ;
        typeof rest === 'object' && rest.kind === 'binary' && precedence[rest.operator] === binding;
        rest = rest.left
      )
        text = ` ${rest.operator} ${printExpression(rest.right, binding + 1)}${text}`;
      text = printExpression(rest, binding) + text;
      return binding < context ? `(${text})` : text;
    }
  }
}

function printArgument(argument: Argument): string {
  return typeof argument === 'object' && argument.kind === 'quoted'
    ? printString(argument.text)
    : printExpression(argument);
}

/** A backslash or its trigraph at the end of a comment would join the next line to it. */
function printComment(text: string): string {
  return `// ${text.replace(/[\r\n]/g, ' ')}`.replace(/(?:\\|\?\?\/|\s)+$/, '');
}

/** A comment that opens a line with `#` would be a directive to the preprocessor. */
function printRaw(text: string): string {
  return text.replace(/^[ \t]*(#?)/gm, (_, hash) => (hash ? `${INDENT}//` : INDENT));
}

const MOVE = [`${INDENT}mov     `, ', ', ''];
const NEWLINE = 10;

/** Gathers bytes rather than strings, which for a large file would keep the garbage collector busy. */
export class Printer {
  private buffer = new Uint8Array(256);
  private length = 0;
  /** The text round the operands of each instruction that has been printed so far. */
  private readonly templates = new Map<Opcode, string[]>();

  /** One line, but that raw text keeps its own line breaks. */
  add(statement: Statement): void {
    if (statement.kind === 'instruction') this.instruction(statement);
    else if (statement.kind === 'directive') this.directive(statement);
    else if (statement.kind === 'label') this.put(`${statement.name}:`);
    else if (statement.kind === 'comment') this.put(statement.text && printComment(statement.text));
    else this.put(printRaw(statement.text));
    this.buffer[this.length++] = NEWLINE;
  }

  bytes(): Uint8Array {
    return this.buffer.subarray(0, this.length);
  }

  /** Leaves room for a line end. */
  private put(text: string): void {
    let { buffer, length } = this;
    if (length + text.length >= buffer.length) {
      buffer = new Uint8Array(4 * (length + text.length));
      buffer.set(this.buffer);
      this.buffer = buffer;
    }
    for (let at = 0; at < text.length; at++) buffer[length++] = text.charCodeAt(at);
    this.length = length;
  }

  private templateFor({ name, operands, format }: InstructionStatement): string[] {
    if (format) return `${INDENT}${name}_${format} ${operands.map(() => '%').join(', ')}`.trimEnd().split('%');
    if (name === 'ADDI' && operands[2] === 0) return MOVE;
    let template = this.templates.get(name);
    if (!template) {
      const syntax = forms[name].syntax.replace(/^\w+ /, (mnemonic) => mnemonic.padEnd(INDENT.length));
      this.templates.set(name, (template = (INDENT + syntax).split(/[A-Z]/)));
    }
    return template;
  }

  private instruction(statement: InstructionStatement): void {
    const start = this.length;
    const form = forms[statement.name];
    const template = this.templateFor(statement);
    this.put(template[0]);
    for (let index = 0; index < template.length - 1; index++) {
      const operand = statement.operands[index];
      if (!isImmediate(form, index)) this.put(registerNames[operand as number]);
      else this.put(printExpression(operand, template[index].endsWith('-') ? UNARY_PRECEDENCE : 0));
      if (template[index + 1]) this.put(template[index + 1]);
    }
    if (statement.comment) this.put(' '.padEnd(COMMENT_COLUMN - this.length + start) + printComment(statement.comment));
  }

  private directive({ name, operands }: Directive): void {
    const separator = name === '.loc' || name === '.file' ? ' ' : ', ';
    this.put(INDENT);
    this.put(name);
    for (let index = 0; index < operands.length; index++) {
      this.put(index ? separator : ' ');
      this.put(printArgument(operands[index]));
    }
  }
}

export function printStatements(statements: readonly Statement[]): string {
  const printer = new Printer();
  for (const statement of statements) printer.add(statement);
  return byteString(printer.bytes());
}

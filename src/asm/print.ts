// Statements as text that assembles to the same bytes, whether or not it goes through the C preprocessor first.

import { forms } from '../isa/forms';
import { isImmediate } from '../isa/print';
import { registerNames } from '../isa/registers';
import type { Opcode } from '../isa/table';
import { Writer } from '../object/bytes';
import { sourceBytes } from '../source/decode';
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

/** The text round the operands of each instruction that has been printed so far. */
type Templates = Map<Opcode, string[]>;

const MOVE = ['mov     ', ', ', ''];

function templateFor({ name, operands, format }: InstructionStatement, templates: Templates): string[] {
  if (format) return `${name}_${format} ${operands.map(() => '%').join(', ')}`.trimEnd().split('%');
  if (name === 'ADDI' && operands[2] === 0) return MOVE;
  let template = templates.get(name);
  if (!template) {
    template = forms[name].syntax.replace(/^\w+ /, (mnemonic) => mnemonic.padEnd(INDENT.length)).split(/[A-Z]/);
    templates.set(name, template);
  }
  return template;
}

function printInstruction(statement: InstructionStatement, templates: Templates): string {
  const form = forms[statement.name];
  const template = templateFor(statement, templates);
  let text = INDENT + template[0];
  for (let index = 0; index < template.length - 1; index++) {
    const operand = statement.operands[index];
    if (!isImmediate(form, index)) text += registerNames[operand as number];
    else text += printExpression(operand, template[index].endsWith('-') ? UNARY_PRECEDENCE : 0);
    text += template[index + 1];
  }
  return statement.comment ? `${text.padEnd(COMMENT_COLUMN - 1)} ${printComment(statement.comment)}` : text;
}

function printDirective({ name, operands }: Directive): string {
  const separator = name === '.loc' || name === '.file' ? ' ' : ', ';
  let text = INDENT + name;
  for (let index = 0; index < operands.length; index++)
    text += (index ? separator : ' ') + printArgument(operands[index]);
  return text;
}

function printStatement(statement: Statement, templates: Templates): string {
  switch (statement.kind) {
    case 'label':
      return `${statement.name}:`;
    case 'instruction':
      return printInstruction(statement, templates);
    case 'directive':
      return printDirective(statement);
    case 'comment':
      return statement.text && printComment(statement.text);
    case 'raw':
      // A comment that opens a line with `#` would be a directive to the preprocessor.
      return statement.text.replace(/^[ \t]*(#?)/gm, (_, hash) => (hash ? `${INDENT}//` : INDENT));
  }
}

/** The text is turned to bytes in pieces of this length, so that the garbage collector need not move its strings. */
const PIECE = 1 << 14;

export class Printer {
  private readonly templates: Templates = new Map();
  private readonly writer = new Writer();
  private text = '';

  /** One line, but that raw text keeps its own line breaks. */
  add(statement: Statement): void {
    this.text += `${printStatement(statement, this.templates)}\n`;
    if (this.text.length >= PIECE) this.flush();
  }

  bytes(): Uint8Array {
    this.flush();
    return this.writer.bytes();
  }

  private flush(): void {
    this.writer.append(sourceBytes(this.text));
    this.text = '';
  }
}

export function printStatements(statements: readonly Statement[]): string {
  const templates: Templates = new Map();
  return statements.map((statement) => `${printStatement(statement, templates)}\n`).join('');
}

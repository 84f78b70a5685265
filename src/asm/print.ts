// Statements as text that assembles to the same bytes, whether or not it goes through the C preprocessor first.

import { forms } from '../isa/forms';
import { fillSyntax, isImmediate } from '../isa/print';
import { registerNames } from '../isa/registers';
import { type Argument, type Expression, type InstructionStatement, precedence, type Statement } from './statement';

const INDENT = '        ';
const COMMENT_COLUMN = 40;
const UNARY_PRECEDENCE = 13;

const namedEscapes: Record<string, string> = { '\n': '\\n', '\t': '\\t', '\r': '\\r', '"': '\\"', '\\': '\\\\' };

/** The second of two question marks is escaped, so that no trigraph forms. */
function printString(text: string): string {
  const escape = (byte: string): string => namedEscapes[byte] ?? `\\${byte.charCodeAt(0).toString(8).padStart(3, '0')}`;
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

function printInstruction({ name, operands, format }: InstructionStatement): string {
  const form = forms[name];
  const operandText = (index: number): string => {
    const operand = operands[index];
    if (!isImmediate(form, index)) return registerNames[operand as number];
    return printExpression(operand, !format && form.syntax.includes('-U') ? UNARY_PRECEDENCE : 0);
  };
  if (format) return `${name}_${format} ${operands.map((_, index) => operandText(index)).join(', ')}`.trimEnd();
  if (name === 'ADDI' && operands[2] === 0) return `mov     ${operandText(0)}, ${operandText(1)}`;
  return fillSyntax(form, operandText).replace(/^\w+ /, (mnemonic) => mnemonic.padEnd(INDENT.length));
}

function printStatement(statement: Statement): string {
  switch (statement.kind) {
    case 'label':
      return `${statement.name}:`;
    case 'instruction': {
      const text = INDENT + printInstruction(statement);
      return statement.comment ? `${text.padEnd(COMMENT_COLUMN - 1)} ${printComment(statement.comment)}` : text;
    }
    case 'directive': {
      const separator = statement.name === '.loc' || statement.name === '.file' ? ' ' : ', ';
      return `${INDENT}${statement.name} ${statement.operands.map(printArgument).join(separator)}`.trimEnd();
    }
    case 'comment':
      return statement.text && printComment(statement.text);
    case 'raw':
      // A comment that opens a line with `#` would be a directive to the preprocessor.
      return statement.text.replace(/^[ \t]*(#?)/gm, (_, hash) => (hash ? `${INDENT}//` : INDENT));
  }
}

/** One line for each statement, but that raw text keeps its own line breaks. */
export function printStatements(statements: readonly Statement[]): string {
  return statements.map((statement) => `${printStatement(statement)}\n`).join('');
}

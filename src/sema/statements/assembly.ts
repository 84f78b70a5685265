// `asm` statements (tools guide 36). In the typed tree the template names operands only by number.

import type * as syntax from '../../syntax/ast';
import type { Context } from '../context';
import { valueOf } from '../expressions/conversions';
import { analyseExpression, requireConstant } from '../expressions/expressions';
import { analyseTarget } from '../expressions/places';
import { statementErrors as errors } from '../messages/statements';
import type { Assembly, Expression } from '../tree';
import { isSafePointer } from '../type-relations';
import { sizeOf } from '../types';

const LINK_REGISTER = 15;

export function analyseAssembly(context: Context, node: syntax.Asm): Assembly {
  return {
    kind: 'asm',
    template: numberedTemplate(context, node),
    outputs: node.outputs.map((operand) => analyseOutputOperand(context, operand)),
    inputs: node.inputs.map((operand) => analyseInputOperand(context, operand, node.outputs.length)),
    clobbers: node.clobbers.flatMap((clobber) => registerOf(context, clobber)),
    span: node.span,
  };
}

function numberedTemplate(context: Context, { template, extended, outputs, inputs }: syntax.Asm): string {
  if (!extended) return template.bytes.replace(/%[%=]?/g, (text) => (text === '%' ? '%%' : text));
  const operands = [...outputs, ...inputs];
  return template.bytes.replace(/%(?:[%=]|(\d+)|\[(\w+)\]|.?)/g, (text, digits?: string, name?: string) => {
    if (text === '%%' || text === '%=') return text;
    const number = name ? operands.findIndex((operand) => operand.name?.text === name) : Number(digits);
    if (!operands[number]) context.report(errors.operandReference(template.span, text));
    return `%${number}`;
  });
}

function analyseOutputOperand(context: Context, { constraint, value }: syntax.AsmOperand): Assembly['outputs'][number] {
  const text = constraint.bytes;
  if (!/^(&?[=+]|[=+]?&)r$/.test(text)) context.report(errors.constraint(constraint.span, text, true));
  const target = analyseTarget(context, value);
  if (!fitsRegister(target) || target.type.kind === 'record') context.report(errors.operandSize(target));
  return { target, earlyClobber: text.includes('&'), alsoRead: text.includes('+') };
}

function analyseInputOperand(
  context: Context,
  { constraint, value: node }: syntax.AsmOperand,
  outputs: number,
): Assembly['inputs'][number] {
  const text = constraint.bytes;
  const value = valueOf(context, analyseExpression(context, node));
  const { type } = value;
  if (!fitsRegister(value) && type.kind !== 'array' && type.kind !== 'record' && !isSafePointer(type))
    context.report(errors.operandSize(value));
  if (/^\d+$/.test(text) && Number(text) < outputs) return { value, constraint: Number(text) };
  if (!/^[rin]+$/.test(text)) context.report(errors.constraint(constraint.span, text, false));
  else if (!text.includes('r')) requireConstant(context, value, `an operand with the constraint "${text}"`);
  return { value, constraint: text.includes('r') ? 'register' : 'immediate' };
}

function fitsRegister({ type }: Expression): boolean {
  return type.kind === 'error' || (sizeOf(type) > 0 && sizeOf(type) <= 4);
}

// Every `asm` is taken to touch memory.
function registerOf(context: Context, { bytes, span }: syntax.StringLiteral): number[] {
  if (/^r(\d|1[01])$/.test(bytes)) return [Number(bytes.slice(1))];
  if (bytes === 'lr') return [LINK_REGISTER];
  if (bytes !== 'memory' && bytes !== 'cc') context.report(errors.clobber(span, bytes));
  return [];
}

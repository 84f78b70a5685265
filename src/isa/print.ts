// Instructions as text, in the default assembly syntax.

import type { Form, Instruction } from './forms';
import { registerNames } from './registers';

/** Fills a form's syntax; `operandText` gets each operand's index in written order. */
export function fillSyntax(form: Form, operandText: (index: number) => string): string {
  let index = 0;
  return form.syntax.replace(/[A-Z]/g, () => operandText(index++));
}

export function isImmediate(form: Form, index: number): boolean {
  return form.hasImmediate && index === form.fields.length - 1;
}

export function printInstruction({ form, operands }: Instruction): string {
  return fillSyntax(form, (index) =>
    isImmediate(form, index) ? `${operands[index]}` : registerNames[operands[index]],
  );
}

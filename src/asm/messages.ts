// What the assembler says about its input. Each of these ends the statement at fault, which supplies the position.

import type { Form } from '../isa/forms';
import { type Diagnostic, error, Refusal } from '../source/diagnostic';
import { didYouMean } from '../source/nearest';

const refusal = (code: string, message: string, help?: string): Refusal =>
  new Refusal(error(code, undefined, message, { help }));

const syntax = (message: string, help?: string): Refusal => refusal('assembly-syntax', message, help);
const unsupported = (message: string, help?: string): Refusal => refusal('assembly-unsupported', message, help);
const operand = (message: string, help?: string): Refusal => refusal('assembly-operand', message, help);
const symbol = (message: string, help?: string): Refusal => refusal('assembly-symbol', message, help);
const section = (message: string, help?: string): Refusal => refusal('assembly-section', message, help);

export const unterminated = (what: string): Refusal => syntax(`this ${what} has no end`);
export const malformedNumber = (text: string): Refusal => syntax(`'${text}' is not a number`);
export const expected = (what: string, found: string): Refusal =>
  syntax(`expected ${what}, but found ${found ? `'${found}'` : 'the end of the statement'}`);
export const nestedTooDeeply = (limit: number): Refusal => syntax(`this expression is nested more than ${limit} deep`);
export const unknownInstruction = (name: string, nearest: string | undefined): Refusal =>
  syntax(`'${name}' is not an XS1 instruction`, didYouMean(nearest));
export const unknownDirective = (name: string, nearest: string | undefined): Refusal =>
  syntax(`'${name}' is not a directive`, didYouMean(nearest));
export const directiveUsage = (name: string, usage: string): Refusal =>
  syntax(`wrong operands for '${name}'`, `write ${name} ${usage}`.trimEnd());

export const wrongOperands = (mnemonic: string, forms: readonly Form[]): Refusal =>
  operand(
    `wrong operands for '${mnemonic}'`,
    `write ${forms.map(({ syntax }) => `'${syntax.replace(/U/, 'n').toLowerCase()}'`).join(' or ')}, where n is a number and other single letters are registers`,
  );

export function immediateOutOfRange(form: Form, value: number): Refusal {
  const allowed = form.bitp ? '1 to 8, 16, 24 or 32' : `0 to ${form.maxImmediate}`;
  const help =
    form.name === 'LDC' ? "put the number in the constant pool and load it with 'ldw d, cp[name]'" : undefined;
  return operand(`${value} is out of range for '${form.syntax.split(' ')[0]}', which takes ${allowed}`, help);
}
export const valueTooLarge = (value: number, bytes: number): Refusal =>
  operand(`${value} does not fit in ${8 * bytes} bits`);
export const divisionByZero = (): Refusal => operand('this expression divides by zero');
export const notConstant = (name: string): Refusal => operand(`'${name}' needs a constant that is known at this point`);
export const countOutOfRange = (name: string, value: number): Refusal =>
  operand(`${value} is out of range for '${name}'`);
export const badAlignment = (value: number, limit: number): Refusal =>
  operand(`an alignment must be a power of two up to ${limit}, but this is ${value}`);
export const needsSymbol = (): Refusal => operand("the operand of '$D' must be a symbol");
export const tooManyTargets = (limit: number): Refusal =>
  operand(`a '.jmptable' holds at most ${limit} labels`, "use '.jmptable32', and double the index");
export const unknownFile = (number: number): Refusal => operand(`no '.file' directive has declared file ${number}`);
export const fileRedeclared = (number: number): Refusal => operand(`file ${number} already has another name`);

export const laterChip = (what: string): Refusal =>
  unsupported(`${what} belongs to xCORE-200, and XS1 does not have it`);
export const overlays = (name: string): Refusal => unsupported(`overlays are not supported ('${name}')`);
export const assemblerMacros = (name: string): Refusal =>
  unsupported(`'${name}' is not supported`, 'name the file .S and use the C preprocessor');
export const alignmentFill = (): Refusal => unsupported('an alignment cannot have a fill value other than 0');
export const numberedLabel = (): Refusal =>
  unsupported('numbered labels are not supported', "give the label a name that starts with '.L'");
export const architecturalOrder = (name: string): Refusal =>
  unsupported(`'${name}' is not supported in the architectural syntax`, "write it under '.syntax default'");

export const redefined = (name: string): Refusal => symbol(`'${name}' is already defined`);
export const undefinedLabel = (name: string): Diagnostic =>
  symbol(`the local label '${name}' is not defined`).diagnostic;
export const cyclicDefinition = (name: string): Refusal => symbol(`'${name}' is defined in terms of itself`);

export const unknownSectionFlag = (flag: string): Refusal =>
  section(`'${flag}' is not a section flag`, 'the flags are a, c, d, w, x, M and S');
export const sectionChanged = (name: string): Refusal =>
  section(`section ${name} was first declared with another type or other flags`);
export const reservedSection = (name: string): Refusal =>
  section(`section ${name} is written by the assembler, and can hold only labels`);
export const nothingToPop = (): Refusal => section("there is no '.pushsection' to return from");
export const dataInZeroSection = (name: string): Refusal => section(`section ${name} can hold only zeros`);
export const oddInstruction = (): Refusal =>
  section('this instruction is at an odd address', "put '.align 2' before it and its label");
export const blocksOverlap = (open: string): Refusal =>
  section(`the elimination block '${open}' is still open`, `close it first with '.cc_bottom ${open}'`);
export const blockNotOpen = (name: string): Refusal => section(`there is no '.cc_top ${name}' open in this section`);
export const blockNotClosed = (name: string): Diagnostic =>
  section(`the elimination block '${name}' has no '.cc_bottom'`).diagnostic;
export const objectTooLarge = (megabytes: number): Refusal =>
  section(`this makes the object larger than the limit of ${megabytes} MiB`, 'a tile has 64 KiB of memory');
export const tooManySections = (limit: number): Refusal => section(`an object can have at most ${limit} sections`);
export const tooManyInstructions = (limit: number): Refusal =>
  refusal('limit', `a file can have at most ${limit} instructions`, 'a tile has 64 KiB of memory');

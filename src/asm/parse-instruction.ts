// Matches an instruction's tokens against the syntax column of the instruction table.
//
// A mnemonic is the usual one (`ldw`), an architectural name (`LDWSP`), or a name and a format (`LDWSP_lru6`), in either
// case. After the last two the operands may also be a plain list, in the order in which the usual syntax writes them.

import { type Form, forms } from '../isa/forms';
import { isImmediate } from '../isa/print';
import { registerNames } from '../isa/registers';
import type { Opcode } from '../isa/table';
import type { Location } from '../source/diagnostic';
import { nearestNames } from '../source/nearest';
import { architecturalOrder, laterChip, unknownInstruction, wrongOperands } from './messages';
import type { Cursor } from './parse-expression';
import type { Expression, InstructionStatement } from './statement';

interface Pattern {
  readonly form: Form;
  /** Literal tokens, capital letters for operands, and `-U` for a negated immediate. */
  readonly parts: readonly string[];
}

// prettier-ignore
const laterMnemonics = new Set([
  'ldd', 'std', 'dualentsp', 'crc32_inc', 'crcn', 'lextract', 'linsert', 'lsats', 'unzip', 'zip', 'xor4', 'elate', 'gettime',
]);

/** The architecture manual lists the operands of these in an order of its own. */
const reordered = new Set<Opcode>(['LADD', 'LSUB', 'LDIVU', 'CRC8', 'TSETR']);

const usual = (form: Form): Pattern => ({ form, parts: form.syntax.match(/-U|\w+|\S/g)!.slice(1) });

function plainList(form: Form): Pattern {
  return { form, parts: form.fields.flatMap((_, index) => [',', isImmediate(form, index) ? 'U' : 'R']).slice(1) };
}

/** Only an address can be a symbol that is spelt like a register. */
const takesAddress = ({ direction, syntax }: Form): boolean => direction !== 0 || /[cd]p\[U/.test(syntax);

function immediate(cursor: Cursor, form: Form, negated: boolean): Expression | undefined {
  if (negated && !cursor.accept('-')) return undefined;
  const start = cursor.index;
  if (cursor.atEnd) return undefined;
  const value = negated ? cursor.unary() : cursor.expression();
  const namesRegister = cursor.tokens.slice(start, cursor.index).some(({ text }) => registerNames.includes(text));
  return namesRegister && !takesAddress(form) ? undefined : value;
}

function match(cursor: Cursor, { form, parts }: Pattern): Expression[] | undefined {
  const operands: Expression[] = [];
  for (const part of parts) {
    if (part === 'U' || part === '-U') {
      const value = immediate(cursor, form, part === '-U');
      if (value === undefined) return undefined;
      operands.push(value);
      continue;
    }
    const text = cursor.token.text.toLowerCase();
    if (part >= 'A' && part <= 'Z') {
      const register = registerNames.indexOf(text);
      if (register < 0 || register > form.maxRegister) return undefined;
      operands.push(register);
    } else if (text !== part) return undefined;
    cursor.index++;
  }
  return cursor.atEnd ? operands : undefined;
}

export class InstructionParser {
  architectural = false;
  private readonly byMnemonic = new Map<string, Pattern[]>();

  constructor() {
    // An immediate would also match what a register or a negated immediate does, so it is tried last.
    const rank = ({ hasImmediate, syntax }: Form): number => (!hasImmediate ? 0 : syntax.includes('-U') ? 1 : 2);
    for (const form of Object.values(forms).sort((a, b) => rank(a) - rank(b))) {
      const [mnemonic] = form.syntax.split(' ');
      this.byMnemonic.set(mnemonic, [...(this.byMnemonic.get(mnemonic) ?? []), usual(form)]);
    }
    this.byMnemonic.set('mov', [{ form: { ...forms.ADDI, syntax: 'mov D, S' }, parts: ['D', ',', 'S'] }]);
    this.byMnemonic.set('nop', [{ form: { ...forms.ADDI, syntax: 'nop' }, parts: [] }]);
  }

  /** The name of a register form also stands for its immediate form, as in `ADD_2rus`. */
  private namedForms(name: string, format: string | undefined): Form[] {
    const named = [name, `${name}I`].flatMap((each) => (Object.hasOwn(forms, each) ? [forms[each as Opcode]] : []));
    if (format === undefined) return named;
    return named
      .flatMap((form) => [form, form.long ?? []].flat())
      .filter((form) => form.format === format.replace('r2r', '2r'));
  }

  private patternsFor(written: string): readonly Pattern[] {
    const mnemonic = written.toLowerCase();
    const usualPatterns = this.byMnemonic.get(mnemonic) ?? [];
    if (usualPatterns.length && !this.architectural) return usualPatterns;
    if (laterMnemonics.has(mnemonic)) throw laterChip(`the instruction '${written}'`);
    const [name, format, ...rest] = mnemonic.split('_');
    const named = rest.length ? [] : this.namedForms(name.toUpperCase(), format);
    const patterns = [...usualPatterns, ...named.flatMap((form) => [usual(form), plainList(form)])];
    if (!patterns.length) throw unknownInstruction(written, nearestNames(mnemonic, this.byMnemonic.keys())[0]);
    return patterns;
  }

  parse(cursor: Cursor, at: Location): InstructionStatement {
    const written = cursor.token.text;
    const patterns = this.patternsFor(written);
    const start = cursor.index + 1;
    for (const pattern of patterns) {
      cursor.index = start;
      const operands = match(cursor, pattern);
      if (!operands) continue;
      const { form } = pattern;
      if (this.architectural && reordered.has(form.name) && !pattern.parts.includes('['))
        throw architecturalOrder(written);
      while (operands.length < form.fields.length) operands.push(0);
      return {
        kind: 'instruction',
        name: form.name,
        operands,
        format: written.includes('_') ? form.format : undefined,
        at,
      };
    }
    cursor.index = start;
    throw wrongOperands(written, [...new Set(patterns.map(({ form }) => form))]);
  }
}

// Encodes instruction statements. A constant operand picks the shortest form that holds it. Any other operand gets the
// short form and a relocation, and the linker adds a prefix if it must.

import { encode } from '../isa/encode';
import { backwardTwins, type Form, forms, immediateFits } from '../isa/forms';
import { R11 } from '../isa/registers';
import type { Opcode } from '../isa/table';
import { type Base, type RelocationType, relocationType, TABLE_ENTRY } from '../object/relocations';
import type { Context } from './context';
import { immediateOutOfRange } from './messages';
import type { InstructionStatement } from './statement';

const negations: Partial<Record<Opcode, Opcode>> = { ...backwardTwins, LDAWFI: 'LDAWBI' };

// prettier-ignore
const pools: Partial<Record<Opcode, Base>> = {
  LDWDP: 'dp', STWDP: 'dp', LDAWDP: 'dp', LDWCP: 'cp', LDWCPL: 'cp', LDAWCP: 'cp', BLACP: 'cp',
};

function relocationFor(form: Form, fixed: boolean): RelocationType {
  const base = form.direction ? 'pc' : (pools[form.name] ?? 'zero');
  const field = form.format.endsWith('u6') ? 'u6' : form.format.endsWith('u10') ? 'u10' : 'small';
  return relocationType(base, field, form.size, fixed || field === 'small' ? undefined : 'prefix');
}

export function emitInstruction(context: Context, statement: InstructionStatement): void {
  let { name, operands } = statement;
  const { format } = statement;
  // r11 has a form of its own for the constant pool, which reaches further.
  if (name === 'LDWCP' && operands[0] === R11 && !format) [name, operands] = ['LDWCPL', operands.slice(1)];
  const followsTable = context.inJumpTable;
  context.inJumpTable = name === 'BRU';
  const fields = operands.slice() as number[];
  if (!forms[name].hasImmediate) return void context.code(encode(forms[name], fields), forms[name].size);

  const last = operands.length - 1;
  const { symbol, addend } = context.symbols.evaluate(operands[last]);
  const negation = !symbol && addend < 0 ? negations[name] : undefined;
  let form = forms[negation ?? name];
  fields[last] = symbol ? Number(form.bitp) : negation ? -addend : addend;
  if (form.long && (format ? format === form.long.format : !immediateFits(form, fields[last]))) form = form.long;
  if (!immediateFits(form, fields[last])) throw immediateOutOfRange(form, addend);
  const offset = context.code(encode(form, fields), form.size);
  if (!symbol) return;
  // A `bu` in a run after `bru` is reached by its index, so it must not grow in place.
  context.inJumpTable = followsTable && name === 'BRFU' && !format;
  context.relocate(
    offset,
    context.inJumpTable ? TABLE_ENTRY : relocationFor(form, format !== undefined),
    symbol,
    addend,
  );
}

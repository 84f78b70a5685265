// Directives that put bytes in a section, or choose the section.

import { encode } from '../../isa/encode';
import { forms } from '../../isa/forms';
import { isPowerOfTwo, Writer } from '../../object/bytes';
import { SHF_ALLOC, SHF_CP, SHF_DP, SHF_EXECINSTR, SHF_MERGE, SHF_STRINGS, SHF_WRITE } from '../../object/elf';
import { MAX_ALIGNMENT } from '../../object/model';
import { type RelocationType, relocationType, SLEB, TABLE_ENTRY, ULEB } from '../../object/relocations';
import type { Context } from '../context';
import * as messages from '../messages';
import type { Attributes } from '../sections';
import type { Directives, Handler, Operands } from './operands';

const MAX_SHORT_TABLE = 32;

/** `G` names a group of sections; their symbols are weak, which is all that the linker needs. */
// prettier-ignore
const flagLetters: Partial<Record<string, number>> = {
  a: SHF_ALLOC, c: SHF_CP | SHF_ALLOC, d: SHF_DP | SHF_ALLOC, w: SHF_WRITE, x: SHF_EXECINSTR | SHF_ALLOC, M: SHF_MERGE,
  S: SHF_STRINGS, G: 0,
};

function attributes(operands: Operands): Attributes {
  let flags = 0;
  for (const letter of operands.string()) {
    const flag = flagLetters[letter];
    if (flag === undefined) throw messages.unknownSectionFlag(letter);
    flags |= flag;
  }
  const type = operands.done
    ? undefined
    : operands.keyword('@progbits', '@nobits', '@note', '@init_array', '@fini_array');
  const entrySize = flags & SHF_MERGE && !operands.done ? operands.count() : undefined;
  operands.skipRest();
  return { flags, zeroed: type && type === '@nobits', entrySize };
}

const section: Handler = (operands, context) =>
  context.switchTo(context.sections.named(operands.name(), operands.done ? undefined : attributes(operands)));

const pushSection: Handler = (operands, context) => {
  context.sections.push();
  section(operands, context);
};

const enter =
  (name: string): Handler =>
  (_, context) =>
    context.switchTo(context.sections.named(name));

const numbers =
  (size: number): Handler =>
  (operands, context) => {
    const type = relocationType('zero', 'data', size);
    operands.each(() => context.data(type, operands.value()));
  };

const leb =
  (type: RelocationType): Handler =>
  (operands, context) =>
    operands.each(() => {
      const value = operands.value();
      if (value.symbol) return context.data(type, value);
      const bytes = (type === ULEB ? new Writer().uleb(value.addend) : new Writer().sleb(value.addend)).bytes();
      context.sections.current.extend(bytes.length).append(bytes);
    });

const strings =
  (ending: string): Handler =>
  (operands, { sections }) =>
    operands.each(() => {
      const text = operands.string() + ending;
      sections.current.extend(text.length).text(text);
    });

const space: Handler = (operands, { sections }) => {
  const count = operands.count();
  sections.current.fill(count, operands.done ? 0 : operands.constant() & 0xff);
};

export function checkedAlignment(bytes: number): number {
  if (!isPowerOfTwo(bytes) || bytes > MAX_ALIGNMENT) throw messages.badAlignment(bytes, MAX_ALIGNMENT);
  return bytes;
}

/** Code is padded with no-ops, and data with zeros. The linker does that too, so no other fill can be honoured. */
function align(operands: Operands, { sections }: Context, bytes: number): void {
  if (!operands.done && operands.constant()) throw messages.alignmentFill();
  operands.skipRest();
  sections.current.align(checkedAlignment(bytes));
}

const jumpTable =
  (long: boolean): Handler =>
  (operands, context) => {
    const targets = operands.each(() => operands.symbol());
    if (!long && targets.length > MAX_SHORT_TABLE) throw messages.tooManyTargets(MAX_SHORT_TABLE);
    const [form, type] = long ? [forms.BRFU.long!, relocationType('pc', 'u6', 4)] : [forms.BRFU, TABLE_ENTRY];
    for (const target of targets) context.relocate(context.code(encode(form, [0]), form.size), type, target, 0);
    context.inJumpTable = false;
  };

const VALUES = 'value, ...';
const SECTION = 'name[, "flags"[, @progbits or @nobits[, entry size]]]';

export const dataDirectives: Directives = {
  '.section': [SECTION, section],
  '.pushsection': [SECTION, pushSection],
  '.popsection': ['', (_, context) => context.switchTo(context.sections.pop())],
  '.text': ['', enter('.text')],
  '.data': ['', enter('.dp.data')],
  '.bss': ['', enter('.dp.bss')],
  '.cc_top': [
    'name[, predicate]',
    (operands, { sections, at }) =>
      sections.current.top(operands.name(), operands.done ? undefined : operands.symbol(), at),
  ],
  '.cc_bottom': [
    'name',
    (operands, context) => {
      context.placeMarks();
      context.sections.current.bottom(operands.name());
    },
  ],
  '.align': ['bytes', (operands, context) => align(operands, context, operands.done ? 1 : operands.constant() || 1)],
  '.balign': ['bytes', (operands, context) => align(operands, context, operands.constant())],
  '.p2align': ['power', (operands, context) => align(operands, context, 2 ** operands.constant())],
  '.byte': [VALUES, numbers(1)],
  '.short': [VALUES, numbers(2)],
  '.int': [VALUES, numbers(4)],
  '.long': [VALUES, numbers(4)],
  '.word': [VALUES, numbers(4)],
  '.uleb128': [VALUES, leb(ULEB)],
  '.sleb128': [VALUES, leb(SLEB)],
  '.ascii': ['"text", ...', strings('')],
  '.asciiz': ['"text", ...', strings('\0')],
  '.asciz': ['"text", ...', strings('\0')],
  '.string': ['"text", ...', strings('\0')],
  '.space': ['count[, byte]', space],
  '.skip': ['count[, byte]', space],
  '.zero': ['count[, byte]', space],
  '.jmptable': ['label, ...', jumpTable(false)],
  '.jmptable32': ['label, ...', jumpTable(true)],
};

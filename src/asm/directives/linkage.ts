// Directives that define and describe symbols, and those that state facts for the linker to check.

import type { Binding } from '../../object/elf';
import type { FactKind, Operand } from '../../object/model';
import type { Context } from '../context';
import { checkedAlignment } from './data';
import type { Directives, Handler, Operands } from './operands';

/** `.extern` changes nothing, since a symbol without a definition is external anyway. Weakness sticks. */
const visibility =
  (binding?: Binding): Handler =>
  (operands) => {
    do {
      const symbol = operands.symbol();
      if (binding && symbol.binding !== 'weak') symbol.binding = binding;
      if (operands.atString) symbol.typeString = operands.string();
    } while (!operands.done);
  };

const set: Handler = (operands, { symbols }) => symbols.set(operands.name(), operands.done ? 0 : operands.expression());

const reduce =
  (operator: 'max_reduce' | 'sum_reduce'): Handler =>
  (operands, { symbols }) => {
    const symbol = symbols.fresh(operands.name());
    symbol.formula = { operator, operands: [operands.symbol(), symbols.operand(operands.value())] };
    symbol.absolute = true;
  };

/** A common symbol is a weak definition of zeros. Of several, the linker takes the largest. */
const common =
  (binding: Binding): Handler =>
  (operands, { symbols, sections, at }) => {
    const symbol = symbols.fresh(operands.name());
    const size = operands.count();
    const alignment = operands.done ? 4 : checkedAlignment(operands.constant());
    const section = sections.named('.dp.bss.common');
    section.align(Math.max(alignment, 4));
    section.top(symbol.name, undefined, at);
    section.placeLabel(symbol);
    try {
      section.fill(size, 0);
    } finally {
      section.bottom(symbol.name);
    }
    Object.assign(symbol, { size, type: 'object', binding: symbols.declaredLocal.has(symbol) ? 'local' : binding });
  };

const local: Handler = (operands, { symbols }) => {
  const symbol = operands.symbol();
  symbol.binding = 'local';
  symbols.declaredLocal.add(symbol);
  if (operands.atString) symbol.typeString = operands.string();
};

const fact =
  (kind: FactKind, take: (operands: Operands, context: Context) => Operand[]): Handler =>
  (operands, context) =>
    context.file.facts.push({ file: context.file, kind, operands: take(operands, context) });

const value = (operands: Operands, { symbols }: Context): Operand => symbols.operand(operands.value());

const anyOperand = (operands: Operands, context: Context): Operand =>
  operands.atString ? operands.string() : operands.atName ? operands.symbol() : value(operands, context);

function access(kind: FactKind): Directives[string] {
  const take = (operands: Operands): Operand[] => {
    const [subject, object] = [operands.symbol(), operands.symbol()];
    const range = operands.atString ? [] : [operands.constant(), operands.constant()];
    return [subject, object, operands.string(), ...range];
  };
  return ['function, variable[, offset, size], "message"', fact(kind, take)];
}

const TYPED = 'symbol[, "type string"]';

export const linkageDirectives: Directives = {
  '.globl': [TYPED, visibility('global')],
  '.global': [TYPED, visibility('global')],
  '.extern': [TYPED, visibility()],
  '.weak': ['symbol', visibility('weak')],
  '.locl': [TYPED, local],
  '.local': [TYPED, local],
  '.typestring': ['symbol, "type string"', (operands) => (operands.symbol().typeString = operands.string())],
  '.type': [
    'symbol, @function or @object',
    (operands) =>
      (operands.symbol().type = operands.keyword('@function', '@object') === '@function' ? 'function' : 'object'),
  ],
  '.size': ['symbol, bytes', (operands, { sizes }) => sizes.set(operands.symbol(), operands.value())],
  '.set': ['symbol, value', set],
  '.linkset': ['symbol, value', set],
  '.equ': ['symbol, value', set],
  '.comm': ['symbol, bytes[, alignment]', common('weak')],
  '.lcomm': ['symbol, bytes[, alignment]', common('local')],
  '.max_reduce': ['symbol, set, first value', reduce('max_reduce')],
  '.sum_reduce': ['symbol, set, first value', reduce('sum_reduce')],
  '.add_to_set': [
    'set, value[, predicate]',
    fact('add_to_set', (operands, context) => [
      operands.symbol(),
      value(operands, context),
      ...(operands.done ? [] : [operands.symbol()]),
    ]),
  ],
  '.assert': [
    '0 or 1, symbol, "message"',
    fact('assert', (operands, context) => [operands.count(1), value(operands, context), operands.string()]),
  ],
  '.call': [
    'caller, callee',
    fact('call', (operands) => [operands.symbol(), operands.symbol(), ...operands.each(() => operands.string())]),
  ],
  '.par': [
    'function, function, "message"',
    fact('par', (operands) => [operands.symbol(), operands.symbol(), operands.string()]),
  ],
  '.globread': access('globread'),
  '.globwrite': access('globwrite'),
  '.parwrite': access('parwrite'),
  '.globpassesref': access('globpassesref'),
  '.globalresource': [
    'identifier, "name"[, "tile"]',
    fact('globalresource', (operands, context) => [
      value(operands, context),
      operands.string(),
      ...operands.each(() => operands.string()),
    ]),
  ],
  '.parbranch': [
    'function, branch, "place of the par", "place of the branch"[, "name"[, "sharing"]]',
    fact('parbranch', (operands) => [
      operands.symbol(),
      operands.symbol(),
      operands.string(),
      operands.string(),
      ...operands.each(() => operands.string()),
    ]),
  ],
  '.declared': ['symbol, "place"', fact('declared', (operands) => [operands.symbol(), operands.string()])],
  '.fact': [
    'symbol, "kind", ...',
    fact('fact', (operands, context) => [
      operands.symbol(),
      operands.string(),
      ...operands.each(() => anyOperand(operands, context)),
    ]),
  ],
};

// Completes an object once every label is known: aliases, sizes, differences of labels, the line table, and the list of
// symbols. Fields that the linker will fill get the value that they have in the unlinked object, for those who read it.

import { SHF_ALLOC } from '../object/elf';
import { LINE_SECTION, lineHeader, writeLineUnit } from '../object/line-table';
import { isDefined, newSymbol, type ObjectSymbol, type Operand, type Piece, type Relocation } from '../object/model';
import { apply, isArithmetic } from '../object/operators';
import { patch, WORD } from '../object/relocations';
import type { Context } from './context';
import { fixedDistance } from './symbols';

const MAX_ESTIMATE_DEPTH = 8;

/** A symbol's value if nothing were moved, with 0 for what is unknown. */
function estimate(operand: ObjectSymbol | number, depth = 0): number {
  if (typeof operand === 'number') return operand;
  const { formula } = operand;
  if (!formula || !isArithmetic(formula.operator) || depth === MAX_ESTIMATE_DEPTH) return operand.value;
  return (
    apply(
      formula.operator,
      formula.operands.map((each) => estimate(each, depth + 1)),
    ) ?? 0
  );
}

/** `.set a, b` makes `a` another label for the place of `b`. */
function resolveAlias(symbol: ObjectSymbol): void {
  const [target, addend] = symbol.formula!.operands;
  if (symbol.formula!.operator !== '+' || addend !== 0 || typeof target === 'number' || !target.piece) return;
  Object.assign(symbol, { piece: target.piece, value: target.value, absolute: false, formula: undefined });
  symbol.size ||= target.size;
  if (symbol.type === 'none') symbol.type = target.type;
}

function difference({ formula, name }: ObjectSymbol): number | undefined {
  if (name || formula?.operator !== '-') return undefined;
  const [to, from] = formula.operands;
  return typeof to === 'object' && typeof from === 'object' ? fixedDistance(from, to) : undefined;
}

/** Tells whether the linker still has work to do. */
function settle({ section }: Piece, { offset, type, symbol, addend }: Relocation): boolean {
  if (type.base === 'pc') {
    if (symbol.piece?.section === section)
      patch(section.bytes, offset, type, type.size, (symbol.value + addend - offset - type.size) >> 1);
    return true;
  }
  if (type.base !== 'zero') return true;
  const distance = difference(symbol);
  if (distance !== undefined && patch(section.bytes, offset, type, type.size, distance + addend)) return false;
  if (!(section.flags & SHF_ALLOC)) patch(section.bytes, offset, type, type.size, estimate(symbol) + addend);
  return true;
}

function writeLineTable({ sections, file, lineFiles, directory }: Context): void {
  const described = [...sections.all.values()].filter(({ rows }) => rows.length);
  if (!described.length && !sections.all.has(LINE_SECTION)) return;
  const sequences = described.map(({ rows, offset }) => ({ rows, end: offset }));
  const { bytes, addressFields } = writeLineUnit(lineHeader(lineFiles, directory), sequences);
  const { section, piece } = sections.named(LINE_SECTION);
  section.bytes = bytes;
  piece.end = bytes.length;
  described.forEach((code, index) => {
    const symbol: ObjectSymbol = { ...newSymbol(file, ''), type: 'section', piece: code.section.pieces[0] };
    piece.relocations.push({ offset: addressFields[index], type: WORD, symbol, addend: code.rows[0].address });
  });
}

/** Every symbol that is named for others to see, or that something in the object refers to. */
function usedSymbols({ file, symbols }: Context): ObjectSymbol[] {
  const used = new Set<ObjectSymbol>();
  const use = (operand: Operand | undefined): void => void (typeof operand === 'object' && used.add(operand));
  for (const symbol of symbols.named.values()) {
    const isDeclared = symbol.binding !== 'local' || symbol.typeString !== undefined;
    if (isDeclared || (isDefined(symbol) && !symbol.name.startsWith('.L'))) used.add(symbol);
  }
  for (const { pieces } of file.sections) {
    for (const { block, relocations } of pieces) {
      use(block?.predicate);
      for (const { symbol } of relocations) used.add(symbol);
    }
  }
  for (const { operands } of file.facts) operands.forEach(use);
  for (const { targets } of file.marks) targets.forEach(use);
  for (const symbol of used) {
    symbol.formula?.operands.forEach(use);
    if (!isDefined(symbol) && symbol.binding === 'local') symbol.binding = 'global';
  }
  return [...used];
}

export function finish(context: Context): void {
  const { sections, symbols, sizes, file } = context;
  context.placeMarks();
  for (const [symbol, { symbol: base, addend }] of sizes) symbol.size = (estimate(base ?? 0) + addend) >>> 0;
  for (const symbol of symbols.named.values()) if (symbol.formula) resolveAlias(symbol);
  for (const { section, writer } of sections.all.values()) {
    section.bytes = writer.bytes();
    for (const piece of section.pieces)
      if (piece.relocations.length)
        piece.relocations = piece.relocations.filter((relocation) => settle(piece, relocation));
  }
  writeLineTable(context);
  // A section's name stands for its start.
  for (const { name, pieces } of file.sections) {
    const symbol = symbols.named.get(name);
    if (symbol && !isDefined(symbol)) symbol.piece = pieces[0];
  }
  file.symbols = usedSymbols(context);
}

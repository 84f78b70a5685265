// The numbers and names by which an object's tables are stored. `docs/file-formats.md` describes their layout.

import type { FactKind } from './model';
import type { Operator } from './operators';

export const SHT_EXPR = 20;
export const SHT_TYPEINFO = 0x70000001;
/** Relocations of sections that are not loaded. DWARF readers know no XCore relocation, and would warn of each. */
export const SHT_DEBUG_RELA = 0x70000002;
export const SHT_LAYOUT = 0x70000003;

export const NOTES_SECTION = '.xmosnote';
export const NOTE_OWNER = 'XMOS\0';

export const CONSTANT_OPERAND = 0;
export const SYMBOL_OPERAND = 1;
export const STRING_OPERAND = 2;

/** Operation numbers in `.expr`. Those below 64 are the ABI's. */
// prettier-ignore
export const operatorNumbers: Readonly<Record<Operator, number>> = {
  '+': 1, $M: 2, '*': 3, '-': 4, $A: 6, '<': 7, '>': 8, '<=': 9, '>=': 10,
  '/': 64, '%': 65, '<<': 66, '>>': 67, '&': 68, '|': 69, '^': 70, '&&': 71, '||': 72, '==': 73, '!=': 74, '?': 75, $D: 76,
  max_reduce: 77, sum_reduce: 78,
};

/**
 * For each kind of fact, its operation number and the fields of the entry that hold its first operands: 0 is the
 * result, 1 to 3 the operands. Each further operand has an entry of its own, with operation `MORE`.
 */
export const factLayouts: Readonly<Record<FactKind, readonly [number: number, fields: readonly number[]]>> = {
  assert: [5, [3, 2, 1]],
  call: [12, [0, 1]],
  globpassesref: [13, [0, 1, 2]],
  globread: [15, [0, 1, 2]],
  globwrite: [16, [0, 1, 2]],
  par: [25, [0, 1, 2]],
  parwrite: [96, [0, 1, 2]],
  add_to_set: [97, [0, 1]],
  globalresource: [98, [1, 2]],
  parbranch: [99, [0, 1, 2, 3]],
  fact: [100, [0, 1]],
  declared: [101, [0, 1]],
};

export const MORE = 127;

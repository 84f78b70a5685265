// Scalar replacement: a slot that is only accessed at constant offsets becomes SSA values.
//
// Each word of the slot is one variable, or two or four if it is only ever accessed in halves or bytes. Short copies
// are written out as loads and stores first, so that structs passed and assigned by value dissolve too.

import type { AnyNode, Instruction, NodeOf, Value } from '../../ir/ir';
import { forEachNode, Replacements } from '../../ir/uses';
import { SsaVariables } from '../../ir/variables';
import type { SsaVariable } from '../../ir/variables';
import { Builder, nativeAccess } from '../builder';
import { completeSsa } from '../flow/complete-ssa';
import { lowMask } from '../scalar/bits';
import type { Unit } from '../unit';
import { baseOf } from './address-uses';
import type { MemoryAccess } from './aliases';

type Transfer = NodeOf<'copy' | 'clear'>;

const largestSlot = 128;
const mostPiecesOfSlot = 12;

const isTransfer = (node: AnyNode): node is Transfer => node.op === 'copy' || node.op === 'clear';
const pieceWidth = ({ data }: Transfer): 1 | 2 | 4 => (data >= 4 ? 4 : data === 2 ? 2 : 1);

function pieceCount(node: Transfer): number {
  const size = node.args[node.args.length - 1];
  return size.op === 'constant' && size.data % pieceWidth(node) === 0 ? (size.data >>> 0) / pieceWidth(node) : Infinity;
}

/** The distance of an address from its base, or NaN. */
function constantOffset({ op, args }: Value): number {
  if (op !== 'offset') return 0;
  return args[1].op === 'constant' && args[0].op !== 'offset' ? args[1].data : NaN;
}

function promotableSlots({ fn }: Unit): Set<Value> {
  const slots = new Set<Value>();
  for (const leaf of fn.leaves.values())
    if (leaf.op === 'slot' && leaf.data.size <= largestSlot && leaf.data.linkWords === undefined) slots.add(leaf);
  if (!slots.size) return slots;
  const fits = (address: Value, width: number, count: number, size: number): boolean => {
    const start = constantOffset(address);
    return start >= 0 && start % width === 0 && count <= mostPiecesOfSlot && start + width * count <= size;
  };
  forEachNode(fn, (node) => {
    node.args.forEach((operand, index) => {
      const base = baseOf(operand);
      if (base.op !== 'slot' || (node.op === 'offset' && index === 0)) return;
      const isPlain =
        node.op === 'load' || node.op === 'store'
          ? index === 0 && node.data.mode !== 'volatile' && fits(operand, node.data.width, 1, base.data.size)
          : isTransfer(node) && fits(operand, pieceWidth(node), pieceCount(node), base.data.size);
      if (!isPlain) slots.delete(base);
    });
  });
  return slots;
}

function writeOutTransfers(unit: Unit, slots: ReadonlySet<Value>): boolean {
  const mostPieces = unit.forSpeed ? 4 : 2;
  const isShort = (node: Instruction): node is Transfer =>
    isTransfer(node) && (pieceCount(node) <= mostPieces || node.args.some((operand) => slots.has(baseOf(operand))));
  let changed = false;
  for (const block of unit.fn.blocks) {
    if (!block.instructions.some(isShort)) continue;
    changed = true;
    const build = new Builder(unit.fn, block);
    for (const node of build.refill(block)) {
      if (!isShort(node)) {
        build.append(node);
        continue;
      }
      build.span = node.span;
      const access = nativeAccess(pieceWidth(node));
      for (let piece = 0; piece < pieceCount(node); piece++) {
        const at = (address: Value): Value => build.offset(address, piece * access.width);
        const value = node.op === 'copy' ? build.emit('load', [at(node.args[1])], access) : build.value(0);
        build.emit('store', [at(node.args[0]), value], access);
      }
    }
  }
  return changed;
}

interface Layout {
  /** By word: the one width at which it is accessed, or else 4. */
  readonly widths: number[];
  /** By offset. */
  readonly variables: SsaVariable[];
}

export function promoteSlots(unit: Unit): boolean {
  const { fn } = unit;
  const slots = promotableSlots(unit);
  const changed = writeOutTransfers(unit, slots);
  if (!slots.size) return changed;

  const isPromoted = (node: AnyNode): node is MemoryAccess =>
    (node.op === 'load' || node.op === 'store') && slots.has(baseOf(node.args[0]));
  const layouts = new Map(Array.from(slots, (slot): [Value, Layout] => [slot, { widths: [], variables: [] }]));
  forEachNode(fn, (node) => {
    if (!isPromoted(node)) return;
    const { widths } = layouts.get(baseOf(node.args[0]))!;
    const word = constantOffset(node.args[0]) >> 2;
    widths[word] = (widths[word] ?? node.data.width) === node.data.width ? node.data.width : 4;
  });

  const ssa = new SsaVariables(fn);
  const replacements = new Replacements(fn);
  const build = new Builder(fn, fn.blocks[0]);
  const promote = (node: MemoryAccess): void => {
    const { widths, variables } = layouts.get(baseOf(node.args[0]))!;
    const offset = constantOffset(node.args[0]);
    const width = widths[offset >> 2];
    const variable = (variables[offset - (offset % width)] ??= new Map());
    const shift = 8 * (offset % width);
    build.span = node.span;
    if (node.op === 'load') {
      const part = build.binary('shr', ssa.read(variable, build.block), shift);
      return replacements.set(node, build.extend(part, node.data));
    }
    let value = replacements.resolve(node.args[1]);
    if (node.data.width < width) {
      const mask = lowMask(8 * node.data.width);
      const rest = ssa.read(variable, build.block);
      value = build.binary('shl', build.binary('and', value, mask), shift);
      if (rest.op !== 'undefined') value = build.binary('or', build.binary('and', rest, ~(mask << shift)), value);
    }
    variable.set(build.block, value);
  };
  for (const block of unit.dominators().order) {
    for (const node of build.refill(block)) {
      if (isPromoted(node)) promote(node);
      else build.append(node);
    }
  }
  completeSsa(fn, ssa, replacements);
  return true;
}

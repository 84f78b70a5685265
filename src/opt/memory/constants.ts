// Reads, at compile time, the data that never changes.

import type { Access, Global, Value } from '../../ir/ir';
import { symbol } from '../../ir/nodes';
import { binaryOperations } from '../../ir/operations';
import type { Builder } from '../builder';
import type { Program } from '../program';
import { immediate } from '../scalar/bits';
import type { Unit } from '../unit';
import { baseOf, Use } from './address-uses';

/** Whether a global is `const`, or is private to the module and written nowhere in it. */
export function neverChanges(program: Program, name: string): boolean {
  const global = program.globals.get(name);
  if (!global) return program.module.declarations.get(name)?.kind === 'constant';
  return global.kind !== 'variable' || !((program.globalUses.get(name) ?? Use.any) & (Use.write | Use.escape));
}

/** Whether the node is a load whose memory nothing changes while the function runs. */
export function isSteadyLoad(node: Value): boolean {
  if (node.op !== 'load') return false;
  const { mode, resource } = node.data;
  return mode === 'invariant' || (mode === 'plain' && resource === true && baseOf(node.args[0]).op === 'parameter');
}

export function readInitial({ bytes }: Global, start: number, { width, signed }: Access): number {
  let number = 0;
  for (let index = width - 1; index >= 0; index--) number = (number << 8) | (bytes?.[start + index] ?? 0);
  return signed ? binaryOperations.sext(number, 8 * width) : number;
}

/** The number that a load at `start` bytes into a global gives, and the symbol whose address is added to that. */
export function readConstant(
  program: Program,
  name: string,
  start: number,
  access: Access,
): { number: number; symbol?: string } | undefined {
  const { width } = access;
  const global = program.globals.get(name);
  if (!global || !neverChanges(program, name) || start < 0 || start + width > global.size || start % width)
    return undefined;
  const number = readInitial(global, start, access);
  const pointer = global.addresses.find(({ offset }) => offset === (start & ~3));
  if (pointer) return width === 4 ? { number, symbol: pointer.symbol } : undefined;
  return { number };
}

/** What a load gives, if that is known. */
export function constantAt(build: Builder, program: Program, address: Value, access: Access): Value | undefined {
  const base = address.op === 'offset' ? address.args[0] : address;
  const start = address.op === 'offset' ? immediate(address) : 0;
  const found =
    base.op === 'symbol' && start !== undefined ? readConstant(program, base.data, start, access) : undefined;
  if (!found) return undefined;
  return found.symbol ? build.offset(symbol(build.fn, found.symbol), found.number) : build.value(found.number);
}

/** Whether a function refers to a variable that the survey of the module has shown to be constant. */
export function readsConstantData({ fn, program }: Unit): boolean {
  for (const leaf of fn.leaves.values())
    if (leaf.op === 'symbol' && program.globals.get(leaf.data)?.kind === 'variable' && neverChanges(program, leaf.data))
      return true;
  return false;
}

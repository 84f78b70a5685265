// Classifies what a function does with the address of each slot, symbol and parameter.

import type { AnyNode, IrFunction, Value } from '../../ir/ir';
import { numberTable } from '../../ir/tables';
import { forEachNode } from '../../ir/uses';
import { forEachReference, forEachRoot } from '../calls/references';
import type { Program } from '../program';

export const Use = {
  read: 1,
  write: 2,
  /** Given to a function. */
  lend: 4,
  /** Anything else but a comparison. From then on any pointer or thread may reach the object. */
  escape: 8,
  any: 15,
} as const;

/** The address from which a chain of `offset` starts. */
export function baseOf(address: Value): Value {
  while (address.op === 'offset') address = address.args[0];
  return address;
}

/** What a node does with its operand number `index`, were that an address. */
export function useOf(program: Program, node: AnyNode, index: number): number {
  switch (node.op) {
    case 'offset':
      return index === 0 ? 0 : Use.escape;
    case 'load':
      return node.data.mode === 'volatile' ? Use.any : Use.read;
    case 'store':
      return index === 1 ? Use.escape : node.data.mode === 'volatile' ? Use.any : Use.write;
    case 'copy':
    case 'clear':
      return index === 0 ? Use.write : index === 1 && node.op === 'copy' ? Use.read : Use.escape;
    case 'call':
      return (program.summaryOf(node.data.callee).parameters[index] ?? Use.any) | Use.lend;
    case 'eq':
    case 'ne':
    case 'ltu':
    case 'leu':
    case 'check':
    case 'branch':
      return 0;
    default:
      return Use.escape;
  }
}

/** The kinds of `Use`, by the id of a leaf. */
export function addressUses(fn: IrFunction, program: Program): number[] {
  const uses = numberTable(fn.valueCount);
  forEachNode(fn, (node) => {
    const { args } = node;
    for (let index = 0; index < args.length; index++) {
      const base = baseOf(args[index]);
      if (!base.block && base.op !== 'constant') uses[base.id] |= useOf(program, node, index);
    }
  });
  return uses;
}

export function findGlobalUses(program: Program): Map<string, number> {
  const { module } = program;
  const globalUses = new Map(
    module.globals.filter(({ linkage }) => linkage === 'internal').map(({ name }) => [name, 0]),
  );
  const add = (name: string, use: number): void => {
    const earlier = globalUses.get(name);
    if (earlier !== undefined) globalUses.set(name, earlier | use);
  };
  forEachRoot(module, (name) => add(name, Use.any));
  for (const { addresses } of module.globals) for (const { symbol } of addresses) add(symbol, Use.any);
  for (const fn of module.functions) {
    const uses = addressUses(fn, program);
    for (const leaf of fn.leaves.values()) if (leaf.op === 'symbol') add(leaf.data, uses[leaf.id]);
    forEachReference(fn, (name, kind) => kind === 'name' && add(name, Use.any));
  }
  return globalUses;
}

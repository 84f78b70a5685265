// Carries what all the callers of a private function pass into it: constants, addresses and ranges, above all those
// of hidden array bounds. Parameters that are then unused are removed.

import type { IrFunction, NodeOf, Value } from '../../ir/ir';
import { constant, linkValue, parameter, symbol } from '../../ir/nodes';
import { forEachNode, Replacements } from '../../ir/uses';
import type { Program } from '../program';
import { union } from '../ranges/intervals';
import type { Interval } from '../ranges/intervals';
import type { Knowledge } from '../ranges/knowledge';
import { removeDeadCode } from '../scalar/dead-code';
import type { Unit } from '../unit';

export interface Argument {
  readonly range: Interval;
  /** The leaf that every call passes. */
  readonly name: NodeOf<'symbol' | 'linkValue'> | undefined;
}

/** Whether every way into the function is a call in this module. */
function isPrivate(program: Program, { name, linkage, variadic, selectDescriptor }: IrFunction): boolean {
  return linkage === 'internal' && !variadic && !selectDescriptor && !program.usage.get(name)!.exposed;
}

function callsOf(caller: IrFunction, isWanted: (callee: string) => boolean): NodeOf<'call'>[] {
  return caller.blocks.flatMap(({ instructions }) =>
    instructions.filter((node): node is NodeOf<'call'> => node.op === 'call' && isWanted(node.data.callee)),
  );
}

export function recordArguments({ fn, program }: Unit, { args, data }: NodeOf<'call'>, knowledge: Knowledge): void {
  if (program.analysed.has(fn) || data.callee === fn.name || !program.functions.has(data.callee)) return;
  const earlier = program.arguments.get(data.callee);
  const merge = (value: Value, index: number): Argument => {
    const name = value.op === 'symbol' || value.op === 'linkValue' ? value : undefined;
    const other = earlier ? earlier[index]?.name : name;
    const range = union(earlier?.[index]?.range, knowledge.of(value));
    return { range, name: other?.op === name?.op && other?.data === name?.data ? name : undefined };
  };
  program.arguments.set(data.callee, args.map(merge));
}

function knownArguments({ fn, program }: Unit): readonly Argument[] | undefined {
  const known = program.arguments.get(fn.name);
  if (known?.length !== fn.parameters.length || !isPrivate(program, fn)) return undefined;
  for (const caller of program.usage.get(fn.name)!.callers)
    if (caller !== fn && !program.analysed.has(caller)) return undefined;
  return known;
}

/** The ranges at calls from other functions, if they are all known. */
export function argumentRangesOf(unit: Unit): Interval[] | undefined {
  return knownArguments(unit)?.map(({ range }) => range);
}

export function substituteArguments(unit: Unit): boolean {
  const { fn } = unit;
  const known = knownArguments(unit);
  if (!known) return false;
  const ownCalls = callsOf(fn, (callee) => callee === fn.name);
  const replacements = new Replacements(fn);
  for (const leaf of Array.from(fn.leaves.values())) {
    if (leaf.op !== 'parameter' || ownCalls.some(({ args }) => args[leaf.data] !== leaf)) continue;
    const { range, name } = known[leaf.data];
    if (name) replacements.set(leaf, (name.op === 'symbol' ? symbol : linkValue)(fn, name.data));
    else if (range.low === range.high) replacements.set(leaf, constant(fn, range.low));
  }
  return replacements.apply();
}

/** If it removes any, says of each whether it is kept. */
function removeUnusedParameters({ fn, program }: Unit): boolean[] | undefined {
  if (!isPrivate(program, fn) || !fn.parameters.length) return undefined;
  const used = fn.parameters.map(() => false);
  forEachNode(fn, (node) => {
    const isOwnCall = node.op === 'call' && node.data.callee === fn.name;
    node.args.forEach((value, index) => {
      if (value.op === 'parameter' && !(isOwnCall && index === value.data)) used[value.data] = true;
    });
  });
  if (used.every(Boolean)) return undefined;

  const leaves = used.flatMap((isUsed, index) => (isUsed ? [parameter(fn, index)] : []));
  fn.leaves.forEach((leaf, key) => leaf.op === 'parameter' && fn.leaves.delete(key));
  fn.parameters = fn.parameters.filter((_, index) => used[index]);
  const replacements = new Replacements(fn);
  leaves.forEach((leaf, index) => replacements.set(leaf, parameter(fn, index)));
  replacements.apply();
  return used;
}

export function dropUnusedArguments(units: readonly Unit[]): void {
  const kept = new Map<string, boolean[]>();
  const changed = new Set<IrFunction>();
  for (const unit of units) {
    const used = removeUnusedParameters(unit);
    if (!used) continue;
    kept.set(unit.fn.name, used);
    for (const caller of unit.program.usage.get(unit.fn.name)!.callers) changed.add(caller);
  }
  for (const unit of units.filter(({ fn }) => changed.has(fn))) {
    for (const call of callsOf(unit.fn, (callee) => kept.has(callee)))
      call.args = call.args.filter((_, index) => kept.get(call.data.callee)![index]);
    removeDeadCode(unit);
  }
}

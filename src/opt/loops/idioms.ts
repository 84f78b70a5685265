// Replaces a loop's filling or copying of an array by one call of the library, which moves whole words.

import { isObservable, writesMemory } from '../../ir/effects';
import type { NodeOf } from '../../ir/ir';
import { Use } from '../memory/address-uses';
import { Aliases } from '../memory/aliases';
import type { MemoryAccess } from '../memory/aliases';
import { isConstant } from '../scalar/bits';
import type { Unit } from '../unit';
import { constantTurns, countTurns, factsOf, findExitTest, isCounted } from './counting';
import type { ExitTest } from './counting';
import { Induction } from './induction';
import { shapeLoops } from './shape';

/** Fewer elements than this do not repay the call. */
const fewestElements = 48;

function replaceStore(unit: Unit, test: ExitTest, store: NodeOf<'store'>, aliases: Aliases): boolean {
  const { shape } = test;
  const { width } = store.data;
  const [address, value] = store.args;
  const induction = new Induction(shape);
  const source = value.op === 'load' && !shape.isInvariant(value) && value.data.width === width ? value : undefined;
  const isFill = shape.isInvariant(value) && (width === 1 || isConstant(value, 0));
  if (!(isFill || source) || (width === 4 && unit.forSpeed) || induction.stepOf(address) !== width) return false;
  if (source && induction.stepOf(source.args[0]) !== width) return false;

  const isTouched = (use: number, access: MemoryAccess): boolean => {
    const object = { ...aliases.locate(access), size: Infinity };
    return shape.some((node) => node !== access && aliases.may(use, node, object));
  };
  if (isTouched(Use.read | Use.write, store) || (source && isTouched(Use.write, source))) return false;

  const { build } = induction;
  build.span = store.span;
  const start = induction.startOf(address);
  const size = build.binary('mul', countTurns(unit, build, test)!.turns, width);
  if (source) build.emit('copy', [start, induction.startOf(source.args[0]), size], width);
  else if (isConstant(value, 0)) build.emit('clear', [start, size], width);
  else build.emit('call', [start, value, size], { callee: 'memset', results: 1, held: { timers: 0, chanends: 0 } });
  store.block!.instructions = store.block!.instructions.filter((node) => node !== store);
  return true;
}

export function replaceIdioms(unit: Unit): boolean {
  const { functions, timed } = unit.program;
  // The library's own loops must stay, and the timing analyser cannot count those in the library.
  if (functions.has('memset') || functions.has('memcpy') || timed.size) return false;
  let aliases: Aliases | undefined;
  let changed = false;
  for (const shape of shapeLoops(unit)) {
    const test = shape.blocks.length === 1 && shape.header.unroll === undefined ? findExitTest(shape) : undefined;
    if (
      !test ||
      !isCounted(unit, test) ||
      (constantTurns(test) ?? factsOf(unit, test)?.likelyMostTurns ?? 0) < fewestElements
    )
      continue;
    if (shape.some((node) => isObservable(node) || node.op === 'check' || node.op === 'mark')) continue;
    const writers = shape.header.instructions.filter(writesMemory);
    if (writers.length > 1 && !unit.forSpeed) continue;
    for (const node of writers)
      if (node.op === 'store' && replaceStore(unit, test, node, (aliases ??= new Aliases(unit)))) changed = true;
  }
  return changed;
}

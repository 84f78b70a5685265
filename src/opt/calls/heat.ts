// Finds the functions that may run often: those called in a loop, by recursion, or from another such function.

import type { IrFunction } from '../../ir/ir';
import type { Unit } from '../unit';

/** The units must come callers first. */
export function findHotFunctions(units: readonly Unit[]): Set<IrFunction> {
  const hot = new Set<IrFunction>();
  for (const unit of units) {
    const { fn, program } = unit;
    if (program.usage.get(fn.name)!.callers.has(fn)) hot.add(fn);
    let loops: ReturnType<Unit['loops']> | undefined;
    for (const block of fn.blocks) {
      for (const node of block.instructions) {
        const callee = node.op === 'call' ? program.functions.get(node.data.callee) : undefined;
        if (callee && !hot.has(callee) && (hot.has(fn) || (loops ??= unit.loops()).of(block))) hot.add(callee);
      }
    }
  }
  return hot;
}

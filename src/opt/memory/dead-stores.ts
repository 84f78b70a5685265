// Removes stores that nothing reads: to objects never read, and those overwritten later in their block.

import { writesMemory } from '../../ir/effects';
import type { Instruction } from '../../ir/ir';
import type { Unit } from '../unit';
import { baseOf, Use } from './address-uses';
import { Aliases, sameLocation } from './aliases';
import type { Location } from './aliases';

const mostOverwritten = 16;

export function removeDeadStores(unit: Unit): boolean {
  const aliases = new Aliases(unit);
  let overwritten: Location[] = [];
  const isDead = (node: Instruction): boolean => {
    if (node.op === 'store' || node.op === 'copy' || node.op === 'clear') {
      const base = baseOf(node.args[0]);
      if ((base.op === 'slot' || base.op === 'symbol') && !(aliases.usesOf(base) & (Use.read | Use.escape)))
        return true;
    }
    if (node.op === 'store' && node.data.mode === 'plain') {
      const location = aliases.locate(node);
      if (overwritten.some((later) => sameLocation(later, location))) return true;
      if (overwritten.push(location) > mostOverwritten) overwritten.shift();
    } else if (overwritten.length && (node.op === 'load' || writesMemory(node))) {
      overwritten = overwritten.filter((later) => !aliases.may(Use.read, node, later));
    }
    return false;
  };

  let changed = false;
  for (const block of unit.fn.blocks) {
    overwritten = [];
    const kept = block.instructions.toReversed().filter((node) => !isDead(node));
    if (kept.length === block.instructions.length) continue;
    block.instructions = kept.reverse();
    changed = true;
  }
  return changed;
}

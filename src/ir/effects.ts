// What a node may do besides giving its value. Passes ask these before they drop, move or merge anything.

import type { AnyNode } from './ir';

/** Whether the node itself can raise an exception that depends on its operands. Addresses are taken to be valid. */
export function canTrap(node: AnyNode): boolean {
  switch (node.op) {
    case 'check':
    case 'ldivu':
      return true;
    case 'divu':
    case 'remu':
      return node.args[1].op !== 'constant' || node.args[1].data === 0;
    case 'divs':
    case 'rems':
      return node.args[1].op !== 'constant' || node.args[1].data === 0 || node.args[1].data === -1;
    default:
      return false;
  }
}

/** Whether another thread or the outside world may see the node happen. These keep their order. */
export function isObservable(node: AnyNode): boolean {
  switch (node.op) {
    case 'call':
    case 'par':
    case 'machine':
    case 'vector':
    case 'asm':
    case 'wait':
    case 'poll':
    case 'dispatch':
      return true;
    case 'load':
    case 'store':
      return node.data.mode === 'volatile';
    default:
      return false;
  }
}

/** Counts whatever is observable, since memory may change hands there. */
export function writesMemory(node: AnyNode): boolean {
  return node.op === 'store' || node.op === 'copy' || node.op === 'clear' || isObservable(node);
}

/** Whether a phi or instruction must stay even if nothing uses its value. */
export function hasEffect(node: AnyNode): boolean {
  return writesMemory(node) || canTrap(node) || node.op === 'mark';
}

/** Whether an instruction depends on its operands alone, and so may run anywhere that they are available. */
export function isPure(node: AnyNode): boolean {
  return node.op !== 'load' && node.op !== 'phi' && !hasEffect(node);
}

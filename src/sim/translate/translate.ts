// Translates hot code: as a burst where that reaches the next instruction on a resource, and otherwise as a region.

import type { Code } from '../code';
import type { Operation } from '../operation';
import { emitBurst } from './burst';
import { emitRegion } from './emit';
import { chooseRegion } from './region';
import { translatable } from './templates';

/** Makes an entry at `root`, if it can be translated. A newer region takes over the entries of older ones. */
export function translate(code: Code, root: Operation, state: number, hot: number): void {
  if (!root.call && (root.ordered || !translatable(root))) return;
  const burst = emitBurst(code, root, state);
  if (burst) return code.entries.install(root, state, burst, 0);

  const nodes = chooseRegion(code, root, state, hot);
  for (const operation of new Set(nodes.map((node) => node.operation))) {
    operation.misses = 0;
    operation.translations++;
  }
  const { run, labels } = emitRegion(nodes, code.tile);
  for (const [node, label] of labels) if (node.entry) code.entries.install(node.operation, node.state, run, label);
}

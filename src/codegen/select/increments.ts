// Delays the step that computes a variable's next value until after the last use of its present one, as in `a[i++]`.
// The two can then share a register, and the loop needs no move.

import type { Code, Step } from '../code';
import { effectOf } from '../steps';

/** How far a step may move. */
const REACH = 48;

function delay(steps: Step[], next: number, present: number): void {
  const last = steps.findLastIndex(({ uses }, index) => index < steps.length - 1 && uses.includes(present));
  const waiting: number[] = [];
  for (let index = last - 1; index >= Math.max(last - REACH, 0); index--)
    if (steps[index].defs[0] === next) waiting.push(index);
  if (!waiting.length) return;
  // Whatever is computed from the next value has to wait with it.
  const results = new Set<number>();
  const [stays, waits]: Step[][] = [[], []];
  for (let index = waiting[0]; index <= last; index++) {
    const step = steps[index];
    const depends = index === waiting[0] || step.uses.some((use) => results.has(use));
    if (depends && (effectOf(step) !== 'none' || (index > waiting[0] && step.uses.includes(present)))) return;
    (depends ? waits : stays).push(step);
    if (depends) for (const def of step.defs) results.add(def);
  }
  steps.splice(waiting[0], stays.length + waits.length, ...stays, ...waits);
}

export function delayIncrements({ blocks }: Code): void {
  for (const header of blocks) {
    if (!header.isHeader) continue;
    header.predecessors.forEach((latch, index) => {
      if (latch.index < header.index) return;
      for (const { def, args } of header.phis) {
        delay(latch.steps, args[index], def);
        if (latch !== header) delay(header.steps, args[index], def);
      }
    });
  }
}

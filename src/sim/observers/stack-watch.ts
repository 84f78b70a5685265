// `--warn-stack`: notices a thread whose stack grows into another thread's, or into the program's data.
//
// A parent steps over the stacks of its slaves with one `extsp`, and runs its own branch below them. So the fault is
// a frame made by `entsp` that crosses the top of a live thread's stack, or any move of a slave's sp that crosses the
// place to which its master stepped.

import { SP } from '../../isa/registers';
import type { Run } from '../../machine/run';
import type { Thread } from '../../machine/thread';
import { hex } from '../../machine/trap';
import type { Core, Observer } from '../core';
import type { Operation } from '../operation';

const coreOf = (thread: Thread): Core => thread.runner as Core;

export class StackWatch implements Observer {
  private sp = 0;
  /** For each master, where its own branch's stack begins. */
  private readonly branchTops = new Map<Thread, number>();

  constructor(private readonly run: Run) {}

  before({ registers }: Core): void {
    this.sp = registers[SP];
  }

  after({ thread, registers, code }: Core, { instruction }: Operation): void {
    const name = instruction?.form.name;
    const [from, to] = [this.sp, registers[SP]];
    if ((name !== 'ENTSP' && name !== 'EXTSP') || to === from) return;
    const crosses = (top: number | undefined): boolean => top !== undefined && to <= top && top < from;
    const others = thread.tile.threads.filter((other) => other.inUse && other !== thread);
    const slaves = others.filter((other) => other.synchroniser?.owner === thread);
    if (slaves.some((slave) => coreOf(slave).stackTop > to && coreOf(slave).stackTop <= from))
      this.branchTops.set(thread, to);

    const victim = others.find(
      (other) => !slaves.includes(other) && (crosses(coreOf(other).stackTop) || crosses(this.branchTops.get(other))),
    );
    const dataEnd = Math.max(0, ...(code.image?.segments ?? []).map(({ address, size }) => address + size));
    const into = victim ? `the stack of ${victim.name}` : crosses(dataEnd - 8) ? "the program's data" : undefined;
    if (into)
      this.run.warn(`the stack of ${thread.name} on ${thread.tile.name} grows into ${into}, at ${hex(to)}`, thread);
  }
}

// `--warn-stack`: notices a thread whose stack grows into another thread's, or into the program's data.
//
// An executable does not say where its stacks are, so they are learnt from the run. After a fork each thread is at the
// top of its stack, or steps there with an `extsp` before it first branches. Any other move of sp past the top of a
// live thread's stack is a fault. A stack's first word lies at its top, and the word at sp is not yet in use.

import { SP } from '../../isa/registers';
import type { Run } from '../../machine/run';
import type { Thread } from '../../machine/thread';
import { hex } from '../../machine/trap';
import type { Core, Observer } from '../core';
import type { Operation } from '../operation';

interface Stack {
  /** One for each fork that the thread is inside, the innermost last. */
  tops: number[];
  /** Whether it may yet step to the last of them. */
  fresh: boolean;
}

const spOf = (thread: Thread): number => (thread.runner as Core).registers[SP];

export class StackWatch implements Observer {
  private sp = 0;
  private parked: Thread[] = [];
  private readonly stacks = new Map<Thread, Stack>();

  constructor(private readonly run: Run) {}

  before({ registers, thread }: Core, { instruction }: Operation): void {
    const name = instruction?.form.name;
    this.sp = registers[SP];
    if (name === 'MSYNC' || name === 'TSTART') this.parked = thread.tile.threads.filter(({ parked }) => parked);
  }

  after(core: Core, { instruction, next }: Operation, _round: number, result: string): void {
    const { thread } = core;
    const name = result === 'done' ? instruction?.form.name : undefined;
    const stack = this.stacks.get(thread);
    if (name === 'MSYNC' || name === 'TSTART') this.fork(thread, name === 'MSYNC');
    else if (name === 'EXTSP' && stack?.fresh) stack.tops[stack.tops.length - 1] = spOf(thread);
    else if (name === 'EXTSP' || name === 'ENTSP') this.check(core, this.sp, spOf(thread));
    if (stack && (core.pc !== next || name === 'EXTSP')) stack.fresh = false;
    while (stack?.tops.length && spOf(thread) > stack.tops[stack.tops.length - 1]) stack.tops.pop();
  }

  private fork(master: Thread, synchronised: boolean): void {
    const started = this.parked.filter(({ parked }) => !parked);
    for (const thread of started) this.stacks.set(thread, { tops: [spOf(thread)], fresh: true });
    const outer = this.stacks.get(master)?.tops.filter((top) => top > spOf(master)) ?? [];
    if (synchronised) this.stacks.set(master, { tops: [...outer, spOf(master)], fresh: true });
  }

  private check({ thread, code }: Core, from: number, to: number): void {
    // An empty stack shares its top with the next.
    const own = this.stacks.get(thread)?.tops.at(-1) ?? Infinity;
    const crosses = (top: number): boolean => to < top && top <= from && top < own;
    const victim = thread.tile.threads.find((other) => other.inUse && this.stacks.get(other)?.tops.some(crosses));
    const dataEnd = Math.max(0, ...(code.image?.segments ?? []).map(({ address, size }) => address + size));
    const into = victim ? `the stack of ${victim.name}` : crosses(dataEnd - 4) ? "the program's data" : undefined;
    if (into)
      this.run.warn(`the stack of ${thread.name} on ${thread.tile.name} grows into ${into}, at ${hex(to)}`, thread);
  }
}

// Runs IR on one hardware thread: the loop over steps, and calls and returns.

import type { Memory } from '../machine/memory';
import type { Frame as ReportedFrame, Runner, Thread } from '../machine/thread';
import { Trap } from '../machine/trap';
import { locate } from '../source/lines';
import { prepare } from './body';
import { type Callable, Frame, type NativeRun, Step } from './frame';
import { STACK_SIZE, type TileImage } from './image';

function nativeStep(run: NativeRun): Step {
  const action = (values: number[], _: Step, task: Task): undefined => {
    const outcome = run.next(values[0]);
    if (outcome.done) task.leave([outcome.value ?? 0]);
    else if (outcome.value) task.call(outcome.value.callee, outcome.value.args);
    return undefined;
  };
  return new Step(action, 1, true, undefined, 0, 1);
}

export class Task implements Runner {
  frame: Frame | undefined = undefined;
  /** The event data register. */
  eventData = 0;
  readonly memory: Memory;

  constructor(
    readonly thread: Thread,
    readonly image: TileImage,
  ) {
    this.memory = thread.tile.memory;
  }

  /** Makes `run`, which must not return, the outermost frame on the stack that belongs to `stackKey`. */
  begin(run: NativeRun, stackKey = this.thread.number): void {
    const limit = this.image.stackFor(stackKey);
    this.frame = new Frame(undefined, undefined, [0], nativeStep(run), limit + STACK_SIZE, limit);
  }

  run(): void {
    const { thread } = this;
    const { schedule, machine } = thread.tile;
    do {
      const frame = this.frame as Frame;
      const { values } = frame;
      try {
        for (let step: Step | undefined = frame.step; step !== undefined; step = step.action(values, step, this)) {
          frame.step = step;
          if (step.ordered ? !schedule.admit(thread.slot) : thread.slot >= schedule.reach) return;
          thread.slot += step.cost;
          thread.instructions++;
        }
      } catch (thrown) {
        if (!(thrown instanceof Trap)) throw thrown;
        // A step that traps has changed nothing. If it ran ahead, it traps again when its time has come.
        thread.slot -= frame.step.cost;
        if (frame.step.ordered || schedule.admit(thread.slot)) machine.end({ kind: 'trap', thread, trap: thrown });
        return;
      }
    } while (thread.running && !machine.ending);
  }

  callStack(): ReportedFrame[] {
    const frames: ReportedFrame[] = [];
    for (let { frame } = this; frame; frame = frame.caller) {
      const fn = frame.routine?.fn;
      const span = frame.step.span ?? fn?.span;
      if (fn) frames.push({ functionName: fn.name, place: span && locate(span) });
    }
    return frames;
  }

  call(callee: Callable, args: readonly number[]): void {
    const caller = this.frame as Frame;
    if (typeof callee === 'function') {
      this.frame = new Frame(caller, undefined, [0], nativeStep(callee(this, args)), caller.sp, caller.limit);
      return;
    }
    const { entry, template, parameters, slots, stackBytes } = (callee.body ??= prepare(callee, this.image));
    const variadics = callee.fn.variadic ? Math.max(args.length - parameters.length, 0) : 0;
    const sp = lowered(caller, stackBytes + 4 * variadics + 4);
    const values = template.slice();
    for (let n = 0; n < parameters.length; n++) if (parameters[n] >= 0) values[parameters[n]] = args[n] ?? 0;
    for (const [index, offset] of slots) values[index] = sp + offset;
    for (let n = 0; n < variadics; n++) this.memory.storeWord(sp + stackBytes + 4 * n, args[parameters.length + n]);
    this.frame = new Frame(caller, callee, values, entry, sp, caller.limit);
  }

  leave(results: readonly number[]): void {
    const caller = (this.frame = this.frame?.caller as Frame);
    const { step, values } = caller;
    for (let n = 0; n < step.results; n++) values[step.result + n] = results[n] ?? 0;
    caller.step = step.next;
  }

  /** Stack that lasts as long as the current native frame. Gives its lowest address. */
  reserve(bytes: number): number {
    const frame = this.frame as Frame;
    return (frame.sp = lowered(frame, bytes));
  }
}

function lowered({ sp, limit }: Frame, bytes: number): number {
  if (bytes > sp - limit)
    throw new Trap('LOAD_STORE', sp, 'stack overflow: the calls need more memory than a tile has');
  return sp - bytes;
}

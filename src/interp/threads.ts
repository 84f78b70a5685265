// The native code behind `par`, and behind the contexts in which combined and distributed tasks run.

import { contextRuntime } from '../ir/context-runtime';
import { ownSynchroniser } from '../machine/instructions';
import { TYPE } from '../machine/resource';
import type { Synchroniser } from '../machine/synchroniser';
import { Trap } from '../machine/trap';
import type { Call, Callable, Frame, Native, NativeRun } from './frame';
import type { Task } from './task';

function* slaveMain({ thread }: Task, branch: Call): NativeRun {
  yield branch;
  ownSynchroniser(thread).ssync(thread);
  yield;
}

/** Takes the arguments of all the branches, in order. */
export function parallel(branches: readonly (readonly [callee: Callable, argumentCount: number])[]): Native {
  return function* ({ thread }, args) {
    let taken = 0;
    const calls = branches.map(([callee, count]): Call => ({ callee, args: args.slice(taken, (taken += count)) }));
    const own = calls.pop();
    if (calls.length === 0) return void (yield own);

    const synchroniser = thread.tile.allocate(TYPE.SYNCHRONISER, thread) as Synchroniser | undefined;
    for (const call of calls) {
      const slave = synchroniser?.getst(thread)?.runner as Task | undefined;
      if (!slave)
        throw new Trap('ILLEGAL_RESOURCE', 0, `this par needs more threads than ${thread.tile.name} has left`);
      slave.begin(slaveMain(slave, call));
      yield;
    }
    synchroniser?.msync(thread);
    yield own;
    while (!synchroniser?.mjoin(thread)) yield;
    synchroniser.freer();
  };
}

function* contextMain(call: Call): NativeRun {
  yield call;
  throw new Trap('ILLEGAL_PC', 0, 'a combined or distributed task has returned from its context');
}

export function contextNatives(): [string, Native][] {
  /** A context's handle is the lowest address of its stack, made unique among tiles by the tile's index. */
  const suspended = new Map<number, Frame>();
  const suspend = (task: Task, save: number): void => {
    const frame = task.frame as Frame;
    const handle = frame.limit + task.thread.tile.index;
    suspended.set(handle, frame);
    task.memory.storeWord(save, handle);
  };

  const start: Native = function* (task, [save, top, callee, argument]) {
    suspend(task, save);
    task.begin(contextMain({ callee: task.image.callableAt(callee), args: [argument] }), top);
    yield;
  };
  const resume: Native = function* (task, [save, handle]) {
    suspend(task, save);
    const frame = suspended.get(handle);
    if (!frame) throw new Trap('ILLEGAL_PC', handle, 'a task is resumed that is not suspended');
    suspended.delete(handle);
    task.frame = frame;
    yield;
  };
  return [
    [contextRuntime.start, start],
    [contextRuntime.resume, resume],
  ];
}

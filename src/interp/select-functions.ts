// The native code of a select that calls select functions. `ir/select-runtime.ts` describes the data.

import { selectRuntime } from '../ir/select-runtime';
import { resourceInstructions } from '../machine/instructions';
import { Trap } from '../machine/trap';
import { pollForEvent, takeVector, waitForEvent } from './events';
import type { Native, NativeRun } from './frame';
import type { Task } from './task';

const { descriptor: fields, entry: entryKinds, recordArguments } = selectRuntime;

/** Enables a list. Gives the first `default` of a select function in it, or 0. */
function* enable(task: Task, list: number, end: number): NativeRun<number> {
  let fallback = 0;
  for (let at = list; at < end;) {
    const [kind, operand] = [task.memory.loadWord(at), task.memory.loadWord(at + 4)];
    at += 8;
    if (kind === entryKinds.resource) {
      resourceInstructions.eeu(task.thread, operand);
      yield;
    } else if (kind === entryKinds.fallback) {
      fallback ||= operand;
    } else {
      const inner = yield* enableFunction(task, kind, at, operand);
      fallback ||= inner;
      at += 4 * operand;
    }
  }
  return fallback;
}

/** The first word of a record, which is the runtime's, holds the function's descriptor. */
function* enableFunction(task: Task, address: number, args: number, count: number): NativeRun<number> {
  const { memory, image } = task;
  const callee = image.callableAt(address);
  if (typeof callee === 'function' || !callee.fn.selectDescriptor) {
    throw new Trap('ILLEGAL_PC', address, 'a select calls a function that is not a select function');
  }
  const descriptor = image.address(callee.fn.selectDescriptor, callee.module, undefined);
  const field = (index: number): number => memory.loadWord(descriptor + 4 * index);
  const record = task.reserve(4 * field(fields.recordWords));
  memory.storeWord(record, descriptor);
  for (let n = 0; n < count; n++) memory.storeWord(record + 4 * (recordArguments + n), memory.loadWord(args + 4 * n));
  const end = yield { callee: image.callableAt(field(fields.enable)), args: [record] };
  return yield* enable(task, record + 4 * (field(fields.recordWords) - field(fields.listWords)), end);
}

function* handle({ memory, image }: Task, pair: number): NativeRun<number> {
  const [record, token] = [memory.loadWord(pair), memory.loadWord(pair + 4)];
  const handler = memory.loadWord(memory.loadWord(record) + 4 * fields.handle);
  return yield { callee: image.callableAt(handler), args: [record, token] };
}

function* run(task: Task, [list, end, blocking]: readonly number[]): NativeRun {
  const { thread, image } = task;
  thread.clearEvents();
  const fallback = yield* enable(task, list, end);
  if (blocking && !fallback) while (!waitForEvent(thread)) yield;
  else if (!pollForEvent(thread)) return fallback ? yield* handle(task, fallback) : selectRuntime.idle;
  const own = takeVector(task) === image.address(selectRuntime.ownVector, undefined, undefined);
  return own ? task.eventData & 0xffff : yield* handle(task, task.eventData);
}

/** The vectors are only told apart by their addresses. */
const vector: Native = () => {
  throw new Trap('ILLEGAL_PC', 0, 'an event vector is called as a function');
};

export const selectNatives: readonly (readonly [string, Native])[] = [
  [selectRuntime.run, run],
  [selectRuntime.ownVector, vector],
  [selectRuntime.functionVector, vector],
];

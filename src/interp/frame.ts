// What the interpreter runs, and the frames in which it does. Frames are linked objects, not the host's stack, so a
// thread can pause at any depth, and a suspended context is just its innermost frame.

import type { IrFunction, Module } from '../ir/ir';
import type { Span } from '../source/span';
import type { Task } from './task';

/** One instruction. It gives the next step, or nothing if it has paused the thread or changed the task's frame. */
export type Action = (values: number[], step: Step, task: Task) => Step | undefined;

export class Step {
  next: Step = this;

  constructor(
    readonly action: Action,
    /** In thread cycles. */
    readonly cost: number,
    /** Whether other threads can observe it. */
    readonly ordered: boolean,
    readonly span: Span | undefined,
    /** The index among the frame's values of its first result, and how many it has. */
    readonly result: number,
    readonly results: number,
  ) {}
}

export interface Body {
  readonly entry: Step;
  /** The values of a new frame, with constants and addresses filled in. */
  readonly template: readonly number[];
  /** By parameter number: the index of its value, or -1 if it is unused. */
  readonly parameters: readonly number[];
  /** The values that hold addresses in the frame, with their offsets. Variadic arguments lie at `stackBytes`. */
  readonly slots: readonly (readonly [index: number, offset: number])[];
  readonly stackBytes: number;
}

export interface Routine {
  readonly fn: IrFunction;
  readonly module: Module;
  /** Made at the first call. */
  body: Body | undefined;
}

export interface Call {
  readonly callee: Callable;
  readonly args: readonly number[];
}

/**
 * Code of the runtime, written here. Each stretch between yields is one instruction that others can observe. It yields
 * a call, and gets its result; or nothing, to go on in its next slot, once the thread has been woken if it is paused.
 */
export type NativeRun<Result = number | void> = Generator<Call | undefined, Result, number>;
export type Native = (task: Task, args: readonly number[]) => NativeRun;

export type Callable = Routine | Native;

export class Frame {
  constructor(
    readonly caller: Frame | undefined,
    /** Absent in a native frame. */
    readonly routine: Routine | undefined,
    readonly values: number[],
    /** Where it goes on; during a call, the call. */
    public step: Step,
    /** The lowest address that it uses, and the lowest of its stack. */
    public sp: number,
    readonly limit: number,
  ) {}
}

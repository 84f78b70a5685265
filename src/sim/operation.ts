// An instruction at its address, decoded once and ready to execute.

import { type Instruction, relativeTarget } from '../isa/forms';
import { bufferedAfter, bufferedAfterBranch, fetchNoOps } from '../isa/timing';
import type { Core } from './core';
import type { ResourceCall } from './resource-calls';

/** A thread's fetch state is its count of buffered halfwords, plus this once the next no-ops have been spent. */
export const FETCHED = 8;
const BUFFER_STATES = 5;
const MOST_DESTINATIONS = 64;

/**
 * The core's pc, buffer and slot have already moved past the instruction. One that traps throws before it changes
 * anything, and one that must be issued again calls `core.retry`.
 */
export type Execute = (registers: Int32Array, operation: Operation, core: Core) => void;

export class Operation {
  /** The operands in written order: register numbers, and the immediate's value. */
  readonly a: number;
  readonly b: number;
  readonly c: number;
  readonly operands: readonly number[];
  readonly next: number;
  /** Of a pc-relative instruction. */
  readonly target: number;
  /** How often it has been stepped: in all, and since it was last translated. */
  heat = 0;
  misses = 0;
  translations = 0;
  /** One bit for each fetch state in which it has been stepped. */
  states = 0;
  /** Where an indirect branch has been seen to go. */
  destinations: number[] | undefined = undefined;
  /** The numbers of its entries, by fetch state. */
  entries: number[] | undefined = undefined;
  /** The timing of `isa`, tabulated: four bits for each fetch state, and for each alignment of a branch's target. */
  private readonly noOpTable: number = 0;
  private readonly bufferTable: number = 0;
  private readonly landingTable: number = 0;

  constructor(
    readonly address: number,
    /** Absent where there is no instruction, or where the host takes over. */
    readonly instruction: Instruction | undefined,
    readonly execute: Execute,
    /** Whether others can observe it, so that it must wait for its turn in time. */
    readonly ordered: boolean,
    /** What `execute` does, if that is to call the machine. */
    readonly call: ResourceCall | undefined = undefined,
  ) {
    this.operands = instruction?.operands ?? [];
    [this.a = 0, this.b = 0, this.c = 0] = this.operands;
    this.next = address + (instruction?.form.size ?? 2);
    this.target = (instruction && relativeTarget(instruction, address)) ?? 0;
    if (!instruction) return;
    for (let buffered = 0; buffered < BUFFER_STATES; buffered++) {
      this.noOpTable |= fetchNoOps(buffered, address, instruction.form.size) << (4 * buffered);
      this.bufferTable |= bufferedAfter(buffered, address, instruction) << (4 * buffered);
    }
    this.landingTable = bufferedAfterBranch(instruction, 0) | (bufferedAfterBranch(instruction, 2) << 4);
  }

  noteDestination(address: number): void {
    const destinations = (this.destinations ??= []);
    if (destinations.length < MOST_DESTINATIONS && !destinations.includes(address)) destinations.push(address);
  }

  noOps(state: number): number {
    return state >= FETCHED ? 0 : (this.noOpTable >> (4 * state)) & 15;
  }

  stateAfter(state: number): number {
    return (this.bufferTable >> (4 * (state & (FETCHED - 1)))) & 15;
  }

  stateAfterBranch(target: number): number {
    return (this.landingTable >> (2 * (target & 2))) & 15;
  }
}

// What each IR instruction does, and roughly how long its machine code would take.

import { failures, type Instruction, type NodeOf } from '../ir/ir';
import { binaryOperations, canDivide, isDivision, unaryOperations, wideOperations } from '../ir/operations';
import { DIVIDE_CYCLES } from '../isa/timing';
import { type Perform, resourceInstructions } from '../machine/instructions';
import type { Memory } from '../machine/memory';
import type { EventSource } from '../machine/resource';
import { divisionTrap, hex, Trap } from '../machine/trap';
import { ramBase } from '../platform/resources';
import type { Action, Callable } from './frame';
import { unexpectedEvent } from './messages';
import { parallel } from './threads';

const isIn = <Table extends object>(key: PropertyKey, table: Table): key is keyof Table => key in table;

/** What the code generator usually folds into another instruction is free, so that timed I/O keeps up. */
export function costOf({ op }: Instruction): number {
  if (op === 'offset' || op === 'check') return 0;
  return isDivision(op) || op === 'ldivu' ? DIVIDE_CYCLES : 1;
}

export function isOrdered(node: Instruction): boolean {
  if (node.op === 'load' || node.op === 'store') return node.data.mode === 'volatile';
  return node.op === 'machine' || node.op === 'vector';
}

function loadAction({ width, signed }: NodeOf<'load'>['data'], from: number, to: number): Action {
  if (width === 4) return (values, step, { memory }) => ((values[to] = memory.loadWord(values[from])), step.next);
  const spare = 32 - 8 * width;
  return (values, step, { memory }) => {
    const raised = (width === 2 ? memory.loadHalfword(values[from]) : memory.loadByte(values[from])) << spare;
    values[to] = signed ? raised >> spare : raised >>> spare;
    return step.next;
  };
}

function storeAction(width: number, [address, value]: readonly number[]): Action {
  return (values, step, { memory }) => {
    if (width === 4) memory.storeWord(values[address], values[value]);
    else if (width === 2) memory.storeHalfword(values[address], values[value]);
    else memory.storeByte(values[address], values[value]);
    return step.next;
  };
}

/** The offset of a block of memory that must be there. */
function blockOffset(memory: Memory, address: number, length: number): number {
  if (length === 0 || memory.holds(address, length)) return address - ramBase;
  throw new Trap(
    'LOAD_STORE',
    address,
    `use of ${length >>> 0} bytes at address ${hex(address)}, which is outside memory`,
  );
}

function machineAction(
  { operation }: NodeOf<'machine'>['data'],
  [a = 0, b = 0, c = 0]: readonly number[],
  to: number,
): Action {
  if (operation === 'getid') return (values, step, { thread }) => ((values[to] = thread.number), step.next);
  if (operation === 'geted') return (values, step, { eventData }) => ((values[to] = eventData), step.next);
  if (operation === 'setev') {
    // The chip keeps 16 bits, which is enough for its addresses but not for those of the stacks here.
    return (values, step, { thread }) => {
      resourceInstructions.setev(thread, values[a], values[b]);
      if (values[b] >= ramBase) (thread.tile.find(values[a]) as EventSource).environment = values[b];
      return step.next;
    };
  }
  const perform: Perform = resourceInstructions[operation];
  return (values, step, { thread }) => {
    const result = thread.event ? undefined : perform(thread, values[a], values[b], values[c]);
    if (thread.event) return void thread.tile.machine.end({ kind: 'refused', thread, reason: unexpectedEvent });
    if (result === undefined || !thread.running) return undefined;
    values[to] = result;
    return step.next;
  };
}

function arithmeticAction(op: Instruction['op'], operands: readonly number[], to: number): Action {
  const [x, y] = operands;
  if (isDivision(op)) {
    return (values, step) => {
      if (!canDivide(op, values[x], values[y])) throw divisionTrap(values[y]);
      values[to] = binaryOperations[op](values[x], values[y]);
      return step.next;
    };
  }
  if (op === 'add' || op === 'offset') return (values, step) => ((values[to] = (values[x] + values[y]) | 0), step.next);
  if (isIn(op, binaryOperations)) {
    const evaluate = binaryOperations[op];
    return (values, step) => ((values[to] = evaluate(values[x], values[y])), step.next);
  }
  if (isIn(op, unaryOperations)) {
    const evaluate = unaryOperations[op];
    return (values, step) => ((values[to] = evaluate(values[x])), step.next);
  }
  if (!isIn(op, wideOperations)) throw new Error(`the interpreter has no '${op}'`);
  const { evaluate } = wideOperations[op];
  return (values, step) => {
    const results = evaluate(operands.map((index) => values[index]));
    if (!results) throw divisionTrap(values[operands[2]]);
    results.forEach((result, n) => (values[to + n] = result));
    return step.next;
  };
}

/** `operands` and `to` are indices among the frame's values. */
export function actionOf(
  node: Instruction,
  operands: readonly number[],
  to: number,
  resolve: (name: string) => Callable,
): Action {
  const [a, b, c] = operands;
  const callOf =
    (callee: Callable): Action =>
    (values, _, task) =>
      void task.call(
        callee,
        operands.map((index) => values[index]),
      );
  switch (node.op) {
    case 'load':
      return loadAction(node.data, a, to);
    case 'store':
      return storeAction(node.data.width, operands);
    case 'copy':
      return (values, step, { memory, thread }) => {
        const [length, source] = [values[c], blockOffset(memory, values[b], values[c])];
        memory.bytes.copyWithin(blockOffset(memory, values[a], length), source, source + length);
        thread.slot += length >> 1;
        return step.next;
      };
    case 'clear':
      return (values, step, { memory, thread }) => {
        const start = blockOffset(memory, values[a], values[b]);
        memory.bytes.fill(0, start, start + values[b]);
        thread.slot += values[b] >> 2;
        return step.next;
      };
    case 'check':
      return (values, step) => {
        if (values[a] === 0) throw new Trap('ECALL', 0, failures[node.data]);
        return step.next;
      };
    case 'call':
      return callOf(resolve(node.data.callee));
    case 'par':
      return callOf(parallel(node.data.branches.map(({ callee, argumentCount }) => [resolve(callee), argumentCount])));
    case 'machine':
      return machineAction(node.data, operands, to);
    case 'vector':
      return (values, step, { thread }) => (resourceInstructions.setv(thread, values[a], node.data.index), step.next);
    default:
      return arithmeticAction(node.op, operands, to);
  }
}
